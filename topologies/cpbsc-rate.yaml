# CPBSC with ten consumers, each of which asks 50 times a second.
topology:
  generator: {kind: transit-stub, nodes: 50}
  link: {delay: 2ms, jitter: 100us}   # or the same branch of a flood would win every tie
cache: {size: 100, placement: cpbsc}
forwarding: flood
catalogs:
  - objects: 2000
    origins: [r50]
    consumers: {random: 10}
    popularity: {kind: zipf, alpha: 0.8}
    rate: 50
run: {warmup: 70s, duration: 10s, transient: true}   # fixed times, as in the paper
sweep:
  cache.placement: [lce, probcache, cpbsc]
  topology.generator.seed: [1, 2, 3, 4, 5, 6, 7, 8]
