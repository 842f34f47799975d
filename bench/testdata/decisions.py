"""Print how many decisions a placement in Python makes in a second of the whole command."""

import time

import ndnlab

decisions = 0


class LCD(ndnlab.Placement):
    def keep(self, data: ndnlab.Data) -> bool:
        global decisions
        decisions += 1
        return data.above == 0


start = time.monotonic()
ndnlab.run("tree", placement=LCD, quiet=True)
print(decisions / (time.monotonic() - start))
