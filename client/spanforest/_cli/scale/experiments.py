"""The measurements. Every figure is a count that the server reports."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import log2, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanforest._blocking import Client, Graph
from spanforest._cli.output import Failure
from spanforest._cli.scale.inputs import DENSITIES, Columns, random_graph, ruler
from spanforest._pram import Algorithm
from spanforest._values.edges import Edges
from spanforest._values.graphs import Sketch, Window
from spanforest._values.writes import Change

_NAME = "measured"


class Plan(NamedTuple):
    sizes: Sequence[int]
    rounds: int
    """Of updates. Each inserts and deletes a light edge, then deletes and inserts a forest edge."""


class Point(NamedTuple):
    """One count, and the value there of the bound that it should follow, up to a constant."""

    chart: str
    series: str
    variable: str
    at: int
    counted: float
    bound: str
    bound_value: float


_BOUNDS: dict[str, Callable[[int], float]] = {
    "1": lambda n: 1,
    "lg n": log2,
    "lg² n": lambda n: log2(n) ** 2,
    "√n lg n": lambda n: sqrt(n) * log2(n),
    "n^(1/2 + 1/4)": lambda n: n**0.75,
}


def _point(chart: str, series: str, n: int, count: int, bound: str) -> Point:
    return Point(chart, series, "n", n, count, bound, _BOUNDS[bound](n))


def _fresh(client: Client, **settings: object) -> Graph:
    client.drop_graph(_NAME, missing_ok=True)
    return client.create_graph(_NAME, **settings)  # type: ignore[arg-type]


def _updates(engine: str, depth: str, work: str, client: Client, plan: Plan) -> Iterator[Point]:
    """The worst of some updates that reach every level of the sparsification tree."""
    for density in DENSITIES:
        for n in plan.sizes:
            graph, edges = _fresh(client, engine=engine, capacity=n), random_graph(n, density)
            weighted = engine == "pram-erew"
            graph.insert_many(edges.u, edges.v, edges.weight if weighted else None)
            rng, forest = np.random.default_rng(n), graph.forest()
            changes: list[Change] = []
            for row in rng.choice(len(forest), plan.rounds).tolist():
                u, v = rng.choice(n, 2, replace=False).tolist()
                changes += (
                    graph.insert(u, v, 0.5 if weighted else 1, key=1),
                    graph.delete(u, v, key=1),
                )
                old = forest[row]
                changes += graph.delete(old.u, old.v), graph.insert(old.u, old.v, old.weight)
            costs = [change.cost for change in changes if change.cost]
            yield _point(
                f"{engine}: depth of an update", density, n, max(c.depth for c in costs), depth
            )
            yield _point(
                f"{engine}: work of an update", density, n, max(c.work for c in costs), work
            )


def _static(
    chart: str, bounds: dict[Algorithm, str], client: Client, plan: Plan
) -> Iterator[Point]:
    for density in DENSITIES:
        for n in plan.sizes:
            graph, edges = _fresh(client), ruler(n, density, fan="fnrp" in bounds)
            graph.insert_many(*edges, key=np.arange(len(edges.u)))
            for algorithm, bound in bounds.items():
                depth = graph.run_algorithm(algorithm).cost.depth
                yield _point(chart, f"{algorithm}, {density}", n, depth, bound)


def _batch_sizes(n: int) -> list[int]:
    return sorted({min(4**power, n) for power in range(n.bit_length())})


def _batches(client: Client, plan: Plan) -> Iterator[Point]:
    n, rng = plan.sizes[-1], np.random.default_rng(0)
    graph = _fresh(client, window=Window(sketch=Sketch()), engine="pram-crcw-arbitrary", capacity=n)
    graph.insert_many(*random_graph(n, "sparse"))
    for size in _batch_sizes(n):
        changes = [
            graph.insert_many(*rng.integers(n, size=(2, size))) for _ in range(max(3, 64 // size))
        ]
        costs = [change.cost for change in changes if change.cost]
        work, depth = np.mean([c.work for c in costs]) / size, max(c.depth for c in costs)
        series = f"n = {n:,}", "batch", size
        yield Point(
            "window: work an edge", *series, float(work), "lg(1 + n/batch)", log2(1 + n / size)
        )
        yield Point("window: depth of a batch", *series, depth, "lg² n", log2(n) ** 2)


def _heaviest_between(
    edges: Columns | Edges, n: int, marked: NDArray[np.int64]
) -> NDArray[np.float64]:
    """By brute force: raise the threshold edge by edge, and note when each pair is first joined."""
    group, heaviest = np.arange(n), np.zeros((len(marked), len(marked)))
    for row in np.argsort(edges.weight):
        first, second = group[edges.u[row]], group[edges.v[row]]
        if first != second:
            heaviest[np.ix_(group[marked] == first, group[marked] == second)] = edges.weight[row]
            group[group == second] = first
    return np.maximum(heaviest, heaviest.T)


def _path_trees(client: Client, plan: Plan) -> Iterator[Point]:
    n, graph = plan.sizes[-1], _fresh(client)
    edges = random_graph(n, "sparse")
    graph.add_vertices(range(n))
    graph.insert_many(*edges)
    for size in _batch_sizes(n)[1:]:
        marked = np.random.default_rng(size).choice(n, size, replace=False)
        tree = graph.run_algorithm("compressed-path-tree", marked=marked).result
        assert isinstance(tree, Edges)
        if not np.array_equal(
            _heaviest_between(tree, n, marked), _heaviest_between(edges, n, marked)
        ):
            raise Failure(f"the compressed path tree of {size} vertices has a wrong heaviest edge")
        vertices = len(np.union1d(marked, np.concatenate([tree.u, tree.v])))
        chart = "compressed path tree: vertices"
        yield Point(chart, f"n = {n:,}", "marked", size, vertices, "marked", size)


EXPERIMENTS: dict[str, Callable[[Client, Plan], Iterator[Point]]] = {
    "erew": partial(_updates, "pram-erew", "lg n", "√n lg n"),
    "forests": partial(
        _static, "static forest: depth", {"chong-han-lam": "lg n", "boruvka": "lg² n"}
    ),
    "replacements": partial(_static, "all replacements: depth", {"ferp": "lg n", "fnrp": "lg² n"}),
    "crcw-common": partial(_updates, "pram-crcw-common", "1", "n^(1/2 + 1/4)"),
    "crcw-arbitrary": partial(_updates, "pram-crcw-arbitrary", "1", "n^(1/2 + 1/4)"),
    "batches": _batches,
    "path-trees": _path_trees,
}
