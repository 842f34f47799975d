# CPBSC (Luo and An) on a flooded transit-stub graph of 50 routers, at the paper's default point.
topology:
  generator: {kind: transit-stub, nodes: 50}
  link: {delay: 2ms, jitter: 100us}   # or the same branch of a flood would win every tie
cache: {size: 100, placement: cpbsc}
forwarding: flood
catalogs:
  - objects: 2000
    origins: [r50]
    consumers: {random: 1}
    popularity: {kind: zipf, alpha: 0.8}
    totalRate: 50
run: {warmup: auto, duration: 60s}
