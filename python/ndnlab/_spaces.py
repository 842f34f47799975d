"""Gymnasium's classes, or as much of them as CacheEnv needs where it is not installed."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

try:
    import numpy
    from numpy.typing import NDArray
except ImportError as error:
    raise ImportError("ndnlab.CacheEnv needs numpy; install it") from error

Array = NDArray[numpy.float32]


class Env:
    _np_random: numpy.random.Generator | None = None

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> Any:
        if seed is not None:
            self._np_random = numpy.random.default_rng(seed)

    @property
    def np_random(self) -> numpy.random.Generator:
        self._np_random = self._np_random or numpy.random.default_rng()
        return self._np_random


class Space:
    _rng = numpy.random.default_rng()

    def seed(self, seed: int | None = None) -> None:
        self._rng = numpy.random.default_rng(seed)


class Discrete(Space):
    def __init__(self, n: int) -> None:
        self.n = n

    def sample(self) -> int:
        return int(self._rng.integers(self.n))

    def contains(self, x: int) -> bool:
        return x in range(self.n)


class Box(Space):
    def __init__(self, low: float, high: float, shape: tuple[int, ...]) -> None:
        self.low, self.high, self.shape = low, high, shape

    def sample(self) -> Array:
        return self._rng.uniform(self.low, self.high, self.shape).astype(numpy.float32)

    def contains(self, x: Array) -> bool:
        return x.shape == self.shape and bool(((self.low <= x) & (x <= self.high)).all())


if not TYPE_CHECKING:
    try:
        from gymnasium import Env  # noqa: F811, F401
        from gymnasium.spaces import Box, Discrete  # noqa: F811, F401
    except ImportError:
        pass
