"""The ids of chunks (section 2.2). Each local graph has its own J, and its own array `chunks`.

A graph holds such an array only while it has a chunk with an id, and so at least K edges. That
keeps space linear in the edges, however many small graphs there are. Each call is O(1) steps.
"""

import numpy as np

from ...values import Integers
from ..machine import Word
from ..primitives.records import NONE
from ..primitives.space import Columns, Pool, Space
from ..primitives.twothree import positions


class Directory:
    def __init__(self, space: Space, graphs: Columns, ids: int) -> None:
        self.ids = ids
        self._table = graphs.column("table", NONE)
        self._tables = Pool(space)
        self.chunks = self._tables.column("chunks", NONE, width=ids)
        self._taken = self._tables.column("taken")
        self._first_free = self._tables.column("first free")
        # The free id after i is i + 1 + skip[i], so that a table of zeros lists them all.
        self._skip = self._tables.column("skip", width=ids)

    def load(self, chunks: Integers, graph: Integers) -> Integers:
        """Give ids to these chunks, each in its graph."""
        graphs, counts = np.unique(graph, return_counts=True)
        order, (table, position) = np.argsort(graph), positions(counts)
        self._tables.load(len(graphs))
        self._table.upload(np.arange(len(graphs)), graphs)
        self.chunks.upload(chunks[order], table * self.ids + position)
        self._taken.upload(counts)
        self._first_free.upload(counts)
        return position[np.argsort(order)]

    def start(self, graph: Word) -> Word:
        """Where the graph's array begins in `chunks`."""
        return self._table[graph] * self.ids

    def taken(self, graph: Word) -> Word:
        return self._taken[self._table[graph]]

    def take(self, graph: Word, chunk: Word) -> Word:
        table = self._table[graph]
        if table == NONE:
            self._table[graph] = table = self._tables.take()
        chunk_id = self._first_free[table]
        cell = table * self.ids + chunk_id
        self._first_free[table] = chunk_id + 1 + self._skip[cell]
        self.chunks[cell] = chunk
        self._taken[table] += 1
        return chunk_id

    def give(self, graph: Word, chunk_id: Word) -> None:
        table = self._table[graph]
        cell = table * self.ids + chunk_id
        self._skip[cell] = self._first_free[table] - chunk_id - 1
        self._first_free[table], self.chunks[cell] = chunk_id, NONE
        self._taken[table] = taken = self._taken[table] - 1
        if taken == 0:
            self._tables.give(table)
            self._table[graph] = NONE
