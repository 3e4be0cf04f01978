"""The master array (section 3.1): the lowest tier, whose nodes are chunks of at most K ends.

A graph's chunks fill its first `used` slots, which number the bits of its link vectors.

An end knows its tour by a *colour*. To colour a long run of ends with O(J) work, whole chunks are
painted over, and a chunk's paint soaks into its ends just before the chunk changes.
"""

import numpy as np

from ...values import Integers
from ..machine import Operand, Word
from ..primitives.records import NONE
from ..primitives.space import Columns, Pool, Space
from .tiers import Roots, Tier, ranks


class MasterArray(Tier):
    def __init__(
        self,
        space: Space,
        ends: Columns,
        chunks: Pool,
        most: int,
        above: Roots,
        graphs: Columns,
        slots: int,
    ) -> None:
        super().__init__(space, ends, chunks, most, above)
        self.slots = slots
        self.used, self._chunk = graphs.column("used"), graphs.column("chunk", width=slots)
        self.slot = chunks.column("slot")
        self.own_colour, self.paint = ends.column("colour"), chunks.column("paint", NONE)

    def load(self, items: Integers, graph: Integers) -> list[Integers]:
        nodes = super().load(items, graph)
        chunks, firsts = np.unique(nodes[0], return_index=True)
        home = graph[firsts]
        self.slot.upload(slot := ranks(home))
        self._chunk.upload(chunks, home * self.slots + slot)
        self.used.upload(np.bincount(home))
        return nodes

    def chunk(self, graph: Word, slot: Word) -> Word:
        return self._chunk[graph * self.slots + slot]

    def colour(self, end: Word) -> Word:
        paint = self.paint[self.owner[end]]
        return self.own_colour.read(end, paint == NONE, paint)

    def touch(self, node: Word) -> None:
        super().touch(node)
        if (paint := self.paint[node]) != NONE:
            me = self._machine.processors(self.size[node])
            self.own_colour[self.members[node * self.width + me]] = paint
            self.paint[node] = NONE

    def _open(self, parent: Word, offset: Operand) -> Word:
        """The paper's SetChunk and InsertChunk."""
        chunk = super()._open(parent, offset)
        graph = self.above.graph(chunk)
        self._seat(graph, slot := self.used[graph], chunk)
        self.used[graph] = slot + 1
        return chunk

    def _close(self, node: Word) -> None:
        """Deactivate and DeleteChunk. The last slot's chunk moves in, so its bits are stale."""
        graph = self.above.graph(node)
        self.used[graph] = last = self.used[graph] - 1
        self.touch(moved := self.chunk(graph, last))
        self._seat(graph, self.slot[node], moved)
        super()._close(node)

    def _seat(self, graph: Word, slot: Word, chunk: Word) -> None:
        self._chunk[graph * self.slots + slot], self.slot[chunk] = chunk, slot
