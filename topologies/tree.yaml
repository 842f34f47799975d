# A binary tree of 15 caches, with consumers on the leaves and the origin behind the root.
topology:
  generator: {kind: tree, depth: 3, fanout: 2}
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
    rate: 50
run: {warmup: auto, duration: 15s}
