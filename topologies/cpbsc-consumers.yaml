# CPBSC with more consumers, which share the 50 requests a second.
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
run: {warmup: 700s, duration: 100s, transient: true}   # fixed times, as in the paper
sweep:
  cache.placement: [lce, probcache, cpbsc]
  catalogs.0.consumers: [{random: 2}, {random: 10}, all]
  topology.generator.seed: [1, 2, 3, 4, 5, 6, 7, 8]
