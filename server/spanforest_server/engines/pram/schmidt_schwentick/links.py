"""Link vectors (section 3.1). Ends 2e and 2e + 1 are those of edge e.

Bit j of a node's vector tells whether a non-tree edge has one end below the node, and the other in
the chunk of slot j. Bits past a graph's used slots mean nothing.

A bit has a cell to itself, so that a disjunction is one common write. With O(1) nodes touched in a
tier, `refresh` takes O(1) steps for each tier, and O(K + fJ) work if nodes have f members.
"""

from collections.abc import Sequence

import numpy as np

from ...values import Integers
from ..machine import Array, Lanes, Machine, Operand, Word
from .master import MasterArray
from .tiers import Tier


class LinkVectors:
    """`groups` are the tiers between the chunks and the roots, lowest first."""

    def __init__(
        self, machine: Machine, master: MasterArray, groups: Sequence[Tier], in_forest: Array
    ) -> None:
        self._machine, self._master, self._groups = machine, master, groups
        self._length, self._in_forest = master.slots, in_forest
        self.bits = [tier.nodes.column("links", width=master.slots) for tier in (master, *groups)]

    def load(self, ends: Integers, nodes: Sequence[Integers]) -> None:
        """`nodes` has, for each tier, the node above each end."""
        linking = self._in_forest.download()[ends >> 1] == 0
        slot = self._master.slot.download()[self._master.owner.download()[ends[linking] ^ 1]]
        for bits, node in zip(self.bits, nodes, strict=True):
            bits.upload(np.ones_like(slot), node[linking] * self._length + slot)

    def of_subtree(self, node: Lanes, slot: Lanes) -> Lanes:
        """A bit of a member of the root."""
        return self.bits[-1][node * self._length + slot]

    def refresh(self, graph: Word) -> None:
        """BulkSetLinks, for all of the touched chunks at once."""
        with self._machine.phase("link vectors"):
            used = self._master.used[graph]
            self._scan_chunks(used)
            self._mirror(graph, used)
            for height in range(1, len(self.bits)):
                self._gather(height, used)

    def _scan_chunks(self, used: Word) -> None:
        master, bits = self._master, self.bits[0]
        chunk, slot = self._spread(master, used)
        bits[chunk * self._length + slot] = 0
        chunk, offset = self._spread(master, master.width)
        present = offset < master.size[chunk]
        mate = master.members[chunk * master.width + offset] ^ 1
        slot = master.slot[master.owner.read(mate, present)]
        bits.write(chunk * self._length + slot, 1, present & ~self._in_forest[mate >> 1])

    def _mirror(self, graph: Word, used: Word) -> None:
        """Links are symmetric, so a chunk's vector gives its bit in every other vector."""
        master = self._master
        chunk, slot = self._spread(master, used)
        live, column = master.size[chunk] > 0, master.slot[chunk]
        linked, node = self.bits[0][chunk * self._length + slot], master.chunk(graph, slot)
        self.bits[0].write(node * self._length + column, linked, live)
        for tier, bits in zip(self._groups, self.bits[1:], strict=True):
            node = tier.owner[node]
            bits.write(cell := node * self._length + column, 0, live)
            bits.write(cell, 1, live & linked)

    def _gather(self, height: int, used: Word) -> None:
        """Each touched node gets the disjunction of its members' vectors."""
        tier, bits = self._groups[height - 1], self.bits[height]
        node, slot = self._spread(tier, used)
        bits[node * self._length + slot] = 0
        node, pair = self._spread(tier, used * tier.width)
        offset, slot = pair // used, pair % used
        member = tier.members[node * tier.width + offset]
        linked = self.bits[height - 1].read(member * self._length + slot, offset < tier.size[node])
        bits.write(node * self._length + slot, 1, linked)

    def _spread(self, tier: Tier, each: Operand) -> tuple[Lanes, Lanes]:
        """So many processors for each touched node. Gives their nodes, and their ranks there."""
        me = self._machine.processors(tier.touches[0] * each)
        return tier.touched[me // each], me % each
