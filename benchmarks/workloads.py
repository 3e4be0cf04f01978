"""The named workloads. Each is seeded, so every run and every peer sees the same one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


class EdgeList(NamedTuple):
    u: Ints
    v: Ints
    weight: Floats

    def rows(self, which: slice | Ints) -> Self:
        return type(self)(self.u[which], self.v[which], self.weight[which])

    def plus(self, other: "EdgeList") -> Self:
        return type(self)(*map(np.concatenate, zip(self, other, strict=True)))


@dataclass(frozen=True)
class Workload:
    """A simple graph on the vertices below `vertices`, and updates to it."""

    name: str
    vertices: int
    initial: EdgeList
    updates: EdgeList
    delete: NDArray[np.bool_]

    def batches(self, size: int) -> Iterator[tuple[Ints, Ints, Floats, NDArray[np.bool_]]]:
        for start in range(0, len(self.delete), size):
            rows = slice(start, start + size)
            yield *self.updates.rows(rows), self.delete[rows]

    def part(self, index: int, parts: int) -> Self:
        """With only one of `parts` equal runs of the updates."""
        size = len(self.delete) // parts
        rows = slice(index * size, (index + 1) * size)
        return replace(self, updates=self.updates.rows(rows), delete=self.delete[rows])

    def after(self, updates: int | None = None) -> EdgeList:
        """The graph after this many updates: the last row about each pair decides."""
        rows = self.initial.plus(self.updates.rows(slice(updates)))
        deleted = np.concatenate([np.zeros(len(self.initial.u), bool), self.delete[:updates]])
        pairs = pair_codes(rows.u, rows.v)[::-1]
        last = len(pairs) - 1 - np.unique(pairs, return_index=True)[1]
        return rows.rows(np.sort(last[~deleted[last]]))

    def write(self, path: Path) -> None:
        """A line `vertices edges updates`, the edges as `u v w`, then `+ u v w` or `- u v w`."""
        with path.open("w") as file:
            print(self.vertices, len(self.initial.u), len(self.delete), file=file)
            for u, v, weight in zip(*map(np.ndarray.tolist, self.initial), strict=True):
                file.write(f"{u} {v} {weight!r}\n")
            columns = map(np.ndarray.tolist, (*self.updates, self.delete))
            for u, v, weight, delete in zip(*columns, strict=True):
                file.write(f"{'-' if delete else '+'} {u} {v} {weight!r}\n")


def pair_codes(u: Ints, v: Ints) -> Ints:
    return np.minimum(u, v) << 32 | np.maximum(u, v)


def weighted(rng: np.random.Generator, u: Ints, v: Ints) -> EdgeList:
    return EdgeList(u, v, 1 + rng.random(len(u)))  # SciPy takes a weight of 0 for no edge


def simple(edges: EdgeList) -> EdgeList:
    """Without self-loops, and with only the first edge of each pair."""
    first = np.sort(np.unique(pair_codes(edges.u, edges.v), return_index=True)[1])
    return edges.rows(first[edges.u[first] != edges.v[first]])


def random_edges(rng: np.random.Generator, vertices: int, count: int) -> EdgeList:
    u, v = rng.integers(vertices, size=(2, count + count // 20 + 100))
    return simple(weighted(rng, u, v)).rows(slice(count))


def grid_edges(rng: np.random.Generator, rows: int, columns: int) -> EdgeList:
    at = np.arange(rows * columns).reshape(rows, columns)
    u = np.concatenate([at[:, :-1].ravel(), at[:-1].ravel()])
    v = np.concatenate([at[:, 1:].ravel(), at[1:].ravel()])
    return weighted(rng, u, v).rows(rng.permutation(len(u)))


def alternating(
    name: str, vertices: int, initial: EdgeList, leaving: EdgeList, coming: EdgeList
) -> Workload:
    """Delete an edge of `leaving`, insert one of `coming`, and so on."""
    updates = EdgeList(
        *(np.column_stack(pair).ravel() for pair in zip(leaving, coming, strict=True))
    )
    return Workload(name, vertices, initial, updates, np.arange(len(updates.u)) % 2 == 0)


def _exchanges(rng: np.random.Generator, live: range, steps: int, first_new: int) -> Ints:
    """Which rows leave, when each is a random live one and rows from `first_new` replace them."""
    replaced: dict[int, int] = {}
    leaving = []
    for step, slot in enumerate(rng.integers(live.start, live.stop, steps).tolist()):
        leaving.append(replaced.get(slot, slot))
        replaced[slot] = first_new + step
    return np.array(leaving)


def random(updates: int = 400_000, vertices: int = 1_000_000) -> Workload:
    rng, size, steps = np.random.default_rng(1), 4 * vertices, updates // 2
    edges = random_edges(rng, vertices, size + steps)
    leaving = edges.rows(_exchanges(rng, range(size), steps, size))
    return alternating(
        "random", vertices, edges.rows(slice(size)), leaving, edges.rows(slice(size, None))
    )


def grid(updates: int = 200_000, side: int = 1000) -> Workload:
    rng, steps = np.random.default_rng(2), updates // 2
    edges = grid_edges(rng, side, side)
    size = len(edges.u) * 9 // 10
    order = list(range(len(edges.u)))  # the present edges, then the missing ones
    leaving, coming = [], []
    draws = rng.integers(size, size=steps).tolist(), rng.integers(size, len(order), steps).tolist()
    for present, missing in zip(*draws, strict=True):
        leaving.append(order[present])
        coming.append(order[missing])
        order[present], order[missing] = order[missing], order[present]
    returning = weighted(rng, edges.u[coming], edges.v[coming])
    return alternating(
        "grid", side * side, edges.rows(slice(size)), edges.rows(np.array(leaving)), returning
    )


def ring(updates: int = 100_000, vertices: int = 100_000) -> Workload:
    rng = np.random.default_rng(3)
    edges = weighted(rng, np.arange(vertices), np.roll(np.arange(vertices), -1))
    leaving = edges.rows(rng.integers(vertices, size=updates // 2))
    return alternating("ring", vertices, edges, leaving, weighted(rng, leaving.u, leaving.v))


def barbell(updates: int = 20_000, half: int = 500_000) -> Workload:
    rng, steps = np.random.default_rng(4), updates // 2
    left, right = random_edges(rng, half, 4 * half), random_edges(rng, half, 4 * half)
    joins = random_edges(rng, half, 3 + steps)
    joins = joins._replace(v=joins.v + half)
    initial = left.plus(EdgeList(right.u + half, right.v + half, right.weight))
    leaving = joins.rows(_exchanges(rng, range(3), steps, 3))
    initial = initial.plus(joins.rows(slice(3)))
    return alternating("barbell", 2 * half, initial, leaving, joins.rows(slice(3, None)))


DYNAMIC: dict[str, Callable[[], Workload]] = {
    make.__name__: make for make in (random, grid, ring, barbell)
}

STREAM_WINDOW = 2_000_000


def stream(edges: int = 5_000_000, vertices: int = 1_000_000) -> Workload:
    """Inserts only, to go through a counted window of `STREAM_WINDOW` edges."""
    inserts = random_edges(np.random.default_rng(5), vertices, edges)
    return Workload("stream", vertices, inserts.rows(slice(0)), inserts, np.zeros(edges, bool))
