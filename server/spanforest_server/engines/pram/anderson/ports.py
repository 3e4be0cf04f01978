"""A weighted forest of degree at most three. Owner x has the ports 3x, 3x + 1 and 3x + 2.

A link joins two ports, and stands for a path of the real forest. `NONE // 3` is NONE, so the owner
of no port is no one.
"""

from typing import NamedTuple

from ..machine import Array, Lanes, Machine, Operand, select
from ..primitives.packing import Items
from ..primitives.records import NONE, stored


class Used(NamedTuple):
    """How many of an owner's ports have links, and the first two that do, or NONE."""

    degree: Lanes
    first: Lanes
    second: Lanes


class Ports:
    def __init__(self, machine: Machine, name: str, owners: int) -> None:
        self.mate = machine.array(f"{name}.mate", 3 * owners, NONE)
        self.heaviest = machine.array(f"{name}.heaviest", 3 * owners, NONE)
        """The heaviest edge on the link's path; NONE if the path stays within one vertex."""

    def used(self, owner: Lanes, where: Operand = 1) -> Used:
        a, b, c = (self.mate.read(3 * owner + k, where, NONE) != NONE for k in range(3))
        degree = a + b + c
        first = select(degree > 0, 3 * owner + select(a, 0, 2 - b), NONE)
        return Used(degree, first, select(degree > 1, 3 * owner + 2 - (a & b), NONE))

    def follow(self, port: Lanes) -> tuple[Lanes, Lanes]:
        """The mate and the heaviest edge; NONE for no port."""
        exists = port != NONE
        return self.mate.read(port, exists, NONE), self.heaviest.read(port, exists, NONE)

    def point(self, port: Lanes, mate: Lanes, heaviest: Operand, where: Lanes) -> None:
        """One half of a link."""
        self.mate.write(port, mate, where)
        self.heaviest.write(port, heaviest, where)


def each_port(machine: Machine, owners: Items) -> Items:
    table = stored(machine, "owner", owners.me, (owners.item,))
    me = machine.processors(3 * owners.size)
    return Items(me, 3 * table.read(me // 3)[0] + me % 3)


def renamed(port: Lanes, names: Array) -> Lanes:
    """The same port of `names[owner]`; NONE for no port."""
    exists = port != NONE
    return select(exists, 3 * names.read(port // 3, exists) + port % 3, NONE)
