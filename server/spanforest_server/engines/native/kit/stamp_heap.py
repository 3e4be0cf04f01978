"""A binary heap of items by stamp, earliest first: O(log n) an operation, without the GIL."""

import numpy as np

from .arrays import Array, ample, grown, record, whole, zeros

_DUE = record(stamp=np.float64, item=np.int32)


class StampHeap:
    def __init__(self) -> None:
        self.entries = zeros(0, _DUE)
        self.count = 0

    def memory_bytes(self) -> int:
        return self.count * _DUE.itemsize

    def reserve(self, entries: int) -> None:
        if entries > len(self.entries):
            self.entries = grown(self.entries, self.count, ample(entries))

    def refill(self, stamps: Array, items: Array | int) -> None:
        """Hold just these, whose stamps are in order. There is room for them."""
        self.count = len(stamps)
        whole(self.entries)["stamp"][: self.count] = stamps
        whole(self.entries)["item"][: self.count] = items

    def has_below(self, floor: float) -> bool:
        return self.count > 0 and self.entries[0].stamp < floor

    def count_below(self, position: int, floor: float, enough: int) -> int:
        """Of the entries at or under `position`. Once it is over `enough`, it stops counting."""
        if position >= self.count or self.entries[position].stamp >= floor:
            return 0
        count = 1
        for below in range(2 * position + 1, 2 * position + 3):
            if count <= enough:
                count += self.count_below(below, floor, enough - count)
        return count

    def push(self, stamp: float, item: int) -> None:
        position = self.count
        self.count += 1
        while position and self.entries[position - 1 >> 1].stamp > stamp:
            self.entries[position] = self.entries[position - 1 >> 1]
            position = position - 1 >> 1
        self.entries[position].stamp, self.entries[position].item = stamp, item

    def pop(self) -> int:
        earliest = self.entries[0].item
        self.count -= 1
        last = self.entries[self.count]
        position = 0
        while 2 * position + 1 < self.count:
            below = 2 * position + 1
            # Past the end is `last` itself, which ends the descent if it is chosen.
            below += self.entries[below + 1].stamp < self.entries[below].stamp
            if last.stamp <= self.entries[below].stamp:
                break
            self.entries[position] = self.entries[below]
            position = below
        self.entries[position] = last
        return earliest
