"""Reductions and prefix sums, in O(log p) depth and O(p) work. `combine` is associative."""

from collections.abc import Callable
from typing import TypeAlias

from ..machine import Lanes, Machine, Word
from .records import INFINITY, Record, added, choose, lesser, stored

Combine: TypeAlias = Callable[[Record, Record], Record]


def reduce(machine: Machine, me: Lanes, record: Record, combine: Combine) -> Record:
    """All the records combined in order, as words. The team is not empty."""
    table, count = stored(machine, "reduction", me, record), me.size
    while count > 1:
        half = machine.processors(count + 1 >> 1)
        paired = 2 * half + 1 < count
        left, right = table.read(2 * half), table.read(2 * half + 1, paired)
        table.write(half, choose(paired, combine(left, right), left))
        count = half.size
    return table.read(0)


def total(machine: Machine, me: Lanes, values: Lanes) -> Word:
    return reduce(machine, me, (values,), added)[0]


def least(machine: Machine, me: Lanes, record: Record, where: Lanes) -> Record:
    """The least record of those processors, by a tournament; all INFINITY if there is none."""
    return reduce(machine, me, choose(where, record, [INFINITY] * len(record)), lesser)


def scan(machine: Machine, me: Lanes, record: Record, combine: Combine) -> Record:
    """For each processor, its own record combined after all those before it (Brent and Kung)."""
    table, count = stored(machine, "prefix sums", me, record), me.size
    strides = [1 << level for level in range(count.bit_length() - 1)]
    up = [(stride, 2 * stride - 1) for stride in strides]
    down = [(stride, 3 * stride - 1) for stride in reversed(strides)]
    for stride, first in up + down:
        if first < count:
            right = machine.processors((count - 1 - first) // (2 * stride) + 1) * 2 * stride + first
            table.write(right, combine(table.read(right - stride), table.read(right)))
    return table.read(me)


def sums_before(machine: Machine, me: Lanes, values: Lanes) -> Lanes:
    return scan(machine, me, (values,), added)[0] - values


def segmented_scan(
    machine: Machine, me: Lanes, starts: Lanes, record: Record, combine: Combine
) -> Record:
    """`scan`, begun afresh at each processor for which `starts` is 1."""

    def restarting(left: Record, right: Record) -> Record:
        return left[0] | right[0], *choose(right[0], right[1:], combine(left[1:], right[1:]))

    return scan(machine, me, (starts, *record), restarting)[1:]
