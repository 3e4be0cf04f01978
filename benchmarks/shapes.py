"""Shapes and orders of update that are chosen to hurt, each on 200,000 vertices."""

import heapq
from collections.abc import Callable
from typing import Literal, NamedTuple, get_args

import numpy as np

from .workloads import (
    EdgeList,
    Ints,
    Workload,
    alternating,
    grid_edges,
    random_edges,
    simple,
    weighted,
)

VERTICES = 200_000
_ALL = np.arange(VERTICES)
Rng = np.random.Generator


class Shape(NamedTuple):
    """Random deletes fall on `skeleton` alone."""

    skeleton: EdgeList
    rest: EdgeList | None = None


def _heavy(edges: EdgeList) -> EdgeList:
    return edges._replace(weight=edges.weight + 1)


def _path(rng: Rng) -> EdgeList:
    return weighted(rng, _ALL[:-1], _ALL[1:])


def _clusters(rng: Rng, count: int, degree: int) -> EdgeList:
    size = VERTICES // count
    u = np.repeat(_ALL, degree // 2)
    return weighted(rng, u, u // size * size + rng.integers(size, size=len(u)))


def _joined(rng: Rng, count: int, degree: int, joins: int) -> Shape:
    """Clusters in a ring, each joined to the next by heavier edges."""
    size = VERTICES // count
    cluster = np.repeat(np.arange(count), joins)
    u, v = rng.integers(size, size=(2, len(cluster)))
    between = weighted(rng, cluster * size + u, (cluster + 1) % count * size + v)
    return Shape(_heavy(between), _clusters(rng, count, degree))


def _hubs(rng: Rng, hubs: int, each: int) -> EdgeList:
    leaves = np.repeat(_ALL[hubs:], each)
    return weighted(rng, rng.integers(hubs, size=len(leaves)), leaves)


def _chords(rng: Rng, count: int) -> EdgeList:
    return _heavy(random_edges(rng, VERTICES, count))


SHAPES: dict[str, Callable[[Rng], Shape]] = {
    "random": lambda rng: Shape(random_edges(rng, VERTICES, 4 * VERTICES)),
    "sparse random": lambda rng: Shape(random_edges(rng, VERTICES, VERTICES * 6 // 10)),
    "grid": lambda rng: Shape(grid_edges(rng, 400, 500)),
    "ladder": lambda rng: Shape(grid_edges(rng, 2, VERTICES // 2)),
    "path": lambda rng: Shape(_path(rng)),
    "path, few chords": lambda rng: Shape(_path(rng), _chords(rng, VERTICES // 10)),
    "path, many chords": lambda rng: Shape(_path(rng), _chords(rng, 3 * VERTICES)),
    "binary tree, chords": lambda rng: Shape(
        weighted(rng, _ALL[1:], (_ALL[1:] - 1) // 2), _chords(rng, VERTICES)
    ),
    "star": lambda rng: Shape(_hubs(rng, 1, 1)),
    "star, chords": lambda rng: Shape(_hubs(rng, 1, 1), _chords(rng, VERTICES)),
    "ten hubs": lambda rng: Shape(_hubs(rng, 10, 3)),
    "2 clusters, thin joins": lambda rng: _joined(rng, 2, 8, 2),
    "2 clusters, thick joins": lambda rng: _joined(rng, 2, 8, 50_000),
    "200 clusters, thin joins": lambda rng: _joined(rng, 200, 16, 2),
    "small components": lambda rng: Shape(_clusters(rng, VERTICES // 5, 4)),
}

Order = Literal[
    "random", "equal, oldest first", "rising, oldest first", "falling", "lightest first"
]
ORDERS: tuple[Order, ...] = get_args(Order)


def _lightest_first(weights: list[float], returning: list[float]) -> Ints:
    heap = sorted((weight, row) for row, weight in enumerate(weights))
    rows = []
    for weight in returning:
        rows.append(heap[0][1])
        heapq.heapreplace(heap, (weight, rows[-1]))
    return np.array(rows)


def shaped(shape: str, order: Order, updates: int) -> Workload:
    """An edge of the skeleton leaves, and returns as the newest with a weight set by `order`."""
    rng, steps = np.random.default_rng(6), updates // 2
    skeleton, rest = SHAPES[shape](rng)
    skeleton = simple(skeleton)
    size = len(skeleton.u)
    skeleton = skeleton.rows(rng.permutation(size))
    edges = simple(skeleton.plus(rest)) if rest else skeleton
    rows = rng.integers(size, size=steps)
    returning = np.floor(skeleton.weight[0]) + rng.random(steps)
    match order:
        case "equal, oldest first":
            edges = edges._replace(weight=np.ones(len(edges.u)))
            rows, returning = np.arange(steps) % size, np.ones(steps)
        case "rising, oldest first":
            edges = edges._replace(weight=1.0 + np.arange(len(edges.u)))
            rows, returning = np.arange(steps) % size, 1.0 + len(edges.u) + np.arange(steps)
        case "falling":
            returning = np.linspace(1, 0.5, steps)
        case "lightest first":
            rows = _lightest_first(skeleton.weight.tolist(), returning.tolist())
    leaving = edges.rows(rows)
    return alternating(
        f"{shape}; {order}", VERTICES, edges, leaving, leaving._replace(weight=returning)
    )
