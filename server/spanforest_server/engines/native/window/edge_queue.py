"""A window's edges, each in a slot that it keeps for life, queued by stamp.

An edge that arrives in order joins `line`, a circular queue, in O(1). One that arrives late joins
`late`, a binary heap, in O(log m). Leaving costs the same.
"""

import cython
import numpy as np

from ..kit.arrays import ample, grown, record, whole, zeros

if not cython.compiled:
    from ..kit.intrinsics import NONE

_ENTRY = record(stamp=np.float64, weight=np.float64, arrival=np.int64, ends=(np.int32, 2))


class EdgeQueue:
    def __init__(self) -> None:
        self.entries = zeros(0, _ENTRY)  # an edge stays readable until its slot is taken again
        self.line = zeros(0, np.int32)
        self.late = zeros(0, np.int32)
        self.free = zeros(0, np.int32)  # a stack of `used - count` slots
        self.count = self.used = self.arrivals = 0
        self.line_start = self.line_count = self.late_count = 0

    def memory_bytes(self) -> int:
        return self.used * _ENTRY.itemsize + (len(self.line) + self.used - self.line_count) * 4

    def has_room(self, edges: int) -> bool:
        return edges <= len(self.entries)

    def reserve(self, edges: int) -> None:
        if self.has_room(edges):
            return
        capacity = ample(edges)
        line = zeros(capacity, np.int32)
        line[: len(self.line)] = np.roll(whole(self.line), -self.line_start)
        self.line, self.line_start = line, 0
        self.late = grown(self.late, self.late_count, capacity)
        self.free = grown(self.free, self.used - self.count, capacity)
        self.entries = grown(self.entries, self.used, capacity)

    def _place(self, position: int) -> int:
        """Where in `line` the entry this far from the front is."""
        place = self.line_start + position
        return place if place < len(self.line) else place - len(self.line)

    def push(self, u: int, v: int, weight: float, stamp: float) -> int:
        if self.count == self.used:
            slot = self.used
            self.used += 1
        else:
            slot = self.free[self.used - self.count - 1]
        self.count += 1
        self.entries[slot].stamp = stamp
        self.entries[slot].weight = weight
        self.entries[slot].arrival = self.arrivals
        self.entries[slot].ends[0], self.entries[slot].ends[1] = u, v
        self.arrivals += 1
        if (
            self.line_count
            and stamp < self.entries[self.line[self._place(self.line_count - 1)]].stamp
        ):
            self._push_late(slot)
        else:
            self.line[self._place(self.line_count)] = slot
            self.line_count += 1
        return slot

    def count_below(self, floor: float, enough: int) -> int:
        """How many edges are below `floor`; or, if over `enough` are, some number over `enough`."""
        low, high = 0, min(self.line_count, enough + 1)
        while low < high:
            middle = low + high >> 1
            if self.entries[self.line[self._place(middle)]].stamp < floor:
                low = middle + 1
            else:
                high = middle
        return low + self._late_below(0, floor, enough)

    def _late_below(self, position: int, floor: float, enough: int) -> int:
        if position >= self.late_count or self.entries[self.late[position]].stamp >= floor:
            return 0
        count = 1
        for below in range(2 * position + 1, 2 * position + 3):
            if count <= enough:
                count += self._late_below(below, floor, enough - count)
        return count

    def pop_below(self, floor: float) -> int:
        """Free the slot of some edge below `floor`, and return it; NONE if there is none."""
        if self.line_count and self.entries[self.line[self.line_start]].stamp < floor:
            slot = self.line[self.line_start]
            self.line_start = self._place(1)
            self.line_count -= 1
        elif self.late_count and self.entries[self.late[0]].stamp < floor:
            slot = self.late[0]
            self._pop_late()
        else:
            return NONE
        self.free[self.used - self.count] = slot
        self.count -= 1
        return slot

    def _push_late(self, slot: int) -> None:
        position = self.late_count
        self.late_count += 1
        while position:
            above = position - 1 >> 1
            if self.entries[self.late[above]].stamp <= self.entries[slot].stamp:
                break
            self.late[position] = self.late[above]
            position = above
        self.late[position] = slot

    def _pop_late(self) -> None:
        self.late_count -= 1
        slot = self.late[self.late_count]
        position = 0
        while 2 * position + 1 < self.late_count:
            below = 2 * position + 1
            if below + 1 < self.late_count:
                below += (
                    self.entries[self.late[below + 1]].stamp < self.entries[self.late[below]].stamp
                )
            if self.entries[slot].stamp <= self.entries[self.late[below]].stamp:
                break
            self.late[position] = self.late[below]
            position = below
        self.late[position] = slot
