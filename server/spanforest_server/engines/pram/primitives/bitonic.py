"""Batcher's bitonic sort: O(log² p) depth and O(p log² p) work, with small constants."""

from ..machine import Lanes, Machine
from .records import Record, less, stored


def bitonic_sort(machine: Machine, me: Lanes, record: Record) -> Record:
    """Processor i gets the i-th least record.

    Every comparator here puts the lesser first, so those that reach past the end can be left out.
    """
    table, levels = stored(machine, "sort", me, record), (me.size - 1).bit_length()
    comparator = machine.processors(1 << levels >> 1)
    for level in range(levels):
        for step in range(level, -1, -1):
            low = (comparator >> step << step + 1) | (comparator & (1 << step) - 1)
            high = low ^ ((2 << step) - 1 if step == level else 1 << step)
            inside = high < me.size
            first, second = table.read(low, inside), table.read(high, inside)
            swap = inside & less(second, first)
            table.write(low, second, swap)
            table.write(high, first, swap)
    return table.read(me)
