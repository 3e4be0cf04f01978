"""Kruskal's algorithm on the graph less each vertex, for all vertices at once, in O(m log n).

This is FNR, from Das and Loui, "Algorithms for All Single Deletions in a Minimum Spanning Tree,
Simultaneously", with the forest's edges standing in for its stars.

Without a vertex, its tree falls into a piece for each forest edge at it. The spare edges so far
join two of those pieces just when the two edges lie in one *block*, a biconnected component of the
forest and those spares. So one partition of the forest's edges serves every vertex: a spare merges
the blocks along its cycle, and replaces the vertex at which each merge happens. There are under n
merges in all.

A forest edge goes by the place of its lower end. A block's leader is then one of its highest edges,
and the leader's parent is the block's *head*, the vertex that it hangs from.
"""

from typing import NamedTuple

import cython
import numpy as np

from ..kit.arrays import Array, whole, zeros
from ..kit.union_find import UnionFind
from .rooted_forest import RootedForest
from .spares import Spares

_LOOKAHEAD = 16


class Biconnection(NamedTuple):
    places: Array
    rows: Array
    """Lightest first: edge `rows[i]` enters the forest if the vertex at `places[i]` fails."""
    leaders: Array
    """By place: the leader of the block that has the edge above it. A root leads itself."""


def biconnect(forest: RootedForest, spares: Spares) -> Biconnection:
    merger = _Merger(forest, spares)
    with cython.nogil:
        merger.run()
    places, rows = whole(merger.places)[: merger.merges], whole(merger.entering)[: merger.merges]
    return Biconnection(places, rows, merger.blocks.leaders())


class _Merger:
    """Room for one run."""

    def __init__(self, forest: RootedForest, spares: Spares) -> None:
        self.parent, self.size = forest.parent, forest.size
        self.rows, self.earlier, self.later = spares
        self.blocks = UnionFind(len(forest.parent))
        self.places = zeros(len(forest.parent), np.int32)
        self.entering = zeros(len(forest.parent), np.int64)
        self.merges = 0

    def run(self) -> None:
        for spare in range(len(self.rows)):
            if spare + _LOOKAHEAD < len(self.rows):
                self.blocks.expect(self.earlier[spare + _LOOKAHEAD])
                self.blocks.expect(self.later[spare + _LOOKAHEAD])
            earlier, later = self.earlier[spare], self.later[spare]
            block, other = self.blocks.find(later), self.blocks.find(earlier)
            if block == other:
                continue
            if later < earlier + self.size[earlier]:
                self._climb_to(block, earlier, self.rows[spare])
            else:
                self._climb_together(block, other, self.rows[spare])

    def _climb_to(self, block: int, ancestor: int, row: int) -> None:
        """Close a cycle that ends at an ancestor, which the spare touches and cannot replace."""
        while self.parent[block] > ancestor:
            block = self._merge(block, self.blocks.find(self.parent[block]), row)

    def _climb_together(self, block: int, other: int, row: int) -> None:
        """Close a cycle that rises from both ends, always moving the block with the later head."""
        while block != other:
            if self.parent[block] == self.parent[other]:
                self._merge(block, other, row)
                return
            if self.parent[block] < self.parent[other]:
                block, other = other, block
            block = self._merge(block, self.blocks.find(self.parent[block]), row)

    def _merge(self, block: int, other: int, row: int) -> int:
        """Merge a block with another that it meets at its head, and give their leader."""
        self.places[self.merges], self.entering[self.merges] = self.parent[block], row
        self.merges += 1
        return self.blocks.link(block, other)
