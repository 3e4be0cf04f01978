"""A recency forest that knows its true edges, in O(n) memory.

Each tie is tagged with the slot of the edge whose stamp it has. Under a strict order those edges
are the maximum spanning forest, so equal stamps are told apart by arrival. Slots are not freed one
by one: when they run out, one pass over the ties finds those still in use.
"""

from dataclasses import replace

import cython
import numpy as np

from ...sketches.parts import Arrivals
from ..kit.arrays import Array, whole
from ..kit.exact_sum import ExactSum
from ..window.recency_forest import TIE, RecencyForest

BYTES_A_VERTEX = 20 + 2 * 36


class EdgeForest:
    def __init__(self) -> None:
        self.recency = RecencyForest()
        self.columns = Arrivals.joined([]).columns()  # by slot
        self.free = np.empty(0, np.int32)

    def memory_bytes(self) -> int:
        return self.recency.memory_bytes() + Arrivals(*self.columns).nbytes() + len(self.free) * 4

    def reserve(self, vertex_bound: int, rows: int) -> None:
        self.recency.reserve(vertex_bound)
        if rows <= len(self.free):
            return
        held, known = self._held(), len(self.columns[0])
        capacity = len(held) + rows + len(self.recency.ties) // 2
        if capacity > known:
            self.columns = [
                np.pad(column, (0, capacity * 9 // 8 - known)) for column in self.columns
            ]
            self.recency.ranks = Arrivals(*self.columns).arrival
        unused = np.ones(len(self.columns[0]), np.bool_)
        unused[held] = False
        self.free = np.flatnonzero(unused).astype(np.int32)

    def expire(self, floor: float) -> None:
        self.recency.floor = floor

    def insert(self, edges: Arrivals) -> Arrivals:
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
