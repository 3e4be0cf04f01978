"""How many edges a timed window holds, in constant memory: a histogram of their times.

An exact count would need every time, since any of them may be where the window comes to start.
Only the bucket that the start falls in is in doubt. Counts are exact while the window has had at
most `_MOST_BUCKETS` distinct times. After that a merged bucket holds at most 1/256 of the window as
it then was, and any late edges that fall within it.
"""

from dataclasses import dataclass, field

import numpy as np

from ..engines.values import Floats, Integers, Mask

_MOST_BUCKETS = 4096
_SHARES = 512


@dataclass(frozen=True, slots=True)
class Tally:
    """Buckets are disjoint and in order. `first` and `last` are times of edges in each."""

    first: Floats = field(default_factory=lambda: np.empty(0))
    last: Floats = field(default_factory=lambda: np.empty(0))
    count: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    floor: float = -np.inf

    def bounds(self) -> tuple[int, int]:
        total = int(self.count.sum())
        if total == 0 or self.first[0] >= self.floor:
            return total, total
        return total - int(self.count[0]) + 1, total - 1

    def slid(self, times: Floats, floor: float) -> "Tally":
        """With these added, none of which is below the new floor."""
        distinct, repeats = np.unique(times, return_counts=True)
        live = self.last >= floor
        first = np.concatenate([self.first[live], distinct])
        order = np.argsort(first, kind="stable")
        first = first[order]
        last = np.maximum.accumulate(np.concatenate([self.last[live], distinct])[order])
        count = np.concatenate([self.count[live], repeats])[order]
        tally = Tally(first, last, count, floor)._merged(first[1:] > last[:-1])
        if len(tally.count) <= _MOST_BUCKETS:
            return tally
        share = tally.bounds()[0] // _SHARES + 1  # most of the first bucket may have left
        part, full = (tally.count.cumsum() - tally.count) // share, tally.count >= share
        return tally._merged((part[1:] != part[:-1]) | full[1:] | full[:-1])

    def _merged(self, apart: Mask) -> "Tally":
        """With each bucket joined to the next, unless `apart`."""
        if apart.all():
            return self
        starts = np.flatnonzero(np.concatenate([[True], apart]))
        last = np.maximum.reduceat(self.last, starts)
        return Tally(self.first[starts], last, np.add.reduceat(self.count, starts), self.floor)
