# HotRR's figure 7: binary trees, by depth. hotrr-binary has the point for 7.
topology:
  generator: {kind: tree, depth: 6, fanout: 2}
  link: {delay: 2ms}
  nodes:
    - {select: root, cache: {size: 0}}
    - {select: leaves, cache: {size: 0}}
cache: {size: 400, placement: hotrr, replacement: lru}
catalogs:
  - objects: 10000
    origins: root
    consumers: {random: 4, among: leaves}
    popularity: {kind: zipf, alpha: 0.7, q: 0.7}
    rate: 100
run: {warmup: 200s, duration: 100s, transient: true}   # fixed times, as in the paper
sweep:
  cache.placement: [lce, cl4m, hot, hotrr]
  topology.generator.depth: [3, 4, 5, 6]
repeat: 6
