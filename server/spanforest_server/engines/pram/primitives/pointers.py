"""Pointer jumping (Wyllie): O(log p) depth and O(p log p) work. Node i belongs to processor i."""

from ..machine import Lanes, Machine
from .records import NONE, Record, added, choose, stored
from .sums import Combine


def fold_paths(
    machine: Machine, me: Lanes, successor: Lanes, record: Record, combine: Combine
) -> Record:
    """For each node, its record combined with those of all after it, up to one with no successor.

    On lists this is legal on EREW. On trees, where nodes share a successor, it needs CREW.
    """
    table = stored(machine, "pointer jumping", me, (successor, *record))
    for _ in range((me.size - 1).bit_length()):
        going = successor != NONE
        successor, *ahead = table.read(successor, going, (NONE, *record))
        record = choose(going, combine(record, tuple(ahead)), record)
        table.write(me, (successor, *record))
    return record


def ends(machine: Machine, me: Lanes, successor: Lanes) -> Lanes:
    """For each node, the end of its list or the root of its tree."""
    return fold_paths(machine, me, successor, (me,), lambda _, later: later)[0]


def list_ranks(machine: Machine, me: Lanes, successor: Lanes) -> Lanes:
    """For each node, how many come after it."""
    return fold_paths(machine, me, successor, (successor != NONE,), added)[0]
