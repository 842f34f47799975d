# The sojourn-time paper's figure 7: caches that grow toward the origin.
topology:
  generator: {kind: line, nodes: 11}
  link: {delay: 10us}
  nodes:
    - {name: r1, cache: {size: 5}}
    - {name: r2, cache: {size: 10}}
    - {name: r3, cache: {size: 15}}
    - {name: r4, cache: {size: 20}}
    - {name: r5, cache: {size: 25}}
    - {name: r6, cache: {size: 30}}
    - {name: r7, cache: {size: 35}}
    - {name: r8, cache: {size: 40}}
    - {name: r9, cache: {size: 45}}
    - {name: r10, cache: {size: 50}}
    - {name: r11, cache: {size: 0}}
cache: {placement: st-both, replacement: lru}
catalogs:
  - objects: 1000
    origins: [r11]
    originHops: 100
    consumers: [r1, r2, r3, r4, r5, r6, r7, r8, r9, r10]
    popularity: {kind: zipf, alpha: 0.8}
    rate: 5
run: {warmup: 1000s, duration: 3000s, transient: true}   # fixed times, as in the paper
sweep:
  cache.placement: [lce, st-both, st-up, st-down]
repeat: 10
