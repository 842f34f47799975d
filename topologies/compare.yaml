# Every scheme on a line, a tree and a mesh, under steady and shifting popularity.
# "ndnlab compare" runs it too, and ranks the schemes against greedy.
topology:
  generator: {kind: line, nodes: 6}
cache:
  size: 30
catalogs:
  - objects: 2000
    popularity: {kind: zipf, alpha: 0.8}
    totalRate: 200
events:
  # As the measured time starts, other objects become the popular ones.
  - {at: measuring, shift: 0}
run: {warmup: auto, duration: 150s}
sweep:
  topology.generator:
    - {kind: line, nodes: 6}
    - {kind: tree, depth: 3, fanout: 2}
    - {kind: grid, rows: 3, columns: 4}
  events.0.shift: [0, 1000]
  schemes: all
