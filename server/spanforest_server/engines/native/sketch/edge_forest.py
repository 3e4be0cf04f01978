"""A recency forest that knows its true edges, in O(n) memory.

Each tie is tagged with the slot of the edge whose stamp it has. Under a strict order those edges
are the maximum spanning forest, so equal stamps are told apart by arrival. Slots are not freed one
by one: when they run out, one pass over the ties finds those still in use. A batch goes in as many
rows at a time as there are free slots, so that its size leaves no mark on memory.
"""

from dataclasses import replace

import cython
import numpy as np

from ...sketches.parts import Arrivals
from ..kit.arrays import Array, whole
from ..kit.exact_sum import ExactSum
from ..window.recency_forest import TIE, RecencyForest

_SLOT_BYTES = 36  # its row, and its place in `free`
BYTES_A_VERTEX = 20 + 2 * _SLOT_BYTES
_SPARE_SLOTS = 4096  # so that a large batch over few vertices takes few passes


class EdgeForest:
    def __init__(self) -> None:
        self.recency = RecencyForest()
        self.columns = Arrivals.joined([]).columns()  # by slot
        self.free = np.empty(0, np.int32)

    def memory_bytes(self) -> int:
        return self.recency.memory_bytes() + len(self.columns[0]) * _SLOT_BYTES

    def reserve(self, vertex_bound: int, rows: int) -> None:
        self.recency.reserve(vertex_bound)
        # A tie holds at most one slot, so each pass frees enough of them to pay for itself.
        ties = len(self.recency.ties)
        more = ties + max(ties // 4, min(rows, _SPARE_SLOTS)) - len(self.columns[0])
        if more > 0:
            self.columns = [np.pad(column, (0, more)) for column in self.columns]
            self.recency.ranks = Arrivals(*self.columns).arrival

    def expire(self, floor: float) -> None:
        self.recency.floor = floor

    def insert(self, edges: Arrivals) -> Arrivals:
        dropped = []
        while len(edges) > len(self.free):
            room = len(self.free)
            dropped.append(self._place(edges.rows(slice(room))))
            edges = edges.rows(slice(room, None))
            unused = np.ones(len(self.columns[0]), np.bool_)
            unused[self._held()] = False
            self.free = np.flatnonzero(unused).astype(np.int32)
        last = self._place(edges)
        return Arrivals.joined([*dropped, last]) if dropped else last

    def _place(self, edges: Arrivals) -> Arrivals:
        """Like `insert`, when there is a free slot for each."""
        taken, self.free = self.free[: len(edges)], self.free[len(edges) :]
        for column, values in zip(self.columns, edges.columns(), strict=True):
            column[taken] = values
        u, v, stamp, slots = edges.u, edges.v, edges.stamp, taken
        dropped = np.empty(len(edges), TIE)
        with cython.nogil:
            count = self.recency.insert(u, v, stamp, slots, dropped)
        return self.at(whole(dropped)["tag"][:count] >> 1)

    def edges(self) -> Arrivals:
        return self.at(self._held())

    def at(self, slots: Array) -> Arrivals:
        return Arrivals(*self.columns).rows(slots)

    def _held(self) -> Array:
        ties = whole(self.recency.ties)
        return ties["tag"][ties["stamp"] >= self.recency.floor] >> 1


class MinimumForest:
    """With each weight negated for a stamp, the maximum forest by stamp is the minimum one."""

    def __init__(self) -> None:
        self.forest = EdgeForest()
        self.total = ExactSum()

    def memory_bytes(self) -> int:
        return self.forest.memory_bytes()

    def bytes_after(self, vertex_bound: int, edges: Arrivals) -> int:
        return vertex_bound * BYTES_A_VERTEX

    def reserve(self, vertex_bound: int, edges: Arrivals) -> None:
        self.forest.reserve(vertex_bound, len(edges))

    def expire(self, floor: float) -> None:
        """In a graph that only grows, no edge is ever below the floor."""

    def insert(self, edges: Arrivals) -> None:
        dropped = self.forest.insert(replace(edges, stamp=-edges.weight))
        self._add(edges.weight, 1)
        self._add(dropped.weight, -1)

    def weight(self) -> float:
        return self.total.value()

    def edges(self) -> Arrivals:
        return self.forest.edges()

    def bottleneck(self, u: int, v: int) -> Arrivals:
        slot = self.forest.recency.weakest_between(u, v)
        return self.forest.at(np.array([slot] if slot >= 0 else [], np.int32))

    def _add(self, weights: Array, sign: float) -> None:
        with cython.nogil:
            for row in range(len(weights)):
                self.total.add(sign * weights[row])
