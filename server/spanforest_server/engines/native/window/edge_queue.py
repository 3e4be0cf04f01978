"""A window's edges, each in a slot that it keeps for life, queued by stamp.

An edge that arrives in order joins `line`, a circular queue, in O(1). One that arrives late joins
`late`, a binary heap, in O(log m). Leaving costs the same.
"""

import cython
import numpy as np

from ..kit.arrays import ample, grown, record, whole, zeros
from ..kit.stamp_heap import StampHeap

if not cython.compiled:
    from ..kit.intrinsics import NONE

_ENTRY = record(stamp=np.float64, weight=np.float64, arrival=np.int64, ends=(np.int32, 2))


class EdgeQueue:
    def __init__(self) -> None:
        self.entries = zeros(0, _ENTRY)  # an edge stays readable until its slot is taken again
        self.line = zeros(0, np.int32)
        self.late = StampHeap()
        self.free = zeros(0, np.int32)  # a stack of `used - count` slots
        self.count = self.used = self.arrivals = 0
        self.line_start = self.line_count = 0

    def memory_bytes(self) -> int:
        return (
            self.used * _ENTRY.itemsize
            + (len(self.line) + self.used - self.count) * 4
            + self.late.memory_bytes()
        )

    def has_room(self, edges: int) -> bool:
        return edges <= len(self.entries)

    def reserve(self, edges: int) -> None:
        if self.has_room(edges):
            return
        capacity = ample(edges)
        line = zeros(capacity, np.int32)
        line[: len(self.line)] = np.roll(whole(self.line), -self.line_start)
        self.line, self.line_start = line, 0
        self.late.reserve(edges)  # which grows to the same capacity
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
            self.late.push(stamp, slot)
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
        return low + self.late.count_below(0, floor, enough)

    def pop_below(self, floor: float) -> int:
        """Free the slot of some edge below `floor`, and return it; NONE if there is none."""
        if self.line_count and self.entries[self.line[self.line_start]].stamp < floor:
            slot = self.line[self.line_start]
            self.line_start = self._place(1)
            self.line_count -= 1
        elif self.late.has_below(floor):
            slot = self.late.pop()
        else:
            return NONE
        self.free[self.used - self.count] = slot
        self.count -= 1
        return slot
