"""A batch priority queue over numbered cells, on arbitrary CRCW: a complete tree of minima.

k leaves have O(k lg(1 + n/k)) ancestors, which bounds the work of setting k cells or of taking the
k that are below a limit. The team is packed at each height, so depth is O(log n log k).
"""

from ..machine import Lanes, Machine, Operand, Word, minimum
from .packing import Items, distinct, joined, packed
from .records import INFINITY


class MinTree:
    """A cell that is not in the queue holds INFINITY."""

    def __init__(self, machine: Machine, name: str) -> None:
        self._machine, self._name = machine, name
        self.leaves = machine.array(name, 1, INFINITY)
        self._levels = [self.leaves]
        self._scratch = machine.array(f"{name}.scratch", 1)

    def memory_bytes(self) -> int:
        return sum(array.memory_bytes() for array in (*self._levels, self._scratch))

    def grow(self, cells: int) -> None:
        """Within a run. Each doubling is one new root."""
        while len(self.leaves) < cells:
            root = self._machine.array(self._name, 1, INFINITY)
            root[0] = self._levels[-1][0]
            for array in (*self._levels, self._scratch):
                array.extend(2 * len(array))
            self._levels.append(root)

    def assign(self, me: Lanes, cell: Lanes, value: Operand) -> None:
        if not me.size:
            return
        self.leaves[cell] = value
        for below, level in zip(self._levels, self._levels[1:], strict=False):
            me, cell = distinct(self._machine, [Items(me, cell >> 1)], self._scratch)
            level[cell] = minimum(below[2 * cell], below[2 * cell + 1])

    def take_below(self, limit: Word) -> Items:
        """Remove the cells whose values are less, and give their numbers."""
        machine = self._machine
        me = cell = machine.processors(self._levels[-1][0] < limit)
        if me.size:
            for level in self._levels[-2::-1]:
                me, cell = joined(machine, [(me, 2 * cell), (me, 2 * cell + 1)])
                me, cell = packed(machine, me, level[cell] < limit, cell)
            self.assign(me, cell, INFINITY)
        return Items(me, cell)
