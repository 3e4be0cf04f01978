"""The shared reductions on this kit, against recomputation."""

import math
import random

import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.native.sketch.kits import WindowKit
from spanforest_server.engines.pram.anderson import PramKit
from spanforest_server.engines.sketches.engine import SketchEngine
from spanforest_server.engines.sketches.options import Sketch
from tests.server.engines.contract.driver import Driver
from tests.server.engines.sketches.recomputed import (
    Row,
    forests,
    in_order,
    minimum_forest,
    triples,
)


def check_structure(engine, rows):
    graph = nx.Graph(row[:2] for row in rows)
    components = nx.number_connected_components(graph)
    assert (engine.vertex_count(), engine.component_count()) == (len(graph), components)
    assert engine.is_bipartite() == nx.is_bipartite(graph)
    assert engine.has_cycle() == (len(rows) > len(graph) - components)


@pytest.mark.parametrize("seed", range(3))
def test_a_window_sketch_agrees_with_recomputation(seed):
    rng, n, rows, arrivals = random.Random(seed), 9, [], iter(range(999))
    sketch = Sketch(bipartite=True, cycles=True, certificate=3, msf_epsilon=0.25)
    engine = Driver(SketchEngine(PramKit(n, seed), sketch))
    for floor in range(10):
        weights = rng.sample([0.0, 1.0, 1.1, 8.0], 2)
        batch = [
            Row(*rng.choices(range(n), k=2), rng.choice(weights), floor + rng.randrange(3), arrival)
            for _, arrival in zip(range(rng.choice([0, 1, 3, 16])), arrivals, strict=False)
        ]
        engine.slide([row[:4] for row in batch], floor)
        rows = [row for row in rows + batch if row.stamp >= floor]

        check_structure(engine, rows)
        lower, upper = engine.msf_bounds()
        assert lower <= math.fsum(r.weight for r in minimum_forest(rows)) <= upper <= 1.25 * lower
        latest_first = sorted(rows, key=lambda row: -row.stamp)
        assert triples(engine.certificate(3)) == in_order(*forests(latest_first, 3))


@pytest.mark.parametrize("seed", range(9))
def test_an_insert_only_graph_is_exact(seed):
    rng, n, rows = random.Random(seed), [6, 25, 90][seed % 3], []
    engine = Driver(SketchEngine(PramKit(n, seed), Sketch(certificate=2), insert_only=True))
    weights = [-1e300, -1.0, -0.0, 0.0, 5e-324, 0.1, 1e300, *(rng.random() for _ in range(seed))]
    for size in rng.sample([1, 4, n, 2 * n], 4):
        hub = rng.choice([n, n, 2])
        batch = [
            Row(rng.randrange(hub), rng.randrange(n), rng.choice(weights), 0.0, len(rows) + i)
            for i in range(size)
        ]
        engine.slide([row[:4] for row in batch], -math.inf)
        rows += batch

        check_structure(engine, rows)
        forest = minimum_forest(rows)
        assert [edge[:3] for edge in engine.forest()] == in_order(forest)
        assert engine.msf_weight() == math.fsum(row.weight for row in forest)
        assert triples(engine.certificate(2)) == in_order(*forests(rows, 2))


def test_a_sparsifier_is_the_one_that_the_native_parts_give():
    rng, found = np.random.default_rng(0), []
    u, v = rng.integers(5, size=(2, 90), dtype=np.int32)
    sketch = Sketch(sparsifier_epsilon=1.0, sparsifier_oversampling=1.0)
    for kit in (WindowKit(), PramKit(5)):
        engine = SketchEngine(kit, sketch)
        engine.slide(u, v, np.ones(90), np.arange(90.0), 0.0)
        engine.slide(u[:0], v[:0], np.ones(0), np.ones(0), 20.0)
        found.append(triples(engine.sparsifier(1.0, None, None)))
    assert found[0] == found[1]
    assert max(weight for *_, weight in found[1]) > 1


def test_a_certificate_makes_only_the_forests_that_edges_reach():
    def memory(k):
        engine = Driver(SketchEngine(PramKit(3), Sketch(certificate=k)))
        engine.slide([(0, 1, 1.0, 0.0), (1, 2, 1.0, 0.0), (2, 0, 1.0, 0.0)], 0.0)
        return engine.memory_bytes()

    assert memory(1) < memory(2) == memory(2**30)


def test_a_cost_is_taken_once():
    kit = PramKit(2)
    Driver(SketchEngine(kit, Sketch())).slide([(0, 1, 1.0, 0.0)], 0.0)
    cost = kit.take_cost()
    assert cost.work == sum(phase.work for phase in cost.phases.values())
    assert cost.phases["change propagation"].work > 0
    assert kit.take_cost().work == 0
