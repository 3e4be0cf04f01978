"""Sequences in B-trees of a fixed height, one tree for each graph. They stand in for the
(2,6)-trees of Lemma 3.5.

A *tier* is all the nodes of one height. A node keeps its members in an array, so that a team can
move any run of them in one step, and the nodes of a tier are the members of the tier above.

After `mend`, a node has from `most // 2` to `most` members, unless its graph has no other node in
that tier. In between it may have fewer, but never none, or up to two more. With h tiers, a call
takes O(h) steps on as many processors as a node has members.
"""

import numpy as np

from ...values import Integers
from ..machine import Machine, Operand, Word, select
from ..primitives.records import NONE
from ..primitives.space import Columns, Pool, Space


def ranks(group: Integers) -> Integers:
    """For each of these sorted numbers, how many equal ones come before it."""
    return np.arange(len(group)) - np.searchsorted(group, group)


class Roots:
    """The top tier, whose nodes are the graphs. `items` are the records that can be members."""

    def __init__(self, machine: Machine, items: Columns, nodes: Columns, width: int) -> None:
        self._machine, self.width = machine, width
        self.owner, self.offset = items.column("owner"), items.column("offset")
        self.members, self.size = nodes.column("members", width=width), nodes.column("size")

    def load(self, items: Integers, graph: Integers) -> list[Integers]:
        """Enter the items in order, graph after graph. Gives their nodes, from this tier up."""
        self._fill(items, graph)
        return [graph]

    def graph(self, item: Word) -> Word:
        return self.owner[item]

    def place(self, item: Word) -> Word:
        """The offset in the root of the subtree that holds the item. A team may ask, too."""
        return self.offset[item]

    def first_node(self, graph: Word) -> Word:
        """If there is none, one is made, and the caller must give it a member."""
        return graph

    def beside(self, item: Word, step: int) -> Word:
        """The item that follows (1) or precedes (-1) this one in its graph, or NONE."""
        node, offset = self.owner[item], self.offset[item] + step
        inside = (offset >= 0) & (offset < self.size[node])
        return self.members.read(node * self.width + offset, inside, NONE)

    def insert(self, node: Word, offset: Operand, item: Word) -> None:
        self.touch(node)
        self.size[node] = size = self.size[node] + 1
        self._copy(node, offset, size - 1 - offset, node, offset + 1)
        self._put(node, offset, item)

    def remove(self, item: Word) -> None:
        node, offset = self.owner[item], self.offset[item]
        self.touch(node)
        self.size[node] = size = self.size[node] - 1
        self._copy(node, offset + 1, size - offset, node, offset)

    def split(self, item: Word) -> None:
        """Make the item the first in a subtree of the root. As a member of the root, it is."""

    def touch(self, node: Word) -> None:
        """Note that the node is about to change. Nothing is derived from a root."""

    def swap(self, node: Word, start: Operand, middle: Word, stop: Word) -> None:
        """Exchange the members at [start, middle) with those at [middle, stop)."""
        offset = self._machine.processors(stop - start) + start
        moved = offset + select(offset < middle, stop - middle, start - middle)
        self._put(node, moved, self.members[node * self.width + offset])

    def _copy(self, source: Word, start: Operand, count: Word, target: Word, to: Operand) -> None:
        me = self._machine.processors(count)
        self._put(target, to + me, self.members[source * self.width + start + me])

    def _put(self, node: Word, offset: Operand, item: Word) -> None:
        self.members[node * self.width + offset] = item
        self.owner[item], self.offset[item] = node, offset

    def _fill(self, items: Integers, node: Integers) -> None:
        offset = ranks(node)
        self.members.upload(items, node * self.width + offset)
        self.owner.upload(node, items)
        self.offset.upload(offset, items)
        self.size.upload(np.bincount(node))


class Tier(Roots):
    """A tier below the roots. It lists the nodes that were touched since it was last `clean`."""

    def __init__(self, space: Space, items: Columns, nodes: Pool, most: int, above: Roots) -> None:
        super().__init__(space.machine, items, nodes, most + 2)
        self.nodes, self.most, self.above = nodes, most, above
        self.touched, self.touches = space.array("touched", 0), space.array("touches", 1)
        self._is_touched = nodes.column("is touched")

    def load(self, items: Integers, graph: Integers) -> list[Integers]:
        counts = np.bincount(graph)
        parts = np.maximum(counts // (3 * self.most // 4), -(-counts // self.most))
        node = (np.cumsum(parts) - parts)[graph] + ranks(graph) * parts[graph] // counts[graph]
        graph_of_node = np.repeat(np.arange(len(parts)), parts)
        self.nodes.load(len(graph_of_node))
        self._fill(items, node)
        higher = self.above.load(np.arange(len(graph_of_node)), graph_of_node)
        return [node, *(ancestor[node] for ancestor in higher)]

    def graph(self, item: Word) -> Word:
        return self.above.graph(self.owner[item])

    def place(self, item: Word) -> Word:
        return self.above.place(self.owner[item])

    def first_node(self, graph: Word) -> Word:
        parent = self.above.first_node(graph)
        if self.above.size[parent] == 0:
            return self._open(parent, 0)
        return self.above.members[parent * self.above.width]

    def beside(self, item: Word, step: int) -> Word:
        if (sibling := super().beside(item, step)) != NONE:
            return sibling
        if (node := self.above.beside(self.owner[item], step)) == NONE:
            return node
        return self.members[node * self.width + (0 if step > 0 else self.size[node] - 1)]

    def remove(self, item: Word) -> None:
        super().remove(item)
        if self.size[node := self.owner[item]] == 0:
            self._close(node)

    def split(self, item: Word) -> None:
        if (offset := self.offset[item]) > 0:
            self._divide(self.owner[item], offset)
        self.above.split(self.owner[item])

    def touch(self, node: Word) -> None:
        if not self._is_touched[node]:
            count = self.touches[0]
            self.touched.extend(int(count) + 1)
            self.touched[count], self.touches[0], self._is_touched[node] = node, count + 1, 1
            self.above.touch(self.above.owner[node])

    def mend(self) -> None:
        """Restore the sizes. An update touches O(1) nodes, and each repair leaves one less bad."""
        for i in range(self.touches[0]):
            node = self.touched[i]
            if (size := self.size[node]) > self.most:
                self._divide(node, size >> 1)
            while 0 < self.size[node] < self.most // 2:
                if (right := self.above.beside(node, 1)) != NONE:
                    node = self._combine(node, right)
                elif (left := self.above.beside(node, -1)) != NONE:
                    node = self._combine(left, node)
                else:
                    break

    def clean(self) -> None:
        self._is_touched[self.touched[self._machine.processors(self.touches[0])]] = 0
        self.touches[0] = 0

    def _divide(self, node: Word, keep: Word) -> None:
        right = self._open(self.above.owner[node], self.above.offset[node] + 1)
        self._share(node, right, keep)

    def _combine(self, left: Word, right: Word) -> Word:
        """Join two neighbours, or else even them out. Gives the left one."""
        total = self.size[left] + self.size[right]
        self._share(left, right, select(total <= self.most, total, total >> 1))
        if total <= self.most:
            self._close(right)
        return left

    def _share(self, left: Word, right: Word, keep: Word) -> None:
        """Deal out the members of two neighbours afresh, the first `keep` to the left one."""
        self.touch(left)
        self.touch(right)
        had = self.size[left]
        total = had + self.size[right]
        me = self._machine.processors(total)
        item = self.members[select(me < had, left * self.width, right * self.width - had) + me]
        self._put(select(me < keep, left, right), select(me < keep, me, me - keep), item)
        self.size[left], self.size[right] = keep, total - keep

    def _open(self, parent: Word, offset: Operand) -> Word:
        self.above.insert(parent, offset, node := self.nodes.take())
        return node

    def _close(self, node: Word) -> None:
        self.above.remove(node)
        self.nodes.give(node)
