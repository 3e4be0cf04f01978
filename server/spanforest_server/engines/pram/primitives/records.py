"""Tuples of registers, and the columns that hold them."""

from collections.abc import Sequence
from typing import TypeAlias

from ..machine import Array, Lanes, Machine, Operand, select

Record: TypeAlias = tuple[Lanes, ...]

NONE = -1
INFINITY = 2**63 - 1


def less(first: Sequence[Lanes], second: Sequence[Operand]) -> Lanes:
    """Whether `first` comes strictly before `second`."""
    before = first[-1] < second[-1]
    for a, b in zip(first[-2::-1], second[-2::-1], strict=True):
        before = (a < b) | ((a == b) & before)
    return before


def choose(condition: Lanes, first: Sequence[Operand], second: Sequence[Operand]) -> Record:
    return tuple(select(condition, a, b) for a, b in zip(first, second, strict=True))


def lesser(first: Record, second: Record) -> Record:
    return choose(less(second, first), second, first)


def added(first: Record, second: Record) -> Record:
    return tuple(a + b for a, b in zip(first, second, strict=True))


class Table:
    """Records in memory, a column for each field. An access is a step for each."""

    def __init__(
        self, machine: Machine, name: str, size: Operand, fields: int, fill: int = 0
    ) -> None:
        self.columns: list[Array] = [
            machine.array(f"{name}.{i}", size, fill) for i in range(fields)
        ]

    def read(self, index: Operand, where: Operand = 1, otherwise: Sequence[Operand] = ()) -> Record:
        pairs = zip(self.columns, otherwise or [0] * len(self.columns), strict=True)
        return tuple(column.read(index, where, fallback) for column, fallback in pairs)

    def write(self, index: Operand, record: Sequence[Operand], where: Operand = 1) -> None:
        for column, value in zip(self.columns, record, strict=True):
            column.write(index, value, where)


def stored(machine: Machine, name: str, me: Lanes, record: Record) -> Table:
    """A new table with each processor's record at its own number."""
    table = Table(machine, name, me.size, len(record))
    table.write(me, record)
    return table
