"""The trees BT_c (section 3): for each chunk, a 2-3 tree over its copies of vertices.

A vertex here is one of the reduced graph: an *end* of an edge, numbered 2 * edge + side. An Euler
tour has three copies of it, one for each way to leave it. The copy ACROSS is the principal one, and
stands for the edge. `edges[x]`, the edge counter, is the number of principal copies below x.
"""

from collections.abc import Sequence

import numpy as np

from ...values import Integers
from ..machine import Lanes, Word
from ..primitives.records import NONE
from ..primitives.space import Space
from ..primitives.twothree import Nodes, TwoThreeTrees, first_place

ACROSS, FORWARD, BACK = WAYS = range(3)


def copy_of(end: Nodes, way: int | Nodes) -> Nodes:
    return 6 * end + 2 * way


class CopyTrees(TwoThreeTrees):
    def __init__(self, space: Space) -> None:
        super().__init__(space)
        self.edges = self.nodes.column("edges")

    def summarise(self, node: Word, children: Sequence[Word]) -> None:
        self.edges[node] = sum(self.edges[child] for child in children)

    def load(self, copies: Integers, sizes: Integers, chunks: Integers) -> Integers:
        """A tree for each chunk, over the next so many copies. Gives the roots."""
        roots, layers = self.build(copies, sizes)
        edges = np.zeros(len(self.edges), np.int64)
        edges[copies] = copies % 6 == 0
        for nodes, children, starts in layers:
            edges[nodes] = np.add.reduceat(edges[children], starts)
        self.edges.upload(edges)
        self.place.upload(-2 - chunks, roots)
        return roots

    def new_copies(self, end: Word) -> list[Word]:
        """In the order in which a tour meets them, if the end is a leaf of its tree."""
        self.edges[copy_of(end, ACROSS)] = 1
        return [copy_of(end, way) for way in WAYS]

    def set_chunk(self, root: Word, chunk: Word) -> None:
        """A root has no place, so that cell can name its chunk, until the tree next changes."""
        self.place[root] = -2 - chunk

    def chunk(self, copy: Word) -> Word:
        return -2 - self.place[self.root(copy)]

    def middle(self, root: Word) -> Word:
        """The principal copy that has half of the edges before it."""
        node, rank = root, self.edges[root] >> 1
        for _ in range(self.height[root]):
            place = first_place(node)
            while rank >= (edges := self.edges[node := self.child[place]]):
                rank, place = rank - edges, place + 1
        return node

    def get_edges(self, root: Word) -> tuple[Lanes, Lanes]:
        """getEdge: a team with a processor for each principal copy, and the end that each has.

        A node with edges below it is held by the processor whose number is the rank of the first.
        Each round hands the nodes of one height on to their children.
        """
        with self._machine.phase("getEdge"):
            me = self._machine.processors(self.edges[root])
            vertex = self._machine.array("vertex", me.size, NONE)
            vertex[0] = root
            for _ in range(self.height[root]):
                node, rank = vertex[me], me
                place, holding = first_place(node), node != NONE
                for slot in range(3):
                    child = self.child.read(place + slot, holding, NONE)
                    edges = self.edges.read(child, child != NONE)
                    vertex.write(rank, child, edges)
                    rank += edges
            return me, vertex[me] // 6
