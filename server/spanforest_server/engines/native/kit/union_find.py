"""Disjoint sets, by size with path halving: nearly O(1) amortised an operation."""

import numpy as np


class UnionFind:
    def __init__(self, items: int) -> None:
        self.parent = np.full(items, -1, np.int32)  # at a root, minus the size of its set

    def find(self, item: int) -> int:
        while self.parent[item] >= 0:
            parent = self.parent[item]
            if self.parent[parent] < 0:
                return parent
            self.parent[item] = self.parent[parent]
            item = self.parent[parent]
        return item

    def size(self, item: int) -> int:
        return -self.parent[self.find(item)]

    def unite(self, item: int, other: int) -> bool:
        """Join their sets; false if they were one already."""
        root, other_root = self.find(item), self.find(other)
        if root == other_root:
            return False
        if self.parent[root] > self.parent[other_root]:
            root, other_root = other_root, root
        self.parent[root] += self.parent[other_root]
        self.parent[other_root] = root
        return True
