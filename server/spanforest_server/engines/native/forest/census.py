"""The label, size and members of a component, from the chunks of its tour.

A label and size cost O(J), once a call for each tour. A chunk is scanned for its oldest vertex only
if it has lost that vertex since it was last asked, which is O(K) amortised an update.
"""

from typing import Any

import cython
import numpy as np

from ..kit.arrays import Array, record, whole
from .chunks import Chunks

if not cython.compiled:
    from ..kit.intrinsics import NONE

_TALLY = record(label=np.int32, size=np.int32)


class Census:
    def __init__(self, chunks: Chunks) -> None:
        self.chunks = chunks
        self.blocks = chunks.blocks

    def components_of(self, vertices: Array) -> tuple[Array, Array]:
        """The label and size of each vertex's component."""
        labels, sizes = np.empty(len(vertices), np.int32), np.empty(len(vertices), np.int64)
        by_row = np.zeros(self.chunks.crossings.used, _TALLY)
        with cython.nogil:
            for row in range(len(vertices)):
                block = self.blocks.of_vertex[vertices[row]]
                if block == NONE:
                    labels[row], sizes[row] = vertices[row], 1
                else:
                    tally = self._tally(self.blocks.chunk_of[block], by_row)
                    labels[row], sizes[row] = tally.label, tally.size
        return whole(labels), whole(sizes)

    def members_of(self, vertices: Array, total: int) -> Array:
        """The members of each vertex's component in turn, which number `total` in all."""
        found = np.empty(total, np.int32)
        count = 0
        with cython.nogil:
            for row in range(len(vertices)):
                block = self.blocks.of_vertex[vertices[row]]
                if block == NONE:
                    found[count] = vertices[row]
                    count += 1
                    continue
                chunk = start = self.blocks.chunk_of[block]
                while True:
                    count = self.blocks.list_vertices(self.chunks.chunks[chunk].first, found, count)
                    chunk = self.chunks.chunks[chunk].next
                    if chunk == start:
                        break
        return whole(found)

    def _tally(self, start: int, by_row: Array) -> Any:
        """Sum up a tour. That of a long one is kept in `by_row`, under each of its rows."""
        row = self.chunks.chunks[start].row
        if row != NONE and by_row[row].size:
            return by_row[row]
        tally: Any = {"label": NONE, "size": 0}
        chunk = start
        while True:
            tally.label = self.chunks.older(tally.label, self.chunks.find_oldest(chunk))
            tally.size += self.chunks.chunks[chunk].vertices
            chunk = self.chunks.chunks[chunk].next
            if chunk == start:
                break
        while row != NONE and not by_row[row].size:
            by_row[row] = tally
            chunk = self.chunks.chunks[chunk].next
            row = self.chunks.chunks[chunk].row
        return tally
