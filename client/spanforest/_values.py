"""The plain values that calls take and give."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spanforest._scalars import Duration, Integer

GraphKind: TypeAlias = Literal["dynamic", "window", "counted_window", "timed_window"]
ReplacementStatus: TypeAlias = Literal["replaced", "bridge", "not_in_forest"]

_EDGES_IN_REPR = 5


@dataclass(frozen=True, slots=True)
class Window:
    """Makes a graph a stream, whose edges leave only by expiry.

    With no bound, the first write decides: the window is timed if that carries a time, and
    counted if not.

    Attributes:
        max_edges: Hold only this many of the latest arrivals.
        max_age: Hold the edges with `time > now - max_age`, where `now` is the latest time seen.
        max_jump: Refuse a time more than this far past `now`.
    """

    max_edges: Integer | None = None
    max_age: Duration | None = None
    max_jump: Duration | None = None


@dataclass(frozen=True, slots=True)
class GraphInfo:
    """A graph's settings, and its size after its last finished write.

    Attributes:
        kind: "window" is a window with no bound, before the write that decides its kind.
        id_type: `int` or `str`, or None until a write names a vertex.
    """

    name: str
    kind: GraphKind
    id_type: type[int] | type[str] | None
    window: Window | None
    engine: str
    capacity: int | None
    revision: int
    vertices: int
    edges: int


@dataclass(frozen=True, slots=True)
class Cost:
    """What an operation cost on a simulated PRAM.

    Attributes:
        depth: Lockstep steps.
        work: Active processors, summed over the steps.
        processors: The most processors active in one step.
    """

    depth: int
    work: int
    processors: int


@dataclass(frozen=True, slots=True)
class Change:
    """What a write did.

    Attributes:
        revision: The revision that it took.
        inserted: Edges created.
        updated: Inserts that gave an existing edge another weight.
        deleted: Edges deleted, by name or with their vertex.
        expired: Edges that left a window, including any that this write inserted.
        dropped: Rows that came too late for a timed window.
        missing: Rows that `missing_ok` passed over.
        vertices_added: Vertices that exist now and did not before.
        vertices_removed: Vertices that existed before and do not now.
        components: The number of components after the write.
        cost: None on the native engine.
    """

    revision: int
    inserted: int
    updated: int
    deleted: int
    expired: int
    dropped: int
    missing: int
    vertices_added: int
    vertices_removed: int
    components: int
    cost: Cost | None


@dataclass(frozen=True, slots=True)
class Stats:
    """A graph's size at one revision, and the bytes that the server has set aside for it."""

    revision: int
    vertices: int
    edges: int
    components: int
    memory_bytes: int


class Edge(NamedTuple):
    """An undirected edge. `key` tells parallel edges of a dynamic graph apart."""

    u: int | str
    v: int | str
    weight: float
    key: int = 0


@dataclass(frozen=True, slots=True)
class Replacement:
    """What would happen if the forest edge between two vertices failed.

    Attributes:
        status: "replaced" if `edge` would take its place, "bridge" if its component would fall
            in two, and "not_in_forest" if no forest edge joins the two vertices.
        edge: None unless the status is "replaced".
        revision: The revision that the answer holds for.
    """

    status: ReplacementStatus
    edge: Edge | None
    revision: int


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Edges:
    """Edges in columns, in order of arrival. Iterating gives each as an `Edge`.

    Attributes:
        u, v: int64 arrays, or for text ids, object arrays of `str`. NumPy's own string types
            mishandle NUL characters.
        time: Seconds since the epoch. None unless the graph is a timed window.
        revision: The revision that the edges belong to.
    """

    u: NDArray[Any]
    v: NDArray[Any]
    weight: NDArray[np.float64]
    key: NDArray[np.int64]
    time: NDArray[np.float64] | None
    revision: int

    def __len__(self) -> int:
        return len(self.u)

    def __iter__(self) -> Iterator[Edge]:
        return self._first(len(self))

    def __repr__(self) -> str:
        lines = [f"<Edges: {len(self):,} at revision {self.revision}"]
        lines += map(repr, self._first(_EDGES_IN_REPR))
        if len(self) > _EDGES_IN_REPR:
            lines.append("...")
        return "\n  ".join(lines) + ">"

    def _first(self, count: int) -> Iterator[Edge]:
        columns = (self.u, self.v, self.weight, self.key)
        return map(Edge, *(column[:count].tolist() for column in columns))
