"""Many processors' values combined into one cell, on CREW: O(log p) depth with O(p) processors."""

from ..machine import Array, Lanes, Machine
from .merge_sort import merge_sort
from .records import NONE, Record, Table, lesser, stored
from .sums import Combine, segmented_scan


class Groups:
    """A team, grouped by the cell that each member names, or NONE. One sort serves every use."""

    def __init__(self, machine: Machine, me: Lanes, cell: Lanes) -> None:
        self._machine, self._me = machine, me
        self._cell, self._member = merge_sort(machine, me, (cell,), (me,))
        cells = stored(machine, "groups", me, (self._cell,))
        self._starts = cells.read(me - 1, me > 0, (NONE,))[0] != self._cell
        following = cells.read(me + 1, me + 1 < me.size, (NONE,))[0]
        self._ends = (following != self._cell) & (self._cell != NONE)

    def write(self, table: Table, record: Record, combine: Combine) -> None:
        """Each cell that is named gets its group's records, combined in order."""
        table.write(self._cell, self._combined(record, combine), self._ends)

    def write_least(self, array: Array, values: Lanes) -> None:
        array.write(self._cell, self._combined((values,), lesser)[0], self._ends)

    def _combined(self, record: Record, combine: Combine) -> Record:
        in_order = stored(self._machine, "groups", self._me, record).read(self._member)
        return segmented_scan(self._machine, self._me, self._starts, in_order, combine)
