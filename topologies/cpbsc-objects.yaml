# CPBSC's figure 2: by number of objects. cpbsc-size has the point for 2,000.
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
  cache.placement: [lce, cl4m, probcache, cpbsc]
  catalogs.0.objects: [100, 500, 5000]
  topology.generator.seed: [1, 2, 3, 4, 5, 6, 7, 8]
