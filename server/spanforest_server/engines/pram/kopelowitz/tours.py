"""Euler tours as lists of chunks, and the surgery on them (Lemmas 2.1, 2.4 and 3.1).

A chunk is a leaf of the LSDS that owns a tree BT_c. Invariant 1: it has at most 3K edges, and at
least K unless it is the only chunk of its list, which is then *short*. Only edges are counted,
since no processor is ever assigned to a copy that is not principal.

An edit only reshapes trees, in O(log n) steps of one processor, and notes the O(1) chunks that it
*touched*. After the O(1) edits of an update, `balance` restores the invariant for all of them.
"""

from math import isqrt

import numpy as np

from ...values import Integers
from ..machine import Word
from ..primitives.records import NONE
from ..primitives.space import Columns, Pool, Space
from ..primitives.twothree import Layer, positions
from .copies import ACROSS, WAYS, CopyTrees, copy_of
from .lsds import Lsds


class Tours:
    """Those of any number of graphs, each with at most `ends` ends of edges."""

    def __init__(self, space: Space, graphs: Columns, ends: int) -> None:
        self.least_edges = isqrt(ends) + 1  # K
        self.most_edges = 3 * self.least_edges
        self.copies = CopyTrees(space.part("BT"))
        self.lsds = Lsds(space.part("LSDS"), graphs, ids=ends // self.least_edges + 1)
        self.tree = self.lsds.nodes.column("BT", NONE)
        self._is_touched = self.lsds.nodes.column("is touched")
        self._chunks = Pool(space.part("chunks"))
        self._touched = space.array("touched", 0)  # may also list chunks that are no more
        self._touches = space.array("touches", 1)

    def load(self, copies: Integers, ends: Integers) -> tuple[Integers, list[Layer]]:
        """Load tours laid end to end, each with so many ends, and with a principal copy first.

        Gives the chunk of each copy, and the layers of the LSDS.
        """
        pieces = -(-ends // (2 * self.least_edges))
        tour, rank = positions(ends)
        piece = (np.cumsum(pieces) - pieces)[tour] + rank * pieces[tour] // ends[tour]
        piece = piece[np.cumsum(copies % 6 == 0) - 1]
        chunks = 2 * np.arange(pieces.sum())
        self._chunks.load(len(chunks))
        self.lsds.reserve(len(chunks))
        self.tree.upload(self.copies.load(copies, np.bincount(piece), chunks), chunks)
        return chunks[piece], self.lsds.build(chunks, pieces)[1]

    def chunk(self, end: Word) -> Word:
        """That of its principal copy."""
        return self.copies.chunk(copy_of(end, ACROSS))

    def tour(self, end: Word) -> Word:
        """The root of its LSDS."""
        return self.lsds.root(self.chunk(end))

    def add(self, end: Word, after: Word | None) -> None:
        """Put a leaf of the forest in a tour, after the copy that leads to it, or in a new tour."""
        copies = self.copies.new_copies(end)
        if after is None:
            chunk, after = self._new_chunk(), copies.pop(0)
        else:
            chunk = self.copies.chunk(after)
        for copy in copies:
            root, after = self.copies.insert_after(after, copy), copy
        self._set_tree(chunk, root)

    def remove(self, end: Word) -> None:
        """Skip an end whose edge is not in the forest. That joins its two neighbours."""
        for way in WAYS:
            copy = copy_of(end, way)
            chunk = self.copies.chunk(copy)
            self._set_tree(chunk, self.copies.remove(copy))

    def link(self, edge: Word) -> None:
        """The tours `A a B` and `C c D` become `A a D C c B`. The edge's copies are a and c."""
        (head, tail), (other_head, other_tail) = self._split(2 * edge), self._split(2 * edge + 1)
        join = self.lsds.join
        join(join(head, other_tail), join(other_head, tail))

    def cut(self, edge: Word) -> None:
        """The tour `A a B c C` becomes `A a C` and `B c`."""
        head, tail = self._split(2 * edge)
        if self.tour(2 * edge + 1) == tail:
            tail = self._split(2 * edge + 1)[1]
        else:
            head = self._split(2 * edge + 1)[0]
        self.lsds.join(head, tail)

    def balance(self, graph: Word) -> None:
        """Restore Invariant 1."""
        for turn in range(self._touches[0]):
            chunk = self._touched[turn]
            if not self._is_touched[chunk]:
                continue
            while self._edges(chunk) < self.least_edges and not self.lsds.is_short(chunk):
                self._absorb_neighbour(graph, chunk)
            if self.tree[chunk] == NONE:
                self._discard(graph, chunk)
            elif self._edges(chunk) > self.most_edges:
                self._split_chunk(chunk, self.copies.middle(self.tree[chunk]))

    def take_touched(self) -> list[Word]:
        chunks = []
        for turn in range(self._touches[0]):
            chunk = self._touched[turn]
            if self._is_touched[chunk]:
                self._is_touched[chunk] = 0
                chunks.append(chunk)
        self._touches[0] = 0
        return chunks

    def _edges(self, chunk: Word) -> Word:
        root = self.tree[chunk]
        return self.copies.edges.read(root, root != NONE)

    def _split(self, end: Word) -> tuple[Word, Word]:
        """Split a list after the end's principal copy."""
        chunk = self.chunk(end)
        self._split_chunk(chunk, copy_of(end, ACROSS))
        return self.lsds.split(chunk)

    def _split_chunk(self, chunk: Word, last: Word) -> None:
        head, tail = self.copies.split(last)
        self._set_tree(chunk, head)
        if tail != NONE:
            rest = self._new_chunk()
            self._set_tree(rest, tail)
            self.lsds.insert_after(chunk, rest)

    def _absorb_neighbour(self, graph: Word, chunk: Word) -> None:
        neighbour, before = self.lsds.sibling(self.lsds.place[chunk])
        first, second = (neighbour, chunk) if before else (chunk, neighbour)
        self._set_tree(chunk, self.copies.join(self.tree[first], self.tree[second]))
        self._discard(graph, neighbour)

    def _new_chunk(self) -> Word:
        number = self._chunks.take()
        self.lsds.reserve(number + 1)
        return 2 * number

    def _discard(self, graph: Word, chunk: Word) -> None:
        self.lsds.drop_id(graph, chunk)
        self.lsds.remove(chunk)
        self._is_touched[chunk] = 0
        self._chunks.give(chunk >> 1)

    def _set_tree(self, chunk: Word, root: Word) -> None:
        self.tree[chunk] = root
        if root != NONE:
            self.copies.set_chunk(root, chunk)
        if not self._is_touched[chunk]:
            turn = self._touches[0]
            self._touched.extend(int(turn) + 1)
            self._touched[turn], self._touches[0], self._is_touched[chunk] = chunk, turn + 1, 1
