"""A snapshot's spanning forest, rooted and numbered in preorder, in O(n).

A vertex's number in that order is its *place*. The subtree at place p is the places from p up to
p + size[p], so of two places the later is never an ancestor of the earlier.

The trees are rooted by plucking leaves, which needs no adjacency lists and no stack: a vertex
keeps the XOR of its remaining neighbours, and once it is a leaf that is its parent.
"""

from typing import NamedTuple

import cython
import numpy as np

from ..kit.arrays import Array, record, whole, zeros
from .snapshot import Snapshot

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch

_LOOKAHEAD = 16
_NODE = record(degree=np.int32, neighbours=np.int32, rows=np.int32, size=np.int32)


class RootedForest(NamedTuple):
    """Columns of int32. The first is indexed by vertex number and the rest by place."""

    place: Array
    parent: Array
    """The parent's place; -1 at a root."""
    row: Array
    """The edge to the parent; -1 at a root."""
    size: Array
    """The number of vertices in the subtree."""

    def tree_sizes(self) -> Array:
        """By place: the number of vertices in the whole tree."""
        sizes = self.size[self.parent == NONE]
        return np.repeat(sizes, sizes)


def rooted_forest(snapshot: Snapshot) -> RootedForest:
    rooting = _Rooting(snapshot)
    with cython.nogil:
        rooting.gather_edges()
        rooting.pluck_leaves()
        rooting.assign_places()
    return RootedForest(
        whole(rooting.place), whole(rooting.parent), whole(rooting.row), whole(rooting.size)
    )


class _Rooting:
    """Room for one run."""

    def __init__(self, snapshot: Snapshot) -> None:
        rows, count = np.flatnonzero(snapshot.in_forest), len(snapshot.vertices)
        self.vertices = snapshot.vertices
        self.rows, self.u, self.v = rows.astype(np.int32), snapshot.u[rows], snapshot.v[rows]
        self.nodes = zeros(snapshot.vertex_bound, _NODE)
        self.queue = zeros(count, np.int32)  # children come before their parents
        self.place = zeros(snapshot.vertex_bound, np.int32)
        self.parent = zeros(count, np.int32)
        self.row = zeros(count, np.int32)
        self.size = zeros(count, np.int32)

    def gather_edges(self) -> None:
        for edge in range(len(self.rows)):
            self._toggle(self.u[edge], self.v[edge], self.rows[edge], 1)
            self._toggle(self.v[edge], self.u[edge], self.rows[edge], 1)

    def _toggle(self, vertex: int, neighbour: int, row: int, change: int) -> None:
        self.nodes[vertex].degree += change
        self.nodes[vertex].neighbours ^= neighbour
        self.nodes[vertex].rows ^= row

    def pluck_leaves(self) -> None:
        """Leave each vertex only the edge to its parent, and in `place` its offset from that."""
        queued = 0
        for position in range(len(self.vertices)):
            vertex = self.vertices[position]
            self.nodes[vertex].size = 1
            if self.nodes[vertex].degree <= 1:
                self.queue[queued] = vertex
                queued += 1
        for position in range(len(self.vertices)):
            if position + _LOOKAHEAD < queued:
                prefetch(self.nodes[self.queue[position + _LOOKAHEAD]])
                prefetch(self.nodes[self.nodes[self.queue[position + _LOOKAHEAD // 2]].neighbours])
            vertex = self.queue[position]
            leaf = self.nodes[vertex]
            if leaf.degree:
                parent = leaf.neighbours
                self.place[vertex] = self.nodes[parent].size
                self.nodes[parent].size += leaf.size
                self._toggle(parent, vertex, leaf.rows, -1)
                if self.nodes[parent].degree == 1:
                    self.queue[queued] = parent
                    queued += 1

    def assign_places(self) -> None:
        taken = 0
        for position in range(len(self.vertices) - 1, -1, -1):
            vertex = self.queue[position]
            node = self.nodes[vertex]
            if node.degree:
                parent, row = self.place[node.neighbours], node.rows
                place = parent + self.place[vertex]
            else:
                parent, row = NONE, NONE
                place = taken
                taken += node.size
            self.place[vertex] = place
            self.parent[place], self.row[place], self.size[place] = parent, row, node.size
