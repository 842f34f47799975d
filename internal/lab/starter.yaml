# A lab for ndnlab. Only topology is required; the rest shows the defaults or common choices.
#   ndnlab validate FILE    checks it
#   ndnlab run FILE         runs it; add --runtime sim for virtual time
#   ndnlab list             names the schemes and their parameters
seed: 1

topology:
  # Makes r1, r2 ... breadth first. In its place: file: geant.graphml, or only links.
  generator: {kind: tree, depth: 2, fanout: 2}
  link: {delay: 2ms}    # for every link, one way; also jitter, loss, bandwidth, queue, cost
  nodes:                # new nodes, or settings for generated ones
    - {name: origin, cache: {size: 0}}
  links:
    - {from: r1, to: origin, delay: 10ms, bandwidth: 100Mbps}

cache:
  size: 100             # chunks in each router; also 100MB, or 1% of all chunks
  placement: lce        # who keeps a copy: a name, or {name: prob, p: 0.2}
  replacement: auto     # what a full cache evicts: the placement's own choice, else lru
forwarding: best-route

catalogs:
  - prefix: /video
    objects: 1000
    chunks: 1           # in each object, fetched in order
    chunkSize: 1024     # bytes
    origins: [origin]
    consumers: leaves   # all, leaves, or a list of names and globs
    popularity: {kind: zipf, alpha: 0.8}
    rate: 50            # objects a second from each consumer, Poisson

run: {warmup: auto, duration: 15s}    # auto lasts until the network is steady

# Times count from the end of an automatic warm-up, and from the start of any other.
# events:
#   - {at: 5s, link: [r1, r2], delay: 20ms}
#   - {at: 10s, catalog: /video, shift: 100}

# Every combination is run, each with the seeds 1 to 5.
# sweep: {cache.placement: [lce, lcd], cache.size: [50, 200]}
# repeat: 5
