"""The list sum data structure (Lemma 3.2): for each Euler tour, a 2-3 tree over its chunks.

A node has a row of J cells in each matrix. At the id of a chunk c, CAdj has the key of the lightest
edge between c and another chunk below the node, and Memb says whether c is below it. The column of
a free id means nothing. The one chunk of a short list has no id and no row (section 6).

Column j of the matrices is the paper's tree S_j, which belongs to processor j. The J trees have one
shape, so it is kept once: a split or join only marks the nodes that it changes, and `update` sends
those down a pipeline to all J processors. That takes O(log J) depth and O(J log J) work.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

import numpy as np

from ...values import Integers
from ..machine import Lanes, Word, bit_length, select
from ..primitives.pipeline import pipelined
from ..primitives.records import INFINITY, NONE, Record, Table, lesser
from ..primitives.space import Columns, Pool, Space
from ..primitives.sums import least
from ..primitives.twothree import Layer, TwoThreeTrees, parent_at
from .directory import Directory


class Lsds(TwoThreeTrees):
    def __init__(self, space: Space, graphs: Columns, ids: int) -> None:
        super().__init__(space)
        self.ids = ids  # J
        self._directory = Directory(space.part("directory"), graphs, ids)
        self.id = self.nodes.column("id", NONE)
        self.row = self.nodes.column("row", NONE)  # its first cell; an inner node's is for good
        self._stale = self.nodes.column("stale")
        self._rows = Pool(space.part("rows"))
        self.weight = self._rows.column("CAdj weight", INFINITY, width=ids)
        self.arrival = self._rows.column("CAdj arrival", INFINITY, width=ids)
        self.memb = self._rows.column("Memb", width=ids)

    def summarise(self, node: Word, children: Sequence[Word]) -> None:
        self._stale[node] = 1

    def load(
        self, layers: list[Layer], graph: Integers, chunk: Integers, keys: Integers
    ) -> Integers:
        """Fill the rows of the built trees. Gives the id of each end's chunk.

        Each end has a graph and a chunk. Each edge has a row of `keys`, and those ascend.
        """
        long = layers[0].children if layers else chunk[:0]
        nodes = np.concatenate([long, *(layer.nodes for layer in layers)])
        row, chunk_id, graph_of = np.full((3, self.nodes.room), NONE)
        row[nodes], graph_of[chunk] = np.arange(len(nodes)), graph
        chunk_id[long] = self._directory.load(long, graph_of[long])

        lightest = np.full((len(nodes), self.ids), len(keys))
        memb = np.zeros_like(lightest)
        ends = np.flatnonzero(chunk != chunk[np.arange(len(chunk)) ^ 1])
        np.minimum.at(lightest, (row[chunk[ends]], chunk_id[chunk[ends ^ 1]]), ends >> 1)
        memb[row[long], chunk_id[long]] = 1
        for above, children, starts in layers:
            lightest[row[above]] = np.minimum.reduceat(lightest[row[children]], starts)
            memb[row[above]] = np.maximum.reduceat(memb[row[children]], starts)

        self._rows.load(len(nodes))
        self.id.upload(chunk_id)
        self.row.upload(row[nodes] * self.ids, nodes)
        self.memb.upload(memb.ravel())
        for matrix, field in zip((self.weight, self.arrival), keys.T, strict=True):
            matrix.upload(np.append(field, INFINITY)[lightest.ravel()])
        return np.asarray(chunk_id[chunk])

    def is_short(self, chunk: Word) -> Word:
        return self.place[chunk] < 0

    def give_id(self, graph: Word, chunk: Word) -> None:
        if self.id[chunk] == NONE:
            self.id[chunk] = self._directory.take(graph, chunk)
            self.row[chunk] = self._rows.take() * self.ids

    def drop_id(self, graph: Word, chunk: Word) -> None:
        if (chunk_id := self.id[chunk]) != NONE:
            self._directory.give(graph, chunk_id)
            self._rows.give(self.row[chunk] // self.ids)
            self.id[chunk] = self.row[chunk] = NONE

    def update(self, graph: Word, chunks: Sequence[Word], vectors: Sequence[Table]) -> None:
        """UpdateAdj, for O(1) chunks whose CAdj are now these vectors.

        Every tree that was split or joined since the last call has one of the chunks.
        """
        machine = self._machine
        with machine.phase("LSDS"):
            me = machine.processors(self.ids)
            leaf = self._directory.chunks[machine.share(me, self._directory.start(graph)) + me]
            leaf_row = self.row.read(leaf, leaf != NONE)
            columns = [machine.share(me, self.id[chunk]) for chunk in chunks]
            for chunk, column, vector in zip(chunks, columns, vectors, strict=True):
                key, cell = vector.read(me), machine.share(me, self.row[chunk]) + me
                self.weight[cell], self.arrival[cell] = key
                self.memb[cell] = me == column
                self._set_key(leaf_row + column, key, leaf != NONE)
            self._sum_rows(me, [self._mark_ancestors(chunk) for chunk in chunks])
            self._sum_columns(leaf, columns, bit_length(self._directory.taken(graph)) - 1)

    def nearest_chunk(self, graph: Word, first: Word, second: Word) -> Word:
        """The chunk below `second` with the lightest edge to one below `first`, or NONE."""
        machine = self._machine
        me = machine.processors(self.ids)
        member = self.memb[machine.share(me, self.row[second]) + me]
        gamma = self._key(machine.share(me, self.row[first]) + me, member)
        weight, _, chunk_id = least(machine, me, (*gamma, me), member)
        cell = self._directory.start(graph) + chunk_id
        return self._directory.chunks.read(cell, weight != INFINITY, NONE)

    def _key(self, cell: Lanes, where: Lanes) -> Record:
        return self.weight.read(cell, where), self.arrival.read(cell, where)

    def _set_key(self, cell: Lanes, key: Record, where: Lanes) -> None:
        self.weight.write(cell, key[0], where)
        self.arrival.write(cell, key[1], where)

    def _mark_ancestors(self, node: Word) -> Word:
        while (place := self.place[node]) >= 0:
            node = parent_at(place)
            self._stale[node] = 1
        return node

    def _stale_rows(self, node: Word) -> Iterator[Record]:
        """For each marked node, children first: its row, and three that cover its children's."""
        if self._stale[node]:
            self._stale[node] = 0
            children = self.children(node)
            for child in children:
                yield from self._stale_rows(child)
            if self.row[node] == NONE:
                self.row[node] = self._rows.take() * self.ids
            yield tuple(self.row[x] for x in (node, children[0], children[1], children[-1]))

    def _sum_rows(self, me: Lanes, roots: Sequence[Word]) -> None:
        """Processor j brings the marked nodes of S_j up to date."""
        orders = (order for root in roots for order in self._stale_rows(root))
        for row, *below in pipelined(self._machine, me, orders, fields=4):
            busy, cell, cells = row != NONE, row + me, [start + me for start in below]
            self._set_key(cell, reduce(lesser, (self._key(at, busy) for at in cells)), busy)
            self.memb.write(cell, reduce(or_, (self.memb.read(at, busy) for at in cells)), busy)

    def _sum_columns(self, node: Lanes, columns: Sequence[Lanes], height: Word) -> None:
        """Sweep up these S_j from all of their leaves. Only a leftmost child's processor climbs."""
        busy = node != NONE
        for _ in range(height):
            place = self.place.read(node, busy, NONE)
            busy = (place >= 0) & (place % 3 == 0)
            second, third = self.child.read(place + 1, busy), self.child.read(place + 2, busy)
            children, node = (node, second, select(third == NONE, second, third)), parent_at(place)
            row, *below = (self.row.read(x, busy) for x in (node, *children))
            for column in columns:
                keys = (self._key(start + column, busy) for start in below)
                self._set_key(row + column, reduce(lesser, keys), busy)
