name: packed
seed: 1
topology:
  generator: {kind: line, nodes: 3, seed: 1}
  part: auto
  link: {delay: 2ms, jitter: 0s, loss: 0%, bandwidth: unlimited, queue: 1000, cost: 1}
cache:
  size: 5
  placement: lce
  replacement: auto
  sharing: shared
  sizing: uniform
forwarding: best-route
pit:
  resend: never
catalogs:
  - prefix: /lab
    objects: 20
    chunks: 1
    chunkSize: 1024
    origins: root
    originHops: 0
    consumers: auto
    popularity: {kind: zipf, alpha: 0.8, q: 0}
    totalRate: 50
    window: 1
    lifetime: 4s
    retries: 0
mobility:
  outages:
    - {between: [r1, r2], up: 2s, down: 100ms}
run:
  warmup: 10s
  duration: 3s
  rerouteDelay: 100ms
sweep:
  cache.placement: [lce, lcd]
repeat: 1
pack: true
# The program has the checksum 4a16e2542d84b993.
