"""Theorem 1.1 in counts, through a window engine's own methods."""

import math

import numpy as np

from spanforest_server.engines.pram.anderson import PramKit
from spanforest_server.engines.sketches.engine import SketchEngine
from spanforest_server.engines.sketches.options import Sketch


def batch_costs(n, sizes):
    """Of random batches, after 2n edges. Each edge is the latest, so it enters the forest."""
    rng, kit = np.random.default_rng(n), PramKit(n)
    engine, costs, now = SketchEngine(kit, Sketch()), [], 0
    for size in (2 * n, *sizes):
        u, v = rng.integers(n, size=(2, size), dtype=np.int32)
        engine.slide(u, v, np.ones(size), np.arange(now, now + size, dtype=float), -math.inf)
        costs.append(kit.take_cost())
        now += size
    return costs[1:]


def test_work_per_edge_falls_as_the_batch_grows():
    n, sizes = 4096, [1] * 8 + [64, 512, 4096]
    costs = batch_costs(n, sizes)
    each = [sum(cost.work for cost in costs[:8]) / 8]
    each += [cost.work / size for cost, size in zip(costs[8:], sizes[8:], strict=True)]
    assert each == sorted(each, reverse=True)
    assert each[0] > 5 * each[-1]
    ratios = [w / math.log2(1 + n / size) for w, size in zip(each, sizes[7:], strict=True)]
    assert max(ratios) < 2.5 * min(ratios)
    assert max(cost.depth for cost in costs) < 100 * math.log2(n) ** 2
    assert max(cost.processors for cost in costs[:8]) < n / 8


def test_one_edge_costs_the_logarithm_of_the_graph():
    small, large = (sum(cost.work for cost in batch_costs(n, [1] * 12)) for n in (64, 2048))
    assert small < large < 3.5 * small
