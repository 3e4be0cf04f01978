"""Lowest common ancestors, on CREW: O(log n) depth with n processors, then O(1) for each query.

Of the vertices that follow u in preorder, up to v, the last of least level is a child of their
lowest common ancestor, and v is in its subtree. A table of such minima, for every run whose length
is a power of two, stands in for Schieber and Vishkin, at O(n log n) work and cells.
"""

from ..machine import Lanes, Machine, bit_length, maximum, minimum, select
from .euler_tours import RootedForest


class Ancestors:
    def __init__(self, machine: Machine, forest: RootedForest) -> None:
        self._forest = forest
        self._vertices = n = len(forest.root)
        self._in_preorder = machine.array("in preorder", n)
        self._minima = machine.array("level minima", n * n.bit_length())  # of level·n - preorder
        me = machine.processors(n)
        self._in_preorder[forest.preorder[me]] = me
        least = forest.level[self._in_preorder[me]] * n - me
        for row in range(n.bit_length()):
            self._minima[row * n + me] = least
            ahead = me + (1 << row)
            least = minimum(least, self._minima.read(row * n + ahead, ahead < n, least))

    def lowest_common(self, u: Lanes, v: Lanes) -> Lanes:
        """For vertices of one tree."""
        first, second = self._forest.preorder[u], self._forest.preorder[v]
        child = self._highest(minimum(first, second), maximum(first, second))
        return select(u == v, u, self._forest.parent[child])

    def child_toward(self, ancestor: Lanes, vertex: Lanes) -> Lanes:
        """The next vertex on the way down from `ancestor` to `vertex`; itself if they are one."""
        return self._highest(self._forest.preorder[ancestor], self._forest.preorder[vertex])

    def _highest(self, after: Lanes, last: Lanes) -> Lanes:
        """The last vertex of least level in that run of the preorder; at `last` if it is empty."""
        n, first = self._vertices, minimum(after + 1, last)
        row = bit_length(last - first + 1) - 1
        runs = self._minima[row * n + first], self._minima[row * n + last + 1 - (1 << row)]
        return self._in_preorder[(n * n - minimum(*runs)) % n]
