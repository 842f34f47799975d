"""Learn a placement by the cross-entropy method, and compare it with lce and admit on a seed that it has not seen."""

from __future__ import annotations

import numpy
from numpy.typing import NDArray

import ndnlab

GENERATIONS, CANDIDATES, BEST = 4, 10, 3


def play(env: ndnlab.CacheEnv, weights: NDArray[numpy.float64], seed: int) -> dict[str, float]:
    """Keep a chunk when a weighted sum of the observation is above 0, and return the run's figures."""
    observation, info = env.reset(seed=seed)
    over = False
    while not over:
        observation, _, _, over, info = env.step(observation @ weights[1:] + weights[0] > 0)
    return dict(info["run"])


def main() -> None:
    rng = numpy.random.default_rng(1)
    env = ndnlab.CacheEnv("tree", set={"cache.size": 25, "run.duration": "10s"})
    # Counts vary far less than the other features do, so their weights start wider.
    mean, spread = numpy.zeros(9), numpy.array([1.0, 10, 10, 1, 1, 1, 1, 1, 1])
    for generation in range(GENERATIONS):
        tried = rng.normal(mean, spread, (CANDIDATES, 9))
        hops = [play(env, weights, seed=generation)["meanHops"] for weights in tried]
        best = tried[numpy.argsort(hops)[:BEST]]
        mean, spread = best.mean(axis=0), (spread + best.std(axis=0)) / 2
        print(f"generation {generation}: the best has {min(hops):.3f} hops")

    test = {"cache.size": 25, "run.warmup": "60s", "run.duration": "60s", "run.transient": True}
    figures = {"learned": play(ndnlab.CacheEnv("tree", set=test), mean, seed=100)}
    for name in ("lce", "admit"):
        figures[name] = ndnlab.run("tree", placement=name, set=test, seed=100).runs[0]
    for name, run in figures.items():
        print(f"{name:8} hit ratio {run['cacheHitRatio']:.3f}, hops {run['meanHops']:.3f}")


if __name__ == "__main__":
    main()
