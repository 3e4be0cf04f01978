"""Teams that follow a set as it changes, on arbitrary CRCW: O(log p) depth and O(p) work.

Idle processors count as work, so an algorithm that is to pay only for what it touches packs the
survivors of each round into a new team.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..machine import Array, Lanes, Machine, Word
from .records import NONE, Record, Table
from .sums import sums_before


class Items(NamedTuple):
    """A team with a number for each member."""

    me: Lanes
    item: Lanes

    @property
    def size(self) -> int:
        return self.me.size


def anyone(machine: Machine, condition: Lanes) -> Word:
    """In O(1) depth."""
    flag = machine.array("anyone", 1)
    flag.write(0, 1, condition)
    return flag[0]


def numbered(machine: Machine, me: Lanes, where: Lanes) -> tuple[Lanes, Word]:
    """Consecutive numbers for the processors at which `where` is 1, and how many they are."""
    place, count = sums_before(machine, me, where), machine.array("count", 1)
    count.write(0, place + where, me == me.size - 1)
    return place, count[0]


def packed(machine: Machine, me: Lanes, where: Lanes, *record: Lanes) -> Record:
    """The numbers of a new team, and then the records of those processors, in order."""
    place, count = numbered(machine, me, where)
    table, team = Table(machine, "packed", count, len(record)), machine.processors(count)
    table.write(place, record, where)
    return team, *table.read(team)


def joined(machine: Machine, parts: Sequence[Record]) -> Record:
    """Several teams as one. Each part, like the result, is a team's numbers and then a record."""
    size, start = sum(part[0].size for part in parts), 0
    table = Table(machine, "joined", size, len(parts[0]) - 1)
    for me, *record in parts:
        table.write(me + start, record)
        start += me.size
    team = machine.processors(size)
    return team, *table.read(team)


def distinct(machine: Machine, parts: Sequence[Items], scratch: Array) -> Items:
    """Each item but NONE, once. `scratch` has a cell for each, whose contents do not matter."""
    me, item = parts[0] if len(parts) == 1 else joined(machine, parts)
    scratch.write(item, me, item != NONE)
    return Items(*packed(machine, me, scratch.read(item, item != NONE, NONE) == me, item))
