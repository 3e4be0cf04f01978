"""Tree contraction by rake and compress, on CREW: O(log n) depth with n processors.

The forest is first made one full binary tree. Node v, for a vertex v, has v's first child on its
left and v's next sibling on its right, or a leaf in place of either; the roots count as siblings.
So the edge from v's left child up to v stands for the forest edge from v to its parent.

A *shunt* rakes a leaf and compresses its parent (Abrahamson, Dadoun, Kirkpatrick and Przytycka):

          above              above
            |                  |
           node       ->     below
           /  \\
        leaf  below

Every second leaf goes, left children in one round and right children in the next, so no two nodes
that go in a round are adjacent. The rounds depend only on the shape. They are kept in memory, for
an algorithm to run its own labels through: forward to contract, and backward to expand.
"""

from typing import NamedTuple

from ..machine import Array, Lanes, Machine, Operand, select
from .euler_tours import RootedForest
from .records import NONE


class Shunts(NamedTuple):
    """Lanes. Where `active` is 0 there is no shunt, and the others are 0."""

    active: Lanes
    leaf: Lanes
    node: Lanes
    below: Lanes


class Contraction:
    """Nodes are the n vertices, then n + 1 leaves from left to right, then one above all."""

    def __init__(self, machine: Machine, forest: RootedForest) -> None:
        self.vertices = n = len(forest.root)
        self.nodes = 2 * n + 2
        self.rounds = 2 * ((n + 1).bit_length() - 1)
        # By vertex: its left child at the start; the round that it goes in; its neighbours then.
        self.left = machine.array("left child", n)
        self.round = machine.array("round", n)
        self.above = machine.array("above", n)
        self.below = machine.array("below", n)
        self._raked_from = machine.array("raked from", self.nodes)

        # A node's children are in the slots 2·node and 2·node + 1.
        child, slot = machine.array("child", 2 * self.nodes), machine.array("slot", self.nodes)
        self._make_binary(machine, forest, child, slot)
        for now in range(0, self.rounds, 2):
            leaf = self._leaves(now, machine.processors(self.width(now)))
            side = slot[leaf] & 1
            for turn in (0, 1):
                active, own = side == turn, slot[leaf]
                node, below = own >> 1, child[own ^ 1]
                vacated = slot[node]
                child.write(vacated, below, active)
                slot.write(below, vacated, active)
                self._raked_from.write(leaf, node, active)
                self.round.write(node, now + turn, active)
                self.above.write(node, vacated >> 1, active)
                self.below.write(node, below, active)

    def width(self, now: int) -> int:
        """How many shunts that round may have. It halves after every second round."""
        return ((self.vertices + 1 >> now // 2) + 1) // 2

    def shunts(self, now: int, index: Lanes) -> Shunts:
        """Those of that round, for indices below its width."""
        leaf = self._leaves(now, index)
        node = self._raked_from[leaf]
        active = self.round[node] == now
        return Shunts(active, leaf * active, node * active, self.below.read(node, active))

    def _leaves(self, now: int, index: Lanes) -> Lanes:
        return self._leaf((2 * index + 1) << now // 2)

    def _leaf(self, number: Lanes) -> Lanes:
        """Leaves are counted from 1."""
        return number + (self.vertices - 1)

    def _make_binary(
        self, machine: Machine, forest: RootedForest, child: Array, slot: Array
    ) -> None:
        n, me = self.vertices, machine.processors(self.vertices)
        preorder, size, level = forest.preorder[me], forest.size[me], forest.level[me]
        in_preorder = machine.array("in preorder", n)
        in_preorder[preorder] = me

        def vertex_at(place: Lanes, wanted_level: Lanes, otherwise: Operand) -> Lanes:
            vertex = in_preorder.read(place, place < n)
            return select(
                forest.level.read(vertex, place < n, NONE) == wanted_level, vertex, otherwise
            )

        postorder = preorder + size - level  # from 1; also the number of the leaf before the node
        left = vertex_at(preorder + 1, level + 1, self._leaf(postorder))
        right = vertex_at(preorder + size, level, self._leaf(postorder + 1))
        self.left[me] = left
        for side, below in enumerate((left, right)):
            child[2 * me + side] = below
            slot[below] = 2 * me + side
        slot.write(me, 2 * (self.nodes - 1), preorder == 0)
