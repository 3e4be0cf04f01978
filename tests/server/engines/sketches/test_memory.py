"""What a sketch holds follows its vertices: not its edges, its batches or its history."""

import tracemalloc
from contextlib import contextmanager

import numpy as np
import pytest

from spanforest import Sketch, Window
from spanforest_server.engines.native.sketch.kits import WindowKit
from spanforest_server.engines.sketches.engine import SketchEngine
from spanforest_server.engines.sketches.options import Sketch as Options

EXACT = Sketch(bipartite=True, cycles=True, certificate=2)


@contextmanager
def allocations():
    """Gives a function for the bytes allocated since, and still held, whatever a graph reports."""
    tracemalloc.start()
    try:
        yield lambda: tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()


def slide(engine, u, v, weight, stamp, floor=0.0):
    ends = (np.asarray(end, np.int32) for end in (u, v))
    engine.slide(*ends, np.asarray(weight, float), np.asarray(stamp, float), floor)


@pytest.mark.parametrize(
    "settings",
    [
        {"window": Window(sketch=EXACT)},
        {"window": Window(sketch=Sketch(certificate=8, msf_epsilon=0.5))},
        {"insert_only": EXACT},
    ],
    ids=["exact", "piled and weighed", "insert-only"],
)
def test_memory_is_flat_as_the_edges_grow(local, settings):
    graph, rng, sizes = local.create_graph("g", **settings), np.random.default_rng(1), []
    for _ in range(50):
        graph.insert_many(*rng.integers(300, size=(2, 2000)), rng.uniform(1, 3, 2000))
        sizes.append(graph.stats().memory_bytes)
    assert graph.stats().edges == 100_000
    assert max(sizes[10:]) <= max(sizes[:10]) * 1.01


def test_memory_is_flat_as_ids_and_weights_drift(local):
    sketch = Sketch(bipartite=True, certificate=5, msf_epsilon=0.5, sparsifier_epsilon=1)
    graph, sizes = local.create_graph("g", window=Window(max_edges=500, sketch=sketch)), []
    for step in range(100):
        ids = np.arange(step * 200, step * 200 + 200)
        graph.insert_many(ids, ids + 3, np.full(200, 2.0**step))
        sizes.append(graph.stats().memory_bytes)
    assert max(sizes[30:]) <= max(sizes[:30]) * 1.1


def test_a_sparsifier_forgets_the_weights_that_have_left():
    engine = SketchEngine(WindowKit(), Options(sparsifier_epsilon=1))
    with allocations() as held:
        for step in range(150):
            slide(engine, [0], [1], [2.0**step], [step], floor=step)
        assert held() < 50_000


@pytest.mark.parametrize("options", [Options(certificate=50), Options(sparsifier_epsilon=0.5)])
def test_expiry_frees_the_stored_edges(options):
    engine, rows = SketchEngine(WindowKit(), options), 30_000
    ends = np.random.default_rng(2).integers(500, size=(2, rows))
    slide(engine, *ends, np.ones(rows), np.arange(rows))
    full = engine.memory_bytes()
    slide(engine, [], [], [], [], floor=rows - 100)
    assert engine.memory_bytes() < full / 3


@pytest.mark.parametrize("options", [Options(msf_epsilon=0.5), Options(certificate=4)])
def test_a_large_batch_leaves_nothing_of_its_size(options):
    engine, rng, rows = SketchEngine(WindowKit(), options), np.random.default_rng(3), 100_000
    batch = *rng.integers(50, size=(2, rows)), rng.uniform(1, 4, rows), np.arange(rows)
    with allocations() as held:
        slide(engine, *batch)
        assert held() < 10 * rows


def test_a_small_first_write_does_not_leave_every_vertex_in_a_heap():
    def held_after(first):
        engine, ends = SketchEngine(WindowKit(), Options()), np.arange(50_000)
        with allocations() as held:
            for rows in np.split(ends, range(first, len(ends), 1000)):
                slide(engine, rows, rows, rows, rows)
            return held()

    assert held_after(1) < 1.1 * held_after(1000)


@pytest.mark.parametrize("vertices", [2, 2000])
def test_the_estimate_that_the_limit_is_held_to_covers_the_rungs(vertices):
    engine = SketchEngine(WindowKit(), Options(msf_epsilon=0.1))
    u, v = np.zeros(200, np.int32), np.full(200, vertices - 1, np.int32)
    weight = 2.0 ** np.arange(200)
    estimate = engine.bytes_after(u, v, weight)
    with allocations() as held:
        slide(engine, u, v, weight, np.arange(200))
        assert estimate / 2 < held() < estimate * 1.5
        assert held() / 2 < engine.memory_bytes() < held() * 1.5
