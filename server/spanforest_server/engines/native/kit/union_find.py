"""Disjoint sets of the numbers below a bound, each led by its least member.

No item's parent is above it. The caller numbers the items so that the leader is the one it wants:
the oldest vertex, or the highest in a tree. With path halving alone an operation is O(log n)
amortised (Tarjan and van Leeuwen, "Worst-case analysis of set union algorithms").
"""

import cython
import numpy as np

from .arrays import Array, whole

if not cython.compiled:
    from .intrinsics import prefetch

_LOOKAHEAD = 16


class UnionFind:
    def __init__(self, items: int) -> None:
        self.parent = np.arange(items, dtype=np.int32)

    def expect(self, item: int) -> None:
        """Start loading what `find(item)` will read first."""
        prefetch(self.parent[item])

    def find(self, item: int) -> int:
        """The leader of the item's set."""
        parent = self.parent[item]
        while self.parent[parent] != parent:
            self.parent[item] = self.parent[parent]
            item = self.parent[parent]
            parent = self.parent[item]
        return parent

    def link(self, leader: int, other_leader: int) -> int:
        """Join the sets with these leaders, and give the leader of the whole."""
        least = min(leader, other_leader)
        self.parent[max(leader, other_leader)] = least
        return least

    def unite_all(self, items: Array, others: Array) -> None:
        """Join the sets of each pair."""
        with cython.nogil:
            for pair in range(len(items)):
                if pair + _LOOKAHEAD < len(items):
                    self.expect(items[pair + _LOOKAHEAD])
                    self.expect(others[pair + _LOOKAHEAD])
                self.link(self.find(items[pair]), self.find(others[pair]))

    def leaders(self) -> Array:
        """The leader of every item, in O(n). The array is valid until the next change."""
        with cython.nogil:
            for item in range(len(self.parent)):
                self.parent[item] = self.parent[self.parent[item]]
        return whole(self.parent)
