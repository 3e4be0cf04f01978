"""The local graphs of one level of the sparsification tree, each with its MSF (Theorem 3.1).

An edge is in at most one graph of a level, so it goes by its own number. Degrees are reduced as by
Frederickson: a vertex is a path through the *ends* of its edges, 2 * edge + side. The path's links
are lighter than any edge, so they are always in the forest, and are never candidates for it.

The graphs are sparse: one of n vertices has at most 2n edges. Each operation takes O(log n) depth
on O(√n) processors. An update is O(1) of them in one graph, and then `settle`.
"""

import numpy as np

from ...values import Integers
from ..machine import Word, select
from ..primitives.records import INFINITY, NONE, Record, less
from ..primitives.space import Columns, Space
from . import build
from .adjacency import Adjacency
from .copies import ACROSS, FORWARD, copy_of
from .topology import TopologyForest
from .tours import Tours

_PATH_LINK = (NONE, -INFINITY, 0)  # as an edge, a weight and an arrival


class Level:
    """`graphs` and `vertices` number those of the level. A graph has at most `size` vertices."""

    def __init__(self, space: Space, graphs: Columns, vertices: Columns, size: int) -> None:
        self._machine = space.machine
        self._last_end = vertices.column("last end", NONE)
        self._edges = Columns(space)
        self.in_forest = self._edges.column("in forest")
        self.vertex = self._edges.column("vertex", width=2)
        self._before = self._edges.column("before", NONE, width=2)
        self._after = self._edges.column("after", NONE, width=2)
        self.tours = Tours(space, graphs, ends=4 * size)
        self.adjacency = Adjacency(space, self._edges, self.tours)
        self.dynamic_tree = TopologyForest(space.machine, f"{space.name}.topology")

    def reserve(self, edges: int) -> None:
        self._edges.reserve(edges)
        self.tours.copies.reserve(6 * edges)
        self.dynamic_tree.extend(2 * edges)

    def load(self, edges: Integers, weight: Integers, graph: Integers, ends: Integers) -> Integers:
        """Load edges, lightest first, each with a row of two vertices. Gives those of the MSFs."""
        vertex, end = ends.ravel(), np.column_stack([2 * edges, 2 * edges + 1]).ravel()
        chosen, (before, after) = build.spanning_forest(vertex), build.paths(vertex)
        forest, linked = edges[chosen], after != NONE
        self.in_forest.upload(1, forest)
        self.vertex.upload(vertex, end)
        self._before.upload(end[linked], end[after[linked]])
        self._after.upload(end[after[linked]], end[linked])
        self._last_end.upload(end[~linked], vertex[~linked])
        self.adjacency.weight.upload(weight, edges)
        self.adjacency.arrival.upload(edges, edges)

        links = np.broadcast_arrays(end[linked], end[after[linked]], *_PATH_LINK)
        tree_edges = 2 * forest, 2 * forest + 1, forest, weight[chosen], forest
        self.dynamic_tree.load(*np.hstack([links, tree_edges]))

        visited, way, sizes = build.euler_tours(before, after, chosen)
        chunk_of_copy, layers = self.tours.load(copy_of(end[visited], way), sizes)
        chunk = np.empty_like(end)
        chunk[visited[way == ACROSS]] = chunk_of_copy[way == ACROSS]
        keys = np.column_stack([weight, edges])
        ids = self.tours.lsds.load(layers, np.repeat(graph, 2), chunk, keys)
        self.adjacency.chunk_id.upload(ids, end)
        return forest

    def connected(self, u: Word, v: Word) -> Word:
        a, b = self._last_end[u], self._last_end[v]
        if (a == NONE) | (b == NONE):
            return u == v
        return self.tours.tour(a) == self.tours.tour(b)

    def heaviest(self, u: Word, v: Word) -> Word:
        a, b = self._last_end[u], self._last_end[v]
        if (a == NONE) | (b == NONE):
            return select(a == NONE, a, b)
        with self._machine.phase("dynamic tree"):
            return self.dynamic_tree.heaviest(a, b)

    def left_out(self, edge: Word, u: Word, v: Word, key: Record) -> Word:
        """What a new edge would leave out of the forest: itself, another, or NONE."""
        rival = self.heaviest(u, v)
        return edge if rival != NONE and less(self._key(rival), key) else rival

    def add(self, edge: Word, u: Word, v: Word, key: Record) -> None:
        """Put an edge in the graph, but not in the forest."""
        self.adjacency.weight[edge], self.adjacency.arrival[edge] = key
        for end, vertex in (2 * edge, u), (2 * edge + 1, v):
            last = self._last_end[vertex]
            self.vertex[end], self._last_end[vertex] = vertex, end
            self._before[end], self._after[end] = last, NONE
            with self._machine.phase("tours"):
                self.tours.add(end, copy_of(last, FORWARD) if last != NONE else None)
            if last != NONE:
                self._after[last] = end
                with self._machine.phase("dynamic tree"):
                    self.dynamic_tree.link(last, end, *self._path_link())

    def remove(self, edge: Word) -> None:
        """Take an edge that is not in the forest out of the graph."""
        for end in 2 * edge, 2 * edge + 1:
            before, after = self._before[end], self._after[end]
            self._after.write(before, after, before != NONE)
            self._before.write(after, before, after != NONE)
            self._last_end.write(self.vertex[end], before, after == NONE)
            with self._machine.phase("tours"):
                self.tours.remove(end)
            with self._machine.phase("dynamic tree"):
                for neighbour in before, after:
                    if neighbour != NONE:
                        self.dynamic_tree.cut(end, neighbour)
                if (before != NONE) & (after != NONE):
                    self.dynamic_tree.link(before, after, *self._path_link())

    def link(self, edge: Word) -> None:
        self.in_forest[edge] = 1
        with self._machine.phase("tours"):
            self.tours.link(edge)
        with self._machine.phase("dynamic tree"):
            self.dynamic_tree.link(2 * edge, 2 * edge + 1, edge, *self._key(edge))

    def cut(self, edge: Word) -> None:
        self.in_forest[edge] = 0
        with self._machine.phase("tours"):
            self.tours.cut(edge)
        with self._machine.phase("dynamic tree"):
            self.dynamic_tree.cut(2 * edge, 2 * edge + 1)

    def replacement(self, graph: Word, u: Word, v: Word) -> Word:
        """The lightest edge between the trees of u and v, which a cut has just parted; or NONE."""
        a, b = self._last_end[u], self._last_end[v]
        if (a == NONE) | (b == NONE):
            return select(a == NONE, a, b)
        with self._machine.phase("tours"):
            self.tours.balance(graph)
        with self._machine.phase("replacement"):
            return self.adjacency.replacement(graph, a, b)

    def settle(self, graph: Word) -> None:
        with self._machine.phase("tours"):
            self.tours.balance(graph)
        with self._machine.phase("CAdj"):
            self.adjacency.update(graph)

    def _key(self, edge: Word) -> Record:
        return self.adjacency.weight[edge], self.adjacency.arrival[edge]

    def _path_link(self) -> Record:
        return tuple(self._machine.given(field) for field in _PATH_LINK)
