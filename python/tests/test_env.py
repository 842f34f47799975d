import os
import sys
import unittest

import numpy

if os.environ.get("NDNLAB_GYMNASIUM"):
    sys.path.insert(0, os.environ["NDNLAB_GYMNASIUM"])

import ndnlab  # noqa: E402

SHORT = {"cache.size": 25, "run.warmup": "0s", "run.duration": "4s", "run.transient": True}


def play(env, policy):
    observation, _ = env.reset(seed=3)
    rewards, over = [], False
    while not over:
        assert env.observation_space.contains(observation)
        observation, reward, _, over, info = env.step(policy(observation))
        rewards.append(reward)
    return rewards, info["run"]


class Env(unittest.TestCase):
    def test_actions_by_decision_are_a_placement(self):
        env = ndnlab.CacheEnv("tree", set=SHORT)
        for name, policy in ("lce", lambda _: 1), ("lcd", lambda observation: observation[4] == 0):
            rewards, run = play(env, policy)
            want = ndnlab.run("tree", placement=name, set=SHORT, seed=3).runs[0]
            self.assertEqual((run["meanHops"], sum(rewards)), (want["meanHops"], sum(node["hits"] for node in want["nodes"])))
        self.assertRaisesRegex(RuntimeError, "reset", env.step, 1)

    def test_one_router(self):
        rewards, run = play(ndnlab.CacheEnv("tree", router="r8", set=SHORT), lambda _: 0)
        self.assertEqual((sum(rewards), [node["name"] for node in run["nodes"] if node["cached"] < 25]), (0, ["r8", "origin"]))
        self.assertRaisesRegex(ValueError, "r99", ndnlab.CacheEnv, "tree", router="r99")

    def test_scores_by_period_choose_what_is_kept(self):
        env = ndnlab.CacheEnv("tree", by="period", period=0.5, objects=60, set=SHORT)
        scores = numpy.tile(numpy.linspace(1, 0.1, 60), (len(env.routers), 1))
        rewards, run = play(env, lambda _: scores)
        self.assertIn(len(rewards), (8, 9))
        self.assertEqual(sum(rewards), sum(node["hits"] for node in run["nodes"]))
        self.assertGreater(sum(rewards), 1.1 * sum(play(env, lambda _: scores[:, ::-1])[0]))
        self.assertEqual(play(env, lambda _: -scores)[1]["cachedChunks"], 0)

    @unittest.skipUnless(os.environ.get("NDNLAB_GYMNASIUM"), "NDNLAB_GYMNASIUM names no checkout of Gymnasium")
    def test_gymnasium_accepts_it(self):
        from gymnasium.utils.env_checker import check_env

        for by in "decision", "period":
            for router in None, "r4":
                env = ndnlab.CacheEnv("tree", by=by, router=router, set=SHORT)
                check_env(env, skip_render_check=True)
                env.close()
