"""Print the runs of LCD in Python, in sim and in the runtime and under the name that are given."""

import json
import sys

import ndnlab


class LCD(ndnlab.Placement):
    def keep(self, data):
        return data.above == 0


lab = {
    "topology": {"generator": {"kind": "line", "nodes": 4}, "link": {"delay": "5ms"}},
    "cache": {"size": 20},
    "catalogs": [{"objects": 200, "rate": 30, "lifetime": "30s"}],
    "run": {"warmup": sys.argv[3], "duration": "4s", "transient": True},
}
results = [
    ndnlab.run(lab, placement=LCD, runtime=runtime, name=sys.argv[2], warm_start=sys.argv[3] != "0s")
    for runtime in ("sim", sys.argv[1])
]
print(json.dumps([result.runs[0] for result in results]))
