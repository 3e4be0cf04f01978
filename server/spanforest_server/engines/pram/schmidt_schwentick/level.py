"""One level of the sparsification tree: its nodes, and their base graphs (section 3.2).

The node of height h that has the pair u < v is named by (u >> h, v >> h). Its vertices are the
block of u and then, if it is another, the block of v. All nodes of a level share its pools.
"""

import numpy as np

from ...values import Integers
from ..machine import Word
from ..primitives.records import NONE
from ..primitives.space import Space
from ..primitives.trie import Trie
from ..primitives.twothree import Nodes
from .distance_two import DistanceTwo
from .forests import Forests

_DIGITS = 6


class NodeIndex:
    """Numbers the nodes of one height that have an edge of the graph below them.

    A walk down from the root would take log n steps, so each level has a trie of its own, with a
    constant number of digits.
    """

    def __init__(self, space: Space, height: int, top: int) -> None:
        self._machine, self._height, self._bits = space.machine, height, top - height
        self._digit = -(-2 * self._bits // _DIGITS)
        self._trie = Trie(space, 1, _DIGITS, 1 << self._digit)
        self.nodes = self._trie.nodes[0]

    def load(self, u: Integers, v: Integers) -> Integers:
        return self._trie.load(np.zeros_like(u), self._digits(u, v))[0]

    def count(self, u: Word, v: Word, change: int) -> Word:
        """Count an edge in (1) or out (-1), and give its node."""
        return self._trie.count(self._machine.given(0), self._digits(u, v), change)[0]

    def _digits(self, u: Nodes, v: Nodes) -> list[Nodes]:
        name = (u >> self._height) << self._bits | v >> self._height
        return [name >> i * self._digit & (1 << self._digit) - 1 for i in range(_DIGITS)]


class Level:
    """No base graph has more than `edges` edges. The root's height is `top`."""

    def __init__(self, space: Space, height: int, top: int, edges: int, epsilon: float) -> None:
        self._machine, self._block = space.machine, 1 << height
        self.index = NodeIndex(space.part("index"), height, top)
        shape = self.index.nodes, min(2 << height, 1 << top), edges, epsilon
        self.forests = Forests(space.part("forests"), *shape)
        self.distance_two = DistanceTwo(space.part("distance 2"), *shape)

    def reserve(self, edges: int) -> None:
        self.forests.reserve(edges)
        self.distance_two.reserve(edges)

    def load(self, u: Integers, v: Integers, base: Integers) -> Integers:
        """`u` and `v` are of all edges, of which `base` reach this level. Gives its forests."""
        rows = base, self.index.load(u, v)[base], *self._local(u[base], v[base])
        self.distance_two.load(*rows)
        return base[self.forests.load(*rows)]

    def is_odd(self) -> Word:
        """Lemma 4.5 for all base graphs at once, since none has more than twice the components."""
        return self.distance_two.forests.trees[0] != 2 * self.forests.trees[0]

    def connected(self, node: Word, u: Word, v: Word) -> Word:
        return self.forests.connected(node, *self._local(u, v))

    def insert(self, node: Word, edge: Word, u: Word, v: Word) -> None:
        row = node, edge, *self._local(u, v)
        self._machine.fork(
            [lambda: self.forests.insert(*row), lambda: self.distance_two.insert(*row)]
        )

    def delete(self, node: Word, edge: Word) -> Word:
        """Gives the edge of the base graph that replaces it, or NONE."""
        found = self._machine.array("replacement", 1, NONE)
        self._machine.fork(
            [
                lambda: found.write(0, self.forests.delete(node, edge)),
                lambda: self.distance_two.delete(node, edge),
            ]
        )
        return found[0]

    def _local(self, u: Nodes, v: Nodes) -> tuple[Nodes, Nodes]:
        apart = u // self._block != v // self._block
        return u % self._block, v % self._block + apart * self._block
