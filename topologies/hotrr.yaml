# HotRR (Ding et al. 2018) on a random tree of 50 routers, at the paper's default point.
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
    consumers: {random: 4, among: leaves}
    popularity: {kind: zipf, alpha: 0.7, q: 0.7}
    rate: 100
run: {warmup: auto, duration: 20s}
