"""Rows of a table, taken and given back in batches: O(log p) depth and O(p) work, on CREW.

The table is as long as the most rows that were ever in use at once.
"""

from collections.abc import Sequence

from ..machine import Array, Lanes, Machine, Word, maximum, minimum, select
from .packing import numbered
from .records import NONE

_FREE, _MADE = range(2)


class Pool:
    def __init__(self, machine: Machine, name: str, columns: Sequence[tuple[Array, int]]) -> None:
        """Each column comes with its number of cells for each row."""
        self._machine = machine
        self._free = machine.array(f"{name}.free", 0)  # a stack
        self._counts = machine.array(f"{name}.counts", 2)
        self._columns = [*columns, (self._free, 1)]

    def __len__(self) -> int:
        return len(self._free)

    def memory_bytes(self) -> int:
        return self._counts.memory_bytes() + sum(c.memory_bytes() for c, _ in self._columns)

    def in_use(self) -> Word:
        return self._counts[_MADE] - self._counts[_FREE]

    def take(self, me: Lanes, where: Lanes) -> Lanes:
        """A row for each of those processors, and NONE for the others."""
        place, count = numbered(self._machine, me, where)
        free, made = self._counts[_FREE], self._counts[_MADE]
        row = self._free.read(free - 1 - place, where & (place < free), made + place - free)
        made = made + maximum(count - free, 0)
        self._counts[_FREE], self._counts[_MADE] = free - minimum(free, count), made
        for column, width in self._columns:
            column.extend(width * int(made))
        return select(where, row, NONE)

    def give(self, me: Lanes, row: Lanes, where: Lanes) -> None:
        place, count = numbered(self._machine, me, where)
        free = self._counts[_FREE]
        self._free.write(free + place, row, where)
        self._counts[_FREE] = free + count
