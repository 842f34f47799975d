"""Runs the lab of sim_test.go in Icarus. Prints CPU seconds and the hit ratio."""
import time

import fnss
from icarus.execution import exec_experiment
from icarus.scenarios import IcnTopology, StationaryWorkload

OBJECTS = 10000

graph = IcnTopology()
graph.graph["delay_unit"] = "ms"


def join(a, b, delay):
    graph.add_edge(a, b, delay=delay, type="internal")


join("r1", "origin", 10)
fnss.add_stack(graph, "origin", "source", {"contents": range(1, OBJECTS + 1)})
for i in range(1, 16):
    if i > 1:
        join(f"r{i // 2}", f"r{i}", 2)
    fnss.add_stack(graph, f"r{i}", "router", {"cache_size": 100})
    if i >= 8:
        join(f"r{i}", f"c{i}", 0)
        fnss.add_stack(graph, f"c{i}", "receiver")

workload = StationaryWorkload(graph, OBJECTS, 0.8, n_warmup=300000, n_measured=400000, seed=1)
start = time.process_time()
results = exec_experiment(graph, workload, {}, {"name": "LCE"}, {"name": "LRU"}, {"CACHE_HIT_RATIO": {}, "LATENCY": {}})
print(time.process_time() - start, results["CACHE_HIT_RATIO"]["MEAN"])
