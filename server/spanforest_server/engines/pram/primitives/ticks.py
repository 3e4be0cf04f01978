"""Routines that can be stopped and resumed, so that concurrent processes can keep to a clock.

Such a routine is a generator, which yields after each *tick* of O(1) steps. It may be resumed in
another branch, so it keeps its state in memory, and each tick makes its own team.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import TypeAlias, TypeVar

from ..machine import Array, Machine, minimum, select
from .records import INFINITY, NONE, Record, Table, choose, stored

T = TypeVar("T")
Ticks: TypeAlias = Generator[None, None, T]

_ROUNDS_IN_A_TICK = 4


def finish(routine: Ticks[T]) -> T:
    """Run it with no stop."""
    while True:
        try:
            next(routine)
        except StopIteration as end:
            result: T = end.value
            return result


def by_tick(rounds: Sequence[T]) -> Iterator[Sequence[T]]:
    for first in range(0, len(rounds), _ROUNDS_IN_A_TICK):
        yield rounds[first : first + _ROUNDS_IN_A_TICK]


def doublings(reach: int) -> list[int]:
    """The powers of two below `reach`."""
    return [1 << level for level in range((reach - 1).bit_length())]


def look_ahead(
    machine: Machine, table: Table, reach: int, combine: Callable[[Record, Record, int], Record]
) -> Ticks[None]:
    """Pointer jumping on lists and rings, in O(log reach) depth, however long they are.

    A row is a successor and a record, which ends up combined with at least `reach` - 1 after it.
    `combine` is also told how far apart the two stretches begin.
    """
    for spans in by_tick(doublings(reach)):
        me = machine.processors(len(table.columns[0]))
        row = table.read(me)
        for span in spans:
            going = row[0] != NONE
            ahead = table.read(row[0], going)
            row = choose(going, (ahead[0], *combine(row[1:], ahead[1:], span)), row)
            table.write(me, row)
        yield


def allot(machine: Machine, successor: Array, asked: Array, longest: int) -> Ticks[Array]:
    """One node of each ring asks for some cells. All of its ring learn where they begin.

    That is a prefix sum over all p nodes, so it takes O(log p) depth.
    """
    me = machine.processors(len(asked))
    sums = stored(machine, "asked so far", me, (me - 1, asked[me]))
    yield from look_ahead(machine, sums, me.size, lambda own, earlier, _: (own[0] + earlier[0],))

    me = machine.processors(len(asked))
    amount = asked[me]
    begins = select(amount > 0, sums.columns[1][me] - amount, INFINITY)
    told = stored(machine, "allotted", me, (successor[me], begins))
    yield from look_ahead(machine, told, longest, lambda own, later, _: (minimum(*own, *later),))
    return told.columns[1]
