"""Edges in the machine's memory, in numbered rows that are used again.

A weight or a stamp is kept as the bits of its double. Edges are ordered by a key, which a table
makes from one of the two, and then by arrival.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..machine import Lanes, Machine, Operand, maximum, select
from ..primitives.packing import Items, packed
from ..primitives.pool import Pool
from ..primitives.records import INFINITY, NONE, Record, Table, less


class Edges(NamedTuple):
    """An edge for each processor of a team. The fields are those of `Arrivals`."""

    u: Lanes
    v: Lanes
    weight: Lanes
    stamp: Lanes
    arrival: Lanes


def ordered(bits: Lanes) -> Lanes:
    """A word that compares as the double does."""
    return select(bits < 0, -(bits & INFINITY), bits)


def lightest_first(edges: Edges) -> Lanes:
    return ordered(edges.weight)


def latest_first(edges: Edges) -> Lanes:
    """The weights of the recent-edge lemma (Lemma 5.2)."""
    return -ordered(edges.stamp)


class EdgeTable:
    def __init__(self, machine: Machine, key: Callable[[Edges], Lanes]) -> None:
        self._machine, self._key_of = machine, key
        self._fields = Table(machine, "edges", 0, len(Edges._fields))
        self.u, self.v, self.weight, self.stamp, self.arrival = self._fields.columns
        self._key, self.held = machine.array("key", 0), machine.array("held", 0)
        columns = *self._fields.columns, self._key, self.held
        self.rows = Pool(machine, "edges", [(column, 1) for column in columns])

    def add(self, me: Lanes, edges: Edges) -> Items:
        row = self.rows.take(me, me >= 0)
        self._fields.write(row, edges)
        self._key[row], self.held[row] = self._key_of(edges), 1
        return Items(me, row)

    def remove(self, rows: Items) -> None:
        """They can still be read until the next `add`."""
        self.held[rows.item] = 0
        self.rows.give(*rows, rows.me >= 0)

    def read(self, row: Lanes) -> Edges:
        return Edges(*self._fields.read(row))

    def all(self) -> Items:
        me = self._machine.processors(len(self.rows))
        return Items(*packed(self._machine, me, self.held[me], me))

    def order(self, row: Lanes, where: Operand = 1) -> Record:
        """A record that compares as the edge does."""
        return self._key.read(row, where), self.arrival.read(row, where)

    def heavier(self, a: Lanes, b: Lanes) -> Lanes:
        both = (a != NONE) & (b != NONE)
        second = less(self.order(a, both), self.order(b, both))
        return select(both, select(second, b, a), maximum(a, b))
