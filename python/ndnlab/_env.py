"""A lab as an environment for reinforcement learning."""

from __future__ import annotations

import json
import math
import shutil
import subprocess
import tempfile
import weakref
from collections import Counter
from typing import Any, Iterator, Literal, Mapping, cast

from ._spaces import Array, Box, Discrete, Env  # first, since it says what to do without numpy

import numpy

from ._arguments import Arguments, Lab
from ._process import LabError, Process, executable
from ._schemes import Placement, Scheme
from ._views import Chunk, Interest, Message


class Learner(Placement):
    """Counts what a router sees. CacheEnv decides for it."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.unused: dict[str, None] = {}  # the cached names, the longest unused first
        self.requests = 0

    def on_interest(self, interest: Interest) -> None:
        self.counts[interest.name] += 1
        if interest.name in self.unused:
            self.unused[interest.name] = self.unused.pop(interest.name)
        self.requests += 1
        # Halving lets old requests fade, and bounds the names that are remembered.
        if self.requests % (200 * max(self.cache.capacity, 1)) == 0:
            self.counts = Counter({name: count // 2 for name, count in self.counts.items() if count > 1})

    def on_insert(self, chunk: Chunk) -> None:
        self.unused[chunk.name] = None

    def on_remove(self, chunk: Chunk) -> None:
        del self.unused[chunk.name]

    def scaled_count(self, name: str) -> float:
        return min(math.log1p(self.counts[name]) / 8, 1.0)


def object_of(name: str) -> int:
    """The number in /lab/origin/17/seg=0."""
    return int(name.rsplit("/", 2)[1])


class CacheEnv(Env):
    """A lab with Gymnasium's API. An episode is one run in virtual time, from empty caches.

    The reward is the hits at the routers that the agent controls, since the last step. Any other
    router keeps every chunk. docs/python.md describes the observations and the actions.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        lab: Lab = "tree",
        *,
        by: Literal["decision", "period"] = "decision",
        router: str | None = None,
        period: float = 1.0,
        objects: int = 200,
        set: Mapping[str, object] | None = None,
    ) -> None:
        if by not in ("decision", "period") or period <= 0 or objects < 1:
            raise ValueError("by is 'decision' or 'period', and period and objects are above 0")
        self._by_period, self._period, self._objects = by == "period", period, objects
        scratch = tempfile.mkdtemp(prefix="ndnlab-")
        weakref.finalize(self, shutil.rmtree, scratch, True)
        self._arguments = Arguments()
        for key, value in {"run.warmup": "0s", "run.transient": True, "sweep": {}, "repeat": 1, **(set or {})}.items():
            self._arguments.set(key, value)
        self._lab = self._arguments.lab(lab, scratch)
        self.routers = self._find_routers(router)
        self._places = {name: place for place, name in enumerate(self.routers)}
        self._arguments.set("cache.placement", Learner)

        shape = (len(self.routers), objects)
        self.action_space: Box | Discrete = Box(-1.0, 1.0, shape) if self._by_period else Discrete(2)
        self.observation_space = Box(0.0, 1.0, (2, *shape) if self._by_period else (8,))
        self._stop: weakref.finalize | None = None
        self._events: Iterator[tuple[Scheme, Message]] | None = None

    def _find_routers(self, wanted: str | None) -> list[str]:
        done = subprocess.run([executable(), "validate", "--json", *self._arguments.words, "--", self._lab], capture_output=True)
        if done.returncode != 0:
            raise LabError(done.stderr.decode(errors="replace").strip())
        outline = json.loads(done.stdout)
        origins = {origin for catalog in outline["catalogs"] for origin in catalog["origins"]}
        names = [n["name"] for n in outline["nodes"] if n["cacheSize"] > 0 and not n.get("unused") and origins != {n["name"]}]
        if not names or wanted is not None and wanted not in names:
            raise ValueError(f"the lab has no cache to control at {wanted or 'any router'}; it has one at {names}")
        return names if wanted is None else [wanted]

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, Message]:
        """Start a run. A seed is the lab's own, so ndnlab.run with it sees the same requests."""
        super().reset(seed=seed)
        self.close()
        seed = int(self.np_random.integers(1 << 31)) if seed is None else seed
        folder = tempfile.mkdtemp(prefix="ndnlab-")
        words = [*self._arguments.words, "--runtime=sim", f"--seed={seed}", f"--out={folder}", "--", self._lab]
        self._process = Process(words, self._arguments.schemes, quiet=True)
        self._stop = weakref.finalize(self, _end, self._process, folder)
        self._events = self._process.messages()
        self._held: tuple[Scheme, Message] | None = None
        self._learners: dict[int, Learner] = {}
        self._seen = numpy.zeros((len(self.routers), self._objects), numpy.float32)
        self._scores = self._seen.copy()
        self._until, self._hits = 0.0, 0
        if self._by_period:
            return self._observe_period(), {"time": 0.0}
        self._advance()
        if self._held is None:
            raise LabError("no Data reached a router that the agent controls, so there is nothing to decide")
        return self._observe_decision()

    def step(self, action: Any) -> tuple[Array, float, bool, bool, Message]:
        """Act, and go on to the next decision or the end of the period. The last step's info has the run's figures."""
        if self._events is None:
            raise RuntimeError("the episode is over, or has not begun; call reset")
        self._hits = 0
        if self._by_period:
            self._scores = numpy.array(action, numpy.float32).reshape(self._seen.shape)
            self._seen[:], self._until = 0, self._until + self._period
        else:
            self._process.answer(bool(action))
            self._held = None
        self._advance()
        observation, info = (self._observe_period(), {"time": self._until}) if self._by_period else self._observe_decision()
        over = self._held is None
        if over:
            info["run"] = cast(Message, self._process.result)["runs"][0]
            self.close()
        return observation, float(self._hits), False, over, info

    def close(self) -> None:
        if self._stop is not None:
            self._stop()
        self._events = None

    def _advance(self) -> None:
        """Handle messages until one must wait for the agent. That one is held."""
        assert self._events is not None
        while event := self._held or next(self._events, None):
            learner, m = cast(Learner, event[0]), event[1]
            place, self._held = self._places.get(learner.router.name), event
            if learner.router.now >= self._until if self._by_period else m["on"] == "keep" and place is not None:
                return
            self._held = None
            if m["on"] == "keep":
                self._process.answer(place is None or self._keep_by_score(learner, place, m["name"]))
                continue
            if m["on"] == "interest" and place is not None:
                self._learners[place] = learner
                self._hits += m["name"] in learner.cache
                if self._by_period and (number := object_of(m["name"])) < self._objects:
                    self._seen[place, number] += 1
            self._process.deliver(learner, m)

    def _keep_by_score(self, learner: Learner, place: int, name: str) -> object:
        def score(name: str) -> float:
            number = object_of(name)
            return float(self._scores[place, number]) if number < self._objects else -1.0

        if score(name) <= 0:
            return False
        if len(learner.cache) >= learner.cache.capacity:
            least = min(learner.cache, key=score)
            if score(least) >= score(name):
                return False
            learner.cache.drop(least)
        return learner._decide(True)

    def _observe_decision(self) -> tuple[Array, Message]:
        if self._held is None:
            return numpy.zeros(8, numpy.float32), {}
        learner, m = cast(Learner, self._held[0]), self._held[1]
        fill = min(len(learner.cache) / learner.cache.capacity, 1.0)
        features = [
            learner.scaled_count(m["name"]),
            learner.scaled_count(next(iter(learner.unused))) if fill == 1 else 0.0,
            fill,
            1 - 1 / (1 + m["hops"]),
            1 - 1 / (1 + m["above"]),
            1 - 1 / (1 + m["below"]),
            m["fromOrigin"],
            self._places[learner.router.name] / len(self.routers),
        ]
        info = {"time": learner.router.now, "router": learner.router.name, "name": m["name"]}
        return numpy.array(features, numpy.float32), info

    def _observe_period(self) -> Array:
        observation = numpy.zeros((2, *self._seen.shape), numpy.float32)
        observation[0] = self._seen / numpy.maximum(self._seen.sum(axis=1, keepdims=True), 1)
        for place, learner in self._learners.items():
            observation[1, place, [number for number in map(object_of, learner.cache) if number < self._objects]] = 1
        return observation


def _end(process: Process, folder: str) -> None:
    process.close()
    shutil.rmtree(folder, ignore_errors=True)
