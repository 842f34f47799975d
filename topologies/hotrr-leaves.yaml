# HotRR with a consumer on every leaf, which its paper leaves open.
topology:
  generator: {kind: random-tree, nodes: 50, depth: 8}
  link: {delay: 2ms}
  nodes:
    - {select: root, cache: {size: 0}}
    - {select: leaves, cache: {size: 0}}
cache: {size: 400, placement: hotrr, replacement: lru}
catalogs:
  - objects: 10000
    origins: root
    consumers: leaves
    popularity: {kind: zipf, alpha: 0.7, q: 0.7}
    rate: 100
run: {warmup: 60s, duration: 20s, transient: true}   # seven times the requests, so a shorter run
sweep:
  cache.placement: [lce, cl4m, hot, hotrr]
  cache.size: [100, 200, 400, 800]
  topology.generator.seed: [1, 2, 3, 4, 5, 6]
