"""Seeded interleavings of inserts and expiry, with every answer checked against recomputation."""

import math
import random
from typing import NamedTuple

import networkx as nx
import pytest

from spanforest import Sketch, Window
from tests.server.engines.sketches.recomputed import (
    Stream,
    forests,
    in_order,
    minimum_forest,
    triples,
)

EPSILON = 0.25
WEIGHTS = [0.0, 5e-324, 1e-323, 1e-300, 0.5, 0.9, 1.0, 1.1, 1.2, 1.3, 7.0, 8.0, 1e300]


class Shape(NamedTuple):
    vertices: int
    width: int
    batches: tuple
    steps: int
    seeds: int


TINY = Shape(vertices=6, width=9, batches=(0, 1, 1, 1, 2, 3, 14), steps=40, seeds=4)
# Enough to pass horizons, overflow heaps, sweep slots and double piles.
LARGE = Shape(vertices=500, width=700, batches=(1, 5, 40, 150, 400, 1500), steps=30, seeds=1)


class Source:
    """Ids drift, so that vertices leave and their numbers are used again."""

    def __init__(self, seed, shape, spell):
        self.rng, self.shape, self.spell = random.Random(seed), shape, spell
        self.low = self.now = 0

    def batch(self, weights):
        rng, shape = self.rng, self.shape
        size = rng.choice(shape.batches)
        self.low += rng.choice([0, 0, shape.vertices // 3])
        span = rng.choice([shape.vertices, shape.vertices, shape.vertices // 20 + 2])
        u, v = ([self.low + rng.randrange(span) for _ in range(size)] for _ in "uv")
        if rng.random() < 0.7:  # else hardly any window would be bipartite
            v = [b + (a + b + 1) % 2 for a, b in zip(u, v, strict=True)]
        weight = rng.choices(rng.sample(weights, 3), k=size)
        return [*map(self.spell, u)], [*map(self.spell, v)], weight

    def times(self, size):
        pace, delay = self.rng.choice([0, 1, 2]), self.rng.choice([0, 3, 2 * self.shape.width])
        start, self.now = self.now, self.now + pace * size
        return [start + pace * row - self.rng.randint(0, delay) for row in range(size)]

    def pairs(self):
        ids = range(self.low - self.shape.vertices // 2, self.low + self.shape.vertices)
        return ([*map(self.spell, self.rng.choices(ids, k=30))] for _ in "uv")


def check_structure(graph, rows, source):
    whole = nx.Graph(row[:2] for row in rows)
    label = {v: i for i, part in enumerate(nx.connected_components(whole)) for v in part}
    components, stats = len(set(label.values())), graph.stats()
    assert (stats.vertices, stats.components) == (len(whole), components)
    assert stats.edges_at_least == stats.edges == len(rows)
    assert graph.is_bipartite() == nx.is_bipartite(whole)
    assert graph.has_cycle() == (len(rows) > len(whole) - components)
    u, v = source.pairs()
    joined = [a in label and label[a] == label.get(b) for a, b in zip(u, v, strict=True)]
    assert graph.connected_many(u, v).tolist() == joined


def check_weight(graph, rows):
    bounds, true = graph.msf_weight_bounds(), math.fsum(row.weight for row in minimum_forest(rows))
    assert bounds.approximate
    assert bounds.lower <= true <= bounds.upper <= bounds.lower * (1 + EPSILON)
    assert graph.msf_weight() == bounds.upper


@pytest.mark.parametrize("shape", [TINY, LARGE], ids=["tiny", "large"])
@pytest.mark.parametrize(("depth", "spell"), [(3, int), (5, str)], ids=["stack", "piled"])
@pytest.mark.parametrize("bound", ["max_edges", "max_age", "counted", "timed"])
def test_a_sketch_agrees_with_recomputation(local, bound, depth, spell, shape):
    timed = bound in ("max_age", "timed")
    bounds = {bound: shape.width} if bound.startswith("max") else {}
    sketch = Sketch(bipartite=True, cycles=True, certificate=depth, msf_epsilon=EPSILON)
    for seed in range(shape.seeds):
        graph = local.create_graph(f"g{seed}", window=Window(**bounds, sketch=sketch))
        stream, source = Stream(**bounds), Source(f"{bound} {depth} {seed}", shape, spell)
        for _ in range(shape.steps):
            had, arrived = len(stream.rows), 0
            if source.rng.random() < (0.25 if bounds else 0.45):
                share = source.rng.choice([0, 0.1, 0.5, 0.9, 1.1])
                before = source.now - shape.width * (1 - share) // 2
                limit = (
                    {"before": min(before, source.now)} if timed else {"count": int(had * share)}
                )
                change = graph.expire(**limit)
                stream.expire(**limit)
            else:
                u, v, weight = source.batch(WEIGHTS)
                time = source.times(len(u)) if timed else None
                change = graph.insert_many(u, v, weight, time=time)
                assert change.dropped == stream.insert(u, v, weight, time)
                arrived = len(u) - change.dropped
            assert (change.inserted, change.expired) == (arrived, had + arrived - len(stream.rows))
            check_structure(graph, stream.rows, source)
            check_weight(graph, stream.rows)
            k = source.rng.randint(1, depth)
            latest_first = sorted(stream.rows, key=lambda row: -row.stamp)
            assert triples(graph.certificate(k)) == in_order(*forests(latest_first, k))


@pytest.mark.parametrize("shape", [TINY, LARGE._replace(steps=12)], ids=["tiny", "large"])
@pytest.mark.parametrize(("depth", "spell"), [(3, int), (5, str)], ids=["stack", "piled"])
def test_an_insert_only_graph_is_exact(local, depth, spell, shape):
    for seed in range(shape.seeds):
        graph = local.create_graph(f"g{seed}", insert_only=Sketch(certificate=depth))
        stream, source = Stream(), Source(seed, shape, spell)
        for _ in range(min(shape.steps, 20)):
            batch = source.batch([*WEIGHTS, -0.0, -1.0, -1e300])
            graph.insert_many(*batch)
            stream.insert(*batch)
            check_structure(graph, stream.rows, source)
            assert triples(graph.certificate(depth)) == in_order(*forests(stream.rows, depth))
            forest = minimum_forest(stream.rows)
            assert triples(graph.forest()) == in_order(forest)
            bounds, true = graph.msf_weight_bounds(), math.fsum(row.weight for row in forest)
            assert (bounds.lower, bounds.upper, bounds.approximate) == (true, true, False)
            check_bottlenecks(graph, forest, source.rng)


def check_bottlenecks(graph, forest, rng):
    """`forest` is in order of weight and then arrival."""
    tree = nx.Graph((row.u, row.v, {"rank": rank}) for rank, row in enumerate(forest))
    for _ in range(4 if forest else 0):
        u, v = rng.choices(list(tree), k=2)
        path = nx.shortest_path(tree, u, v) if nx.has_path(tree, u, v) else []
        ranks = [tree.edges[pair]["rank"] for pair in nx.utils.pairwise(path)]
        edge = graph.bottleneck(u, v)
        found = edge and (edge.u, edge.v, edge.weight)
        assert found == (forest[max(ranks)][:3] if ranks else None)


@pytest.mark.parametrize("timed", [False, True], ids=["counted", "timed"])
def test_neither_the_batching_nor_the_kind_of_certificate_changes_an_answer(local, timed):
    rng, rows = random.Random(1), 12_000
    u, v = ([rng.randrange(150) for _ in range(rows)] for _ in "uv")
    time = [row // 50 - rng.randrange(20) for row in range(rows)]
    answers = []
    for depth, size in ((4, rows), (4, 37), (9, rows), (9, 37), (9, 1100)):
        bound = {"max_age": 200} if timed else {"max_edges": 10_000}
        window = Window(**bound, sketch=Sketch(certificate=depth))
        graph = local.create_graph(f"g{len(answers)}", window=window)
        for start in range(0, rows, size):
            part = slice(start, start + size)
            graph.insert_many(
                u[part], v[part], range(rows)[part], time=time[part] if timed else None
            )
        answers.append((graph.component_count(), triples(graph.certificate(4))))
    assert len(answers[0][1]) == 4 * 149
    assert all(answer == answers[0] for answer in answers)


def test_counts_stay_exact_as_a_large_window_slides_by_single_edges(local):
    graph = local.create_graph("g", window=Window(max_edges=600, sketch=Sketch()))
    kept = local.create_graph("kept", window=Window(max_edges=600))
    rng = random.Random(2)
    for _ in range(1500):
        u, v = rng.randrange(700), rng.randrange(700)
        assert graph.insert(u, v) == kept.insert(u, v)


@pytest.mark.parametrize("epsilon", [0.001, 0.1, 1])
def test_the_weight_is_within_epsilon_and_exact_for_weights_far_apart(local, epsilon):
    rng, window = random.Random(3), Window(sketch=Sketch(msf_epsilon=epsilon))
    path = range(200), range(1, 201)
    close = [rng.uniform(1, 1 + 9 * epsilon) for _ in range(200)]
    graph = local.create_graph("close", window=window)
    graph.insert_many(*path, close)
    bounds = graph.msf_weight_bounds()
    assert bounds.lower < math.fsum(close) < bounds.upper <= bounds.lower * (1 + epsilon)

    apart = [(1 + 1.001 * epsilon) ** rng.randrange(-20, 20) for _ in range(200)]
    graph = local.create_graph("apart", window=window)
    graph.insert_many(*path, apart)
    bounds = graph.msf_weight_bounds()
    assert bounds.lower == math.fsum(apart) == bounds.upper


def test_a_weight_beyond_a_double_is_infinite_until_it_expires(local):
    graph = local.create_graph("g", window=Window(sketch=Sketch(msf_epsilon=0.1)))
    graph.insert_many([1, 2], [2, 3], [1.7e308, 1.7e308])
    assert graph.msf_weight() == math.inf
    graph.expire(count=1)
    assert graph.msf_weight() == 1.7e308
