"""Cuts of the sample against cuts of the graph. The sample is seeded, so nothing here is flaky."""

import math
from collections import Counter

import numpy as np
import pytest

from spanforest import Sketch, Window
from tests.server.engines.sketches.recomputed import cut_weights, triples

VERTICES, EPSILON = 120, 0.5
BLOCK = np.arange(VERTICES) % 2
KINDS = ["sketch", "insert_only", "window", "dynamic"]


def planted(rows, seed, heaviest=1):
    """A dense multigraph of two blocks, with about 1 edge in 100 between them."""
    rng = np.random.default_rng(seed)
    u, v = rng.integers(VERTICES, size=(2, rows))
    v ^= (BLOCK[u] != BLOCK[v]) & (rng.random(rows) > 0.02)
    return u, v, rng.uniform(1, heaviest, rows)


def worst_error(sample, u, v, weight):
    shares = np.linspace(0.1, 0.5, 200)
    drawn = np.random.default_rng(0).random((VERTICES, len(shares))) < shares
    sides = np.column_stack([np.eye(VERTICES), BLOCK, drawn])
    found = cut_weights(sample.u, sample.v, sample.weight, sides)
    return np.abs(found / cut_weights(u, v, weight, sides) - 1).max()


def sampled(client, kind, u, v, weight, *, oversampling=None, seed=0):
    sketch = Sketch(sparsifier_epsilon=EPSILON, sparsifier_oversampling=oversampling, seed=seed)
    settings = {
        "sketch": {"window": Window(sketch=sketch)},
        "insert_only": {"insert_only": sketch},
        "window": {"window": Window()},
        "dynamic": {},
    }
    graph = client.create_graph("g", **settings[kind])
    graph.insert_many(u, v, weight, key=np.arange(len(u)) if kind == "dynamic" else None)
    sample = graph.sparsifier(EPSILON, oversampling=oversampling, seed=seed)
    client.drop_graph("g")
    return sample


@pytest.mark.parametrize("heaviest", [1, 4])
@pytest.mark.parametrize("kind", KINDS)
def test_a_third_of_a_dense_graph_keeps_its_cuts(local, kind, heaviest):
    edges = planted(100_000, 1, heaviest)
    sample = sampled(local, kind, *edges)
    assert len(sample) < 100_000 / 3
    assert worst_error(sample, *edges) <= EPSILON


def test_the_sample_is_of_live_edges_in_order_each_scaled_by_a_power_of_two(local):
    u, v, weight = planted(120_000, 2, heaviest=2)
    window = Window(max_age=60_000, sketch=Sketch(sparsifier_epsilon=EPSILON))
    graph = local.create_graph("g", window=window)
    for rows in np.split(np.arange(len(u)), 24):
        graph.insert_many(u[rows], v[rows], weight[rows], time=rows)
    for start in (60_000, 100_000, 115_000, 119_000):
        graph.expire(before=start)
        for epsilon in (EPSILON, 1):
            sample = graph.sparsifier(epsilon)
            assert worst_error(sample, u[start:], v[start:], weight[start:]) <= epsilon
            rows = sample.time.astype(int)
            assert rows[0] >= start
            assert (np.diff(rows) > 0).all()
            assert (sample.u.tolist(), sample.v.tolist()) == (u[rows].tolist(), v[rows].tolist())
            assert (np.frexp(sample.weight / weight[rows])[0] == 0.5).all()
    graph.expire(before=120_000)
    assert len(graph.sparsifier(EPSILON)) == 0


@pytest.mark.parametrize("kind", KINDS)
def test_what_is_sparse_is_kept_whole_beside_what_is_dense(local, kind):
    tail = [(vertex, vertex + 1, 1.0) for vertex in range(VERTICES - 1, 400)]
    tail += [(vertex, vertex + 2, 2.0**vertex) for vertex in range(300, 330)]
    edges = map(np.concatenate, zip(planted(30_000, 3), zip(*tail, strict=True), strict=True))
    sample = triples(sampled(local, kind, *edges))
    assert len(sample) < 15_000
    assert sample[-len(tail) :] == tail


@pytest.mark.parametrize("kind", ["sketch", "dynamic"])
def test_the_setting_of_the_proof_keeps_all_but_loops_and_zero_weights(local, kind):
    u, v, weight = planted(20_000, 4)
    weight[::7] = 0
    sample = sampled(local, kind, u, v, weight, oversampling=506 * math.log2(VERTICES) ** 2)
    rows = zip(u.tolist(), v.tolist(), weight.tolist(), strict=True)
    assert triples(sample) == [row for row in rows if row[0] != row[1] and row[2]]


@pytest.mark.parametrize("kind", ["sketch", "dynamic"])
def test_the_seed_alone_decides_the_sample(local, client, kind):
    edges = planted(20_000, 5)
    here = triples(sampled(local, kind, *edges, seed=-7))
    assert here == triples(sampled(client, kind, *edges, seed=-7))
    assert Counter(here) != Counter(triples(sampled(local, kind, *edges, seed=8)))
