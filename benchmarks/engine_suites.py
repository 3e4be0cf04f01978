"""Speed in process, through `embedded()` unless a table says otherwise."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from spanforest_server import embedded

from . import driver, peers, workloads
from .report import Row, check
from .shapes import ORDERS, SHAPES, shaped
from .timing import best_of
from .workloads import EdgeList, Workload


def expected(workload: Workload, updates: int | None = None) -> peers.Recomputed:
    return peers.scipy_forest(workload.vertices, workload.after(updates))


def dynamic() -> Iterator[Row]:
    """Dynamic graphs"""
    for make in workloads.DYNAMIC.values():
        workload = make()
        scipy = expected(workload)
        with embedded() as client:
            graph = client.create_graph("benchmark")
            loading = driver.load(graph, workload)
            rate = driver.update(graph, workload)
            driver.verify(graph, scipy)
            stats = graph.stats()
        seconds, engine = driver.one_by_one(workload, 100_000)
        driver.verify(engine, expected(workload, len(seconds)))
        p50, p99, most = np.percentile(seconds * 1e6, [50, 99, 100])
        yield {
            "workload": workload.name,
            "recompute, s": scipy.seconds,
            "updates/s": rate,
            "updates per recompute": rate * scipy.seconds,
            "p50, µs": p50,
            "p99, µs": p99,
            "max, µs": most,
            "load, recomputes": loading / scipy.seconds,
            "bytes an edge": stats.memory_bytes / stats.edges,
        }


def libraries() -> Iterator[Row]:
    """Other libraries"""
    for make in workloads.DYNAMIC.values():
        workload = make()
        final = workload.vertices, workload.after()
        scipy = peers.scipy_forest(*final)
        yield {
            "workload": workload.name,
            "SciPy recompute, s": scipy.seconds,
            "rustworkx recompute, s": peers.rustworkx_seconds(*final, scipy),
            "NetworKit recompute, s": peers.networkit_seconds(*final, scipy),
            "NetworKit components only, updates/s": peers.networkit_update_rate(workload),
        }


def shapes() -> Iterator[Row]:
    """Updates per recompute on 200,000 vertices, in batches of 20"""
    with embedded() as client:
        for shape in SHAPES:
            row: Row = {"shape": shape}
            for order in ORDERS:
                workload = shaped(shape, order, 10_000)
                scipy = expected(workload)
                row[order] = driver.rate(client, workload, scipy, batch=20) * scipy.seconds
                if order.startswith("equal"):
                    alone = driver.engine_rate(workload, scipy, batch=20) * scipy.seconds
            yield row | {"equal: the engine alone": alone}


def stream_components(workload: Workload) -> int:
    live = workload.updates.rows(slice(-workloads.STREAM_WINDOW, None))
    labels = peers.scipy_labels(workload.vertices, live)[1]
    return len(np.unique(labels[live.u]))


def stream() -> Iterator[Row]:
    """The stream"""
    unit, _ = peers.scipy_labels(1_000_000, workloads.random(2).initial)
    workload = workloads.stream()
    with embedded() as client:
        rate = driver.stream_rate(client, workload, stream_components(workload))
    yield {"components recompute, s": unit, "edges/s": rate, "edges per recompute": rate * unit}


def questions() -> Iterator[Row]:
    """`connected_many` on random, 1,000,000 pairs a call"""
    workload = workloads.random(2)
    u, v = np.random.default_rng(7).integers(workload.vertices, size=(2, 1_000_000))
    labels = peers.scipy_labels(workload.vertices, workload.initial)[1]
    with embedded() as client:
        graph = client.create_graph("benchmark")
        driver.load(graph, workload)
        seconds, joined = best_of(3, graph.connected_many, u, v)
    check("connected_many", np.array_equal(joined, labels[u] == labels[v]), True)
    rate = len(u) / seconds
    yield {"pairs/s": rate, "pairs per recompute": rate * expected(workload).seconds}


def text_ids() -> Iterator[Row]:
    """Text ids on random"""
    workload = workloads.random()
    scipy = expected(workload)
    names = np.array(
        [f"account-{number * 7919:011}" for number in range(workload.vertices)], object
    )
    with embedded() as client:
        integers = driver.rate(client, workload, scipy)
        texts = driver.rate(client, workload, scipy, name=lambda ids: names[ids].tolist())
    yield {
        "integer ids, updates/s": integers,
        "text ids, updates/s": texts,
        "cost": integers / texts,
    }


def _with_odd_edge(grid: Workload, side: int = 1000) -> Workload:
    """Every tenth update inserts or deletes a light diagonal, in the middle of the grid."""
    at = np.arange(0, len(grid.delete), 9)
    middle = side * side // 2 + side // 2
    diagonal = middle, middle + side + 1, 0.5
    columns = (
        np.insert(column, at, value) for column, value in zip(grid.updates, diagonal, strict=True)
    )
    delete = np.insert(grid.delete, at, np.arange(len(at)) % 2 == 1)
    return replace(grid, name="grid, odd edge", updates=EdgeList(*columns), delete=delete)


def bipartite() -> Iterator[Row]:
    """Asking the engine for bipartiteness after every update"""
    updates = 50_000
    random, grid = workloads.random(updates), workloads.grid(updates)
    odd_edge_absent = np.arange(updates) // 10 % 2 == 1
    for plain, asked, answers in (
        (random, random, np.zeros(updates, bool)),
        (grid, grid, np.ones(updates, bool)),
        (grid, _with_odd_edge(grid), odd_edge_absent),
    ):
        found: list[bool] = []
        alone, _ = driver.one_by_one(plain, updates)
        asking, _ = driver.one_by_one(
            asked, updates, lambda engine, found=found: found.append(engine.is_bipartite())
        )
        check("is_bipartite", np.array_equal(found, answers), True)
        yield {"workload": asked.name, "cost beside updates alone": asking.sum() / alone.sum()}
