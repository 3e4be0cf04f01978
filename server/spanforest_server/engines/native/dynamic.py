"""The native engine for dynamic graphs: the contract, on top of the compiled forest."""

import numpy as np

from ..contract import Applied, Edge, EdgeColumns, Floats, Integers, Mask, Replacement, Vertices
from .forest.dynamic_forest import DynamicForest
from .kit.arrays import Array, whole

_QUICK_ROWS = 8


class NativeDynamic:
    """`chunk_size` fixes the most tokens in a chunk, which otherwise follows the graph's size."""

    def __init__(self, *, chunk_size: int | None = None) -> None:
        self._forest = DynamicForest(chunk_size)
        self._vertex_count = 0

    def vertex_count(self) -> int:
        return self._vertex_count

    def edge_count(self) -> int:
        return self._forest.edges.count

    def component_count(self) -> int:
        return self._vertex_count - self._forest.forest_size

    def memory_bytes(self) -> int:
        return self._forest.memory_bytes()

    def connected(self, u: Vertices, v: Vertices) -> Mask:
        return self._forest.connected(u, v)

    def is_bipartite(self) -> bool:
        return self._forest.tours.odd_edges == 0

    def has_cycle(self) -> bool:
        return self.edge_count() > self._forest.forest_size

    def msf_weight(self) -> float:
        return self._forest.weight.value()

    def bottleneck(self, u: int, v: int) -> Edge | None:
        return self._edge(self._forest.heaviest_between(u, v))

    def replacement(self, u: int, v: int) -> Replacement:
        heaviest = self._forest.heaviest_between(u, v)
        failing = self._edge(heaviest)
        if failing is None or {failing.u, failing.v} != {u, v}:
            return Replacement("not_in_forest")
        edge = self._edge(self._forest.replacement_of(heaviest))
        return Replacement("bridge" if edge is None else "replaced", edge)

    def forest(self) -> EdgeColumns:
        held = whole(self._forest.paths.nodes)["edge"]
        return self._columns(held[held >= 0])

    def edges(self) -> EdgeColumns:
        return self._columns(np.flatnonzero(self._states()["arrival"] >= 0))

    def answers_quickly(self, *, about_forest: bool) -> bool:
        return True

    def contains(self, u: Vertices, v: Vertices, key: Integers) -> Mask:
        return self._forest.contains(u, v, key)

    def apply(
        self, fresh: Vertices, u: Vertices, v: Vertices, weight: Floats, key: Integers, delete: Mask
    ) -> Applied:
        vertex_bound = int(fresh[fresh.argmax()]) + 1 if len(fresh) else 0
        counts = self._forest.apply(vertex_bound, u, v, weight, key, delete.view(np.uint8))
        self._vertex_count += len(fresh)
        return Applied(*counts)

    def remove_vertices(self, vertices: Vertices) -> int:
        doomed = self._columns(np.unique(self._forest.incident(vertices)))
        # Heaviest first, so that no doomed edge is ever chosen as a replacement.
        order = np.argsort(doomed.weight, kind="stable")[::-1]
        u, v, key = doomed.u[order], doomed.v[order], doomed.key[order]
        self._forest.apply(0, u, v, doomed.weight, key, np.ones(len(order), np.uint8))
        self._vertex_count -= len(vertices)
        return len(order)

    def applies_quickly(self, rows: int) -> bool:
        vertex_bound = self._forest.vertex_bound + 2 * rows
        return rows <= _QUICK_ROWS and self._forest.has_room(vertex_bound, rows)

    def _states(self) -> Array:
        return whole(self._forest.edges.states)[: self._forest.edges.used]

    def _edge(self, edge: int) -> Edge | None:
        if edge < 0:
            return None
        ends, key = whole(self._forest.edges.names)[edge].item()
        return Edge(int(ends[0]), int(ends[1]), float(self._states()["weight"][edge]), key)

    def _columns(self, edges: Array) -> EdgeColumns:
        states, names = self._states(), whole(self._forest.edges.names)
        edges = edges[np.argsort(states["arrival"][edges])]
        u, v = names["ends"][edges, 0], names["ends"][edges, 1]
        return EdgeColumns(u, v, states["weight"][edges], names["key"][edges])
