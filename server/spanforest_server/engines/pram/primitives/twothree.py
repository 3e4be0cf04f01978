"""Sequences, as the leaves of 2-3 trees whose inner nodes summarise what is below them.

Leaves are even numbers, chosen by the user, and inner nodes are odd. A tree is named by its root,
and the empty tree is NONE. Every operation is O(height) steps of one processor.

`place[x]` is the cell of `child` that holds x. It tells a processor both x's parent and which child
x is, without a read of anything that x's siblings would read too. At a root it is negative.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from operator import index
from typing import NamedTuple, TypeVar

import numpy as np

from ...values import Integers
from ..machine import Operand, Word
from .records import NONE
from .space import Columns, Pool, Space

Nodes = TypeVar("Nodes", Word, Integers)


def first_place(node: Nodes) -> Nodes:
    return (node >> 1) * 3


def parent_at(place: Nodes) -> Nodes:
    return place // 3 * 2 + 1


def positions(sizes: Integers) -> tuple[Integers, Integers]:
    """For groups of these sizes laid end to end: each item's group, and its position in that."""
    group = np.repeat(np.arange(len(sizes)), sizes)
    return group, np.arange(len(group)) - (np.cumsum(sizes) - sizes)[group]


class Layer(NamedTuple):
    """The loaded nodes of one height. Those of `nodes[i]` start at `children[starts[i]]`."""

    nodes: Integers
    children: Integers
    starts: Integers


class TwoThreeTrees(ABC):
    def __init__(self, space: Space) -> None:
        self._machine = space.machine
        self.nodes = Columns(space)
        self.place = self.nodes.column("place", NONE)
        self.height = self.nodes.column("height")
        self._inner = Pool(space.part("inner"))
        self.child = self._inner.column("child", NONE, width=3)

    @abstractmethod
    def summarise(self, node: Word, children: Sequence[Word]) -> None:
        """Called, from the bottom up, on each node below which something has changed."""

    def reserve(self, leaves: Operand) -> None:
        """Make room for that many leaves. There are fewer inner nodes."""
        self.nodes.reserve(2 * index(leaves))

    def build(self, leaves: Integers, sizes: Integers) -> tuple[Integers, list[Layer]]:
        """Load a tree over each run of leaves. Gives the roots, and the layers to summarise."""
        roots, layers = np.empty(len(sizes), np.int64), list[Layer]()
        nodes, trees, made = leaves, np.arange(len(sizes)), 0
        while True:
            done = np.repeat(sizes == 1, sizes)
            roots[trees[sizes == 1]] = nodes[done]
            nodes, trees, sizes = nodes[~done], trees[sizes > 1], sizes[sizes > 1]
            if not len(nodes):
                return roots, layers
            parents = (sizes + 2) // 3
            tree, position = positions(sizes)
            parent = (np.cumsum(parents) - parents)[tree] + position * parents[tree] // sizes[tree]
            slot = positions(np.bincount(parent))[1]
            above = 2 * (made + np.arange(parents.sum())) + 1
            made += len(above)
            self._inner.load(made)
            places = first_place(above)[parent] + slot
            self.child.upload(nodes, places)
            self.place.upload(places, nodes)
            layers.append(Layer(above, nodes, np.flatnonzero(slot == 0)))
            self.height.upload(len(layers), above)
            nodes, sizes = above, parents

    def children(self, node: Word) -> list[Word]:
        place = first_place(node)
        children = [self.child[place], self.child[place + 1], self.child[place + 2]]
        return children if children[2] != NONE else children[:2]

    def root(self, node: Word) -> Word:
        while (place := self.place[node]) >= 0:
            node = parent_at(place)
        return node

    def sibling(self, place: Word) -> tuple[Word, Word]:
        """A node beside the one at this place, and whether it comes before that."""
        before = place % 3 > 0
        return self.child[place + 1 - 2 * before], before

    def insert_after(self, leaf: Word, new: Word) -> Word:
        return self._substitute(leaf, [leaf, new])

    def remove(self, leaf: Word) -> Word:
        root = self._substitute(leaf, [])
        self.place[leaf] = NONE
        return root

    def join(self, first: Word, second: Word) -> Word:
        """O(1 + the difference of their heights)."""
        if first == NONE:
            return second
        if second == NONE:
            return first
        taller_by = self.height[first] - self.height[second]
        for _ in range(taller_by):
            first = self.children(first)[-1]
        for _ in range(-taller_by):
            second = self.child[first_place(second)]
        return self._substitute(first if taller_by > 0 else second, [first, second])

    def split(self, leaf: Word) -> tuple[Word, Word]:
        """The tree that ends with this leaf, and the tree of the rest."""
        place = self.place[leaf]
        head, tail = self._tree([leaf]), self._tree([])
        while place >= 0:
            parent, slot = parent_at(place), index(place % 3)
            children, place = self.children(parent), self.place[parent]
            self._inner.give(parent >> 1)
            head = self.join(self._tree(children[:slot]), head)
            tail = self.join(tail, self._tree(children[slot + 1 :]))
        return head, tail

    def _substitute(self, node: Word, nodes: list[Word]) -> Word:
        """Put up to two nodes where `node` is, and mend the tree above. Gives its root."""
        place, replaced = self.place[node], 1
        while place >= 0:
            parent, slot = parent_at(place), index(place % 3)
            children = self.children(parent)
            children[slot : slot + replaced] = nodes
            place, replaced = self.place[parent], 1
            if len(children) == 1:
                if place < 0:
                    self._inner.give(parent >> 1)
                    return self._tree(children)
                sibling, before = self.sibling(place)
                cousins = self.children(sibling)
                children = cousins + children if before else children + cousins
                self._inner.give(sibling >> 1)
                place, replaced = place - before, 2
            if len(children) == 4:
                nodes = [self._adopt(parent, children[:2]), self._tree(children[2:])]
            else:
                nodes = [self._adopt(parent, children)]
        return self._tree(nodes)

    def _tree(self, nodes: Sequence[Word]) -> Word:
        """The tree of up to two subtrees of one height."""
        if not nodes:
            return self._machine.given(NONE)
        root = nodes[0]
        if len(nodes) == 2:
            root = self._adopt(2 * self._inner.take() + 1, nodes)
            self.height[root] = self.height[nodes[0]] + 1
        self.place[root] = NONE
        return root

    def _adopt(self, node: Word, children: Sequence[Word]) -> Word:
        place = first_place(node)
        for child in children:
            self.child[place], self.place[child] = child, place
            place += 1
        if len(children) == 2:
            self.child[place] = NONE
        self.summarise(node, children)
        return node
