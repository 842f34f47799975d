name: saved
seed: 1
topology:
  part: auto
  link: {delay: 2ms, jitter: 0s, loss: 0%, bandwidth: unlimited, queue: 1000, cost: 1}
  nodes:
    - {name: origin, cache: {size: 0}, position: [0, 0]}
    - {name: 北京, position: [1, 0]}
    - {name: edge, position: [2, 1]}
  links:
    - {from: origin, to: 北京, delay: 10ms, loss: 2%}
    - {from: 北京, to: edge, bandwidth: 10Mbps}
cache:
  size: 3
  placement: lce
  replacement: auto
  sharing: shared
  sizing: uniform
forwarding: best-route
catalogs:
  - prefix: /video
    objects: 6
    chunks: 2
    chunkSize: 1024
    origins: root
    originHops: 0
    consumers: [edge]
    popularity: {kind: zipf, alpha: 0.8, q: 0}
    rate: 20
    window: 1
    lifetime: 100ms
    retries: 1
events:
  - {at: 2s, link: [北京, edge], delay: 3ms}
run:
  warmup: 1s
  duration: 2s
  rerouteDelay: 100ms
sweep:
  cache.placement:
    - lce
    - {name: hotrr, alpha: 0.3}
  catalogs.0.popularity.alpha: [0.8]
repeat: 2
# With its defaults, {name: hotrr, alpha: 0.3} is {name: hotrr, alpha: 0.3, beta: 0.2, period: 1s}
