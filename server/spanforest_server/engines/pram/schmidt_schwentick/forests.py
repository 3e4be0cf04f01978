"""Spanning forests of many small graphs, as Euler tours (Propositions 3.2 and 3.3).

The reduction to degree 3 has a node n(u, v) for each *end* of an edge, and joins those of a vertex
in a ring. Here all but one edge of each ring are always tree edges. Otherwise a forest of the
reduced graph need not give one of the graph itself, and this way a ring changes with no search.

A tour lists each end once. After x it goes to the next end in x's ring, and if that belongs to a
tree edge, crosses it and lists its mate instead. So just after an end, the tour is at that end's
vertex, and a chunk of K ends meets at most K edges. A vertex with no edge is in no tour.

An update makes O(1) calls to ChunkArrays, and `connected` is O(1) steps of one processor.
"""

import numpy as np

from ...values import Integers
from ..kopelowitz.build import spanning_forest
from ..machine import Operand, Word, maximum, minimum, select
from ..primitives.records import NONE
from ..primitives.space import Columns, Pool, Space
from .chunk_arrays import ChunkArrays
from .rings import Rings


class Forests:
    """Each graph is simple, has up to `edges` edges, and numbers its `vertices` from 0.

    The numbers of edges are shared by all graphs. Edge e has the ends 2e and 2e + 1.
    """

    def __init__(
        self, space: Space, graphs: Columns, vertices: int, edges: int, epsilon: float
    ) -> None:
        self._machine, self._vertices = space.machine, vertices
        self._edges, self._ends = Columns(space), Columns(space)
        self.in_forest = self._edges.column("in forest")
        self.rings = Rings(graphs, self._ends, vertices)
        self.chunks = ChunkArrays(space, graphs, self._ends, self.in_forest, 2 * edges, epsilon)
        self._sequence = self.chunks.master
        self._tours = Pool(space.part("tours"))
        self._first, self._last = self._tours.column("first"), self._tours.column("last")
        self.trees = space.array("trees", 1)
        """How many tours there are, in all graphs together."""

    def reserve(self, edges: int) -> None:
        self._edges.reserve(edges)
        self._ends.reserve(2 * edges)

    def load(self, edges: Integers, graph: Integers, u: Integers, v: Integers) -> Integers:
        """Gives the rows that are in the forests."""
        ends = np.column_stack([2 * edges, 2 * edges + 1]).ravel()
        graph = np.repeat(graph, 2)
        vertex = graph * self._vertices + np.column_stack([u, v]).ravel()
        in_forest = spanning_forest(np.unique(vertex, return_inverse=True)[1])
        self.in_forest.upload(in_forest, edges)

        following = self.rings.load(ends, vertex)[1]
        leader, steps_to_leader = _leaders(following ^ in_forest[following >> 1])
        order = np.lexsort((-steps_to_leader, leader, graph))
        starts = np.diff(leader[order], prepend=NONE) != 0
        self.chunks.load(ends[order], graph[order], np.cumsum(starts) - 1)
        self._tours.load(starts.sum())
        self.trees.upload([starts.sum()])
        self._first.upload(ends[order[starts]])
        self._last.upload(ends[order[np.roll(starts, -1)]])
        return np.flatnonzero(in_forest)

    def holds(self, edge: Word) -> Word:
        return self.rings.key[2 * edge] != NONE

    def is_isolated(self, graph: Operand, vertex: Word) -> Word:
        return self.rings.head[graph * self._vertices + vertex] == NONE

    def connected(self, graph: Operand, u: Word, v: Word) -> Word:
        a, b = (self.rings.head[graph * self._vertices + vertex] for vertex in (u, v))
        if (a == NONE) | (b == NONE):
            return u == v
        return self._sequence.colour(a) == self._sequence.colour(b)

    def insert(self, graph: Word, edge: Word, u: Word, v: Word) -> None:
        with self._machine.phase("Euler tours"):
            if self._add_end(graph, 2 * edge, u) != self._add_end(graph, 2 * edge + 1, v):
                self._link(graph, edge)
            self.chunks.settle(graph)

    def delete(self, graph: Word, edge: Word) -> Word:
        """Gives the edge that takes its place in the forest, or NONE."""
        with self._machine.phase("Euler tours"):
            was_in_forest = self.in_forest[edge]
            severed = self._cut(graph, edge) if was_in_forest else NONE
            self._remove_end(2 * edge)
            self._remove_end(2 * edge + 1)
            replacement = self._machine.given(NONE)
            if was_in_forest and (last := self._last[severed]) != NONE:
                with self._machine.phase("replacement"):
                    replacement = self.chunks.query(graph, 0, self._sequence.place(last) + 1)
                if replacement != NONE:
                    self._link(graph, replacement)
            self.chunks.settle(graph)
            return replacement

    def replacement(self, edge: Word) -> Word:
        """An edge that could replace this tree edge, or NONE. Only the chunks' borders change."""
        with self._machine.phase("replacement"):
            graph = self._sequence.graph(2 * edge)
            a, b = self._split_at(edge)
            found = self.chunks.query(graph, self._sequence.place(a), self._sequence.place(b))
            self.chunks.settle(graph)
            return found

    def _split_at(self, edge: Word) -> tuple[Word, Word]:
        """Gives its ends in their tour's order."""
        sequence, a, b = self._sequence, 2 * edge, 2 * edge + 1
        sequence.split(a)
        sequence.split(b)
        return (a, b) if sequence.place(a) < sequence.place(b) else (b, a)

    def _add_end(self, graph: Word, end: Word, vertex: Word) -> Word:
        """Gives its tour."""
        after = self.rings.add(graph * self._vertices + vertex, end)
        if after == NONE:
            tour = self._begin_tour(end, end)
        else:
            tour = self._sequence.colour(after)
            self._last.write(tour, end, self._last[tour] == after)
        self.chunks.insert(graph, after, end, tour)
        return tour

    def _remove_end(self, end: Word) -> None:
        """Its edge is not in the forest."""
        tour = self._sequence.colour(end)
        is_first, is_last = self._first[tour] == end, self._last[tour] == end
        if is_first & is_last:
            self._end_tour(tour)
        elif is_first:
            self._first[tour] = self._sequence.beside(end, 1)
        elif is_last:
            self._last[tour] = self._sequence.beside(end, -1)
        self._sequence.remove(end)
        self.rings.remove(end)

    def _link(self, graph: Word, edge: Word) -> None:
        """With a and b for its ends, the tours X a Z and Y b W become X b W Y a Z."""
        sequence, a, b = self._sequence, 2 * edge, 2 * edge + 1
        host, guest = sequence.colour(a), sequence.colour(b)
        first, last = self._first[guest], self._last[guest]
        for end in a, b, first, sequence.beside(last, 1):
            if end != NONE:
                sequence.split(end)
        start, stop, target = sequence.place(first), sequence.place(last) + 1, sequence.place(a)
        self.chunks.paint(graph, start, stop, host)
        self.chunks.reorder(graph, start, sequence.place(b), stop)
        middle = select(target < start, start, stop)
        self.chunks.reorder(graph, minimum(target, start), middle, maximum(target, stop))
        self._first.write(host, b, self._first[host] == a)
        self._end_tour(guest)
        self.in_forest[edge] = 1
        for end in a, b:  # it links their chunks no more
            sequence.touch(sequence.owner[end])

    def _cut(self, graph: Word, edge: Word) -> Word:
        """X a Y b Z becomes X b Z and a Y. Gives the tour a Y, which is put before all others."""
        sequence, (a, b) = self._sequence, self._split_at(edge)
        tour, start, stop = sequence.colour(a), sequence.place(a), sequence.place(b)
        severed = self._begin_tour(a, sequence.beside(b, -1))
        self.chunks.paint(graph, start, stop, severed)
        self.chunks.reorder(graph, 0, start, stop)
        self._first.write(tour, b, self._first[tour] == a)
        self.in_forest[edge] = 0
        return severed

    def _begin_tour(self, first: Word, last: Word) -> Word:
        tour = self._tours.take()
        self._first[tour], self._last[tour] = first, last
        self.trees[0] += 1
        return tour

    def _end_tour(self, tour: Word) -> None:
        self._last[tour] = NONE
        self._tours.give(tour)
        self.trees[0] -= 1


def _leaders(successor: Integers) -> tuple[Integers, Integers]:
    """For each element of a permutation, the least on its cycle, and how far ahead that lies."""
    leader, steps, reach = np.arange(len(successor)), np.zeros_like(successor), 1
    while (better := leader[successor] < leader).any():
        steps = np.where(better, steps[successor] + reach, steps)
        leader = np.minimum(leader, leader[successor])
        successor, reach = successor[successor], 2 * reach
    return leader, steps
