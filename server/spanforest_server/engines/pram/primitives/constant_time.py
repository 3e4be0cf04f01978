"""Choosing among p values in O(1/ε) steps, by concurrent writes. It needs a CRCW machine.

Schmidt and Schwentick, "Dynamic Constant Time Parallel Graph Algorithms with Sub-Linear Work",
Lemma 2.1.
"""

from math import ceil

from ..machine import Lanes, Machine, Model, Word, select
from .records import INFINITY, NONE


def rounds_for(epsilon: float) -> int:
    """How many factors of p^ε it takes to reach p."""
    if not epsilon > 0:
        raise ValueError(f"epsilon must be positive, not {epsilon}")
    return max(ceil(1 / epsilon), 1)


def root_above(number: int, degree: int) -> int:
    """The least positive integer whose power of this degree is at least `number`."""
    root = max(int(number ** (1 / degree)), 1)
    return root + int(root**degree < number)


def constant_time_minimum(machine: Machine, me: Lanes, values: Lanes, epsilon: float) -> Word:
    """The least value, or INFINITY of an empty team, with O(p^(1+ε)) work on the common model.

    A round compares all pairs within groups of p^ε. Those that nothing beats are equal, so they
    may all write their group's result.
    """
    rounds, count = rounds_for(epsilon), max(me.size, 1)
    group = root_above(count, rounds)
    entrants = machine.array("entrants", count + group, INFINITY)
    entrants[me] = values
    for _ in range(rounds):
        pair, beaten = machine.processors(count * group), machine.array("beaten", count)
        own = pair // group
        rival = own - own % group + pair % group
        beaten.write(own, 1, entrants[rival] < entrants[own])
        own, count = machine.processors(count), -(-count // group)
        winners = machine.array("entrants", count + group, INFINITY)
        winners.write(own // group, entrants[own], ~beaten[own])
        entrants = winners
    return entrants[0]


def pick(machine: Machine, me: Lanes, values: Lanes, where: Lanes, epsilon: float) -> Word:
    """The value of some processor for which `where` holds, or NONE.

    The arbitrary model breaks the tie in one step. The common model takes the least.
    """
    if machine.model is Model.ARBITRARY_CRCW:
        picked = machine.array("picked", 1, NONE)
        picked.write(0, values, where)
        return picked[0]
    least = constant_time_minimum(machine, me, select(where, values, INFINITY), epsilon)
    return select(least == INFINITY, NONE, least)
