"""A deep certificate, at O(log k) amortised an edge where a stack of forests takes O(k).

New edges are only piled on. When the pile has doubled, it is peeled into forests, latest edges
first, and what fits none of the k is thrown away. That leaves the very edges that a stack would
hold, and memory follows them rather than k times the vertices. It is also peeled once nearly all of
them have expired, so that a window that shrinks gives its memory back.
"""

import math

import numpy as np

from ...sketches.parts import Arrivals
from .peeling import peel

_ROW_BYTES = 32
_LEAST_PILE = 1024
_MOST_PARTS = 32


class PiledCertificate:
    def __init__(self, k: int) -> None:
        self._k = k
        self._peeled = Arrivals.joined([])
        self._pile: list[Arrivals] = []
        self._piled = self._vertex_bound = 0
        self._floor = -math.inf

    def memory_bytes(self) -> int:
        return (len(self._peeled) + self._piled) * _ROW_BYTES

    def bytes_after(self, vertex_bound: int, rows: int) -> int:
        return min(self.memory_bytes() + rows * _ROW_BYTES, 2 * self._k * vertex_bound * _ROW_BYTES)

    def reserve(self, vertex_bound: int, rows: int) -> None:
        self._vertex_bound = vertex_bound

    def expire(self, floor: float) -> None:
        self._floor = floor
        peeled = len(self._peeled)  # latest first
        if peeled >= self._worth_peeling() and self._peeled.stamp[peeled // 8] < floor:
            self._peel()

    def insert(self, edges: Arrivals) -> None:
        self._pile.append(edges)
        self._piled += len(edges)
        if self._piled >= max(len(self._peeled), self._worth_peeling()):
            self._peel()
        elif len(self._pile) > _MOST_PARTS:  # many small arrays would weigh more than their rows
            merged = self._pile.pop()
            while self._pile and len(self._pile[-1]) <= 2 * len(merged):
                merged = Arrivals.joined([self._pile.pop(), merged])
            self._pile.append(merged)

    def edges(self, k: int) -> Arrivals:
        edges = Arrivals.joined([self._peeled, *self._pile])
        live = np.flatnonzero(edges.stamp >= self._floor)
        # Equal stamps are in order of arrival already, both here and in what was peeled before.
        order = live[np.argsort(-edges.stamp[live], kind="stable")]
        return edges.rows(order[peel(edges.u[order], edges.v[order], self._vertex_bound, k) < k])

    def _worth_peeling(self) -> int:
        """How many edges pay for the pass over the vertices that peeling takes."""
        return max(self._vertex_bound // 4, _LEAST_PILE)

    def _peel(self) -> None:
        self._peeled = self.edges(self._k)
        self._pile, self._piled = [], 0
