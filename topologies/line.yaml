# Five caches in a row between one consumer and the origin.
topology:
  generator: {kind: line, nodes: 5}
  link: {delay: 2ms}
  nodes:
    - {name: origin, cache: {size: 0}}
  links:
    - {from: r1, to: origin, delay: 10ms}
cache:
  size: 50
  placement: lce
catalogs:
  - prefix: /lab
    objects: 1000
    origins: [origin]
    consumers: leaves
    popularity: {kind: zipf, alpha: 0.8}
    rate: 200
run: {warmup: auto, duration: 15s}
