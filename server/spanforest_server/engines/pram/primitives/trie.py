"""Counted tries: the sparsification tree, and the vertex-copy pointers (section 5.1).

A node exists while some edge's path goes through it, so space is O(m log n). Leaves have height 0.
Each height numbers its nodes by itself, so that a level can keep columns of its own for them. A
path is a list of nodes by height. A walk is O(height) steps of one processor.
"""

from collections.abc import Sequence

import numpy as np

from ...values import Integers
from ..machine import Word
from .records import NONE
from .space import Pool, Space


class Trie:
    """The roots always exist. Of a path's `digits`, the one at h picks its node of height h."""

    def __init__(self, space: Space, roots: int, height: int, fan_out: int) -> None:
        self._fan_out = fan_out
        self.nodes = [Pool(space.part(str(h))) for h in range(height + 1)]
        self.nodes[height].reserve(roots)
        self.parent = [pool.column("parent") for pool in self.nodes[:-1]]
        self._paths = [pool.column("paths") for pool in self.nodes[:-1]]
        self._child = [pool.column("child", NONE, fan_out) for pool in self.nodes[1:]]

    def load(self, roots: Integers, digits: Sequence[Integers]) -> list[Integers]:
        """Enter many paths."""
        paths = [roots]
        for h, digit in reversed(list(enumerate(digits))):
            cells, nodes, counts = np.unique(
                paths[-1] * self._fan_out + digit, return_inverse=True, return_counts=True
            )
            self.nodes[h].load(len(cells))
            self._child[h].upload(np.arange(len(cells)), cells)
            self.parent[h].upload(cells // self._fan_out)
            self._paths[h].upload(counts)
            paths.append(nodes)
        return paths[::-1]

    def count(self, root: Word, digits: Sequence[Word], change: int) -> list[Word]:
        """Enter a path (1) or take it out (-1), and give its nodes.

        Nodes that go keep their columns until a path is next entered.
        """
        path = [root]
        for h, digit in reversed(list(enumerate(digits))):
            cell = path[-1] * self._fan_out + digit
            node = self._child[h][cell]
            if node == NONE:
                self._child[h][cell] = node = self.nodes[h].take()
                self.parent[h][node] = path[-1]
            self._paths[h][node] = paths = self._paths[h][node] + change
            if paths == 0:
                self._child[h][cell] = NONE
                self.nodes[h].give(node)
            path.append(node)
        return path[::-1]
