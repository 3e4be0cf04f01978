"""Broadcast of k records to p processors in O(k + log p) depth, where k broadcasts take k log p."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat

from ..machine import Lanes, Machine, Operand
from .records import NONE, Record, Table


def pipelined(
    machine: Machine, me: Lanes, records: Iterable[Sequence[Operand]], fields: int
) -> Iterator[Record]:
    """What each processor holds at each tick, as records of words flow down a binary tree of them.

    Every processor gets every record once, in order, but the deeper ones get it later. Before the
    first and after the last, it holds NONE in each field.
    """
    inbox = Table(machine, "pipeline", 2 * me.size + 1, fields, NONE)
    left, right = 2 * me + 1, 2 * me + 2
    for record in chain(records, repeat([NONE] * fields, me.size.bit_length() - 1)):
        inbox.write(0, record)
        held = inbox.read(me)
        inbox.write(left, held)
        inbox.write(right, held)
        yield held
