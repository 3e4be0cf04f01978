"""The leaves of the sparsification tree. The paper has one edge for each pair of vertices.

Here a pair has a *bundle* of them, in a 2-3 tree that knows the lightest. That one is the leaf's
MSF. With k edges in the bundle, an update is O(log k) steps of one processor.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ...values import Integers
from ..machine import Word
from ..primitives.records import NONE
from ..primitives.space import Columns, Space
from ..primitives.twothree import TwoThreeTrees


class Bundles(TwoThreeTrees):
    """`lighter` picks one of two edges."""

    def __init__(self, space: Space, pairs: Columns, lighter: Callable[[Word, Word], Word]) -> None:
        super().__init__(space)
        self._lighter = lighter
        self._root = pairs.column("bundle", NONE)
        self._lightest = self.nodes.column("lightest")

    def summarise(self, node: Word, children: Sequence[Word]) -> None:
        lightest = self._lightest[children[0]]
        for child in children[1:]:
            lightest = self._lighter(lightest, self._lightest[child])
        self._lightest[node] = lightest

    def load(self, edges: Integers, pair: Integers) -> Integers:
        """Load edges, lightest first. Gives the lightest of each pair, in the same order."""
        roots, layers = self.build(2 * edges[np.argsort(pair, kind="stable")], np.bincount(pair))
        lightest = np.arange(self.nodes.room) >> 1
        for nodes, children, starts in layers:
            lightest[nodes] = lightest[children[starts]]
        self._root.upload(roots)
        self._lightest.upload(lightest)
        return edges[np.isin(edges, lightest[roots])]

    def lightest(self, pair: Word) -> Word:
        root = self._root[pair]
        return self._lightest.read(root, root != NONE, NONE)

    def insert(self, pair: Word, edge: Word) -> None:
        self._lightest[2 * edge] = edge
        self._root[pair] = self.join(self._root[pair], 2 * edge)

    def delete(self, pair: Word, edge: Word) -> None:
        self._root[pair] = self.remove(2 * edge)
