"""The lightest spare edge between the two tours that a cut has just made.

A side with no row is scanned. Otherwise its rows of the matrix are read. A cell whose edge still
crosses the cut is a candidate; any other is only a lower bound, which is blamed on a stale chunk.
Then just those chunks are rescanned whose bound is below the best candidate. A search is O(J²),
plus O(K) for each chunk that it makes exact again, which the update that made it stale pays for.
"""

import math
from typing import Any

import cython
import numpy as np

from ..kit.arrays import zeros
from .chunks import Chunks
from .crossings import BOUND

if not cython.compiled:
    from ..kit.intrinsics import NONE, bit, lowest_bit
    from .crossings import cell_of
    from .order import precedes
    from .tokens import number_of


class ReplacementSearch:
    def __init__(self, chunks: Chunks) -> None:
        self.edges = chunks.edges
        self.chunks = chunks
        self.crossings = chunks.crossings
        self.inside = zeros(0, np.uint64)  # a bit for each row of the side searched
        self.doubts = zeros(0, BOUND)  # by row, the least bound blamed on it
        self.doubted = zeros(0, np.int32)  # the rows that have one
        self.unbounded: Any = {"weight": math.inf, "arrival": 0, "edge": NONE}

    def reserve(self) -> None:
        """Match the capacity of the matrix."""
        rows = len(self.crossings.owner)
        if rows > len(self.doubts):
            self.inside = zeros(rows // 64 + 1, np.uint64)
            self.doubted = zeros(rows, np.int32)
            self.doubts = np.full(rows, np.array((math.inf, 0, NONE), BOUND))

    def lightest_leaving(self, side: int, cut_edge: int) -> int:
        """The lightest spare that leaves the tour of chunk `side`, or NONE."""
        self.best = self.unbounded
        if self.chunks.chunks[side].row == NONE:
            self._scan(side)
            return self.best.edge
        self.doubted_count = 0
        self.cut_edge = cut_edge  # it crosses, and a cell may remember it as a spare
        self._read_rows(side)
        for position in range(self.doubted_count):
            row = self.doubted[position]
            if self._beats_best(self.doubts[row].weight, self.doubts[row].arrival):
                self._scan(self.crossings.owner[row])
            self.doubts[row] = self.unbounded
        return self.best.edge

    def _beats_best(self, weight: float, arrival: int) -> bool:
        return precedes(weight, arrival, self.best.weight, self.best.arrival)

    def _consider(self, edge: int) -> bool:
        """Take an edge that beats the best, if it crosses the cut."""
        tree = self.chunks.chunks[self.chunks.of_half(edge, 0)].tree
        if tree == self.chunks.chunks[self.chunks.of_half(edge, 1)].tree:
            return False
        self.best.weight = self.edges.states[edge].weight
        self.best.arrival = self.edges.states[edge].arrival
        self.best.edge = edge
        return True

    def _scan(self, chunk: int) -> None:
        """Consider all of a chunk's spares, and make its row exact if it has one."""
        count = self.chunks.list_spares(chunk)
        for position in range(count):
            edge = number_of(self.chunks.spares[position])
            if self._beats_best(self.edges.states[edge].weight, self.edges.states[edge].arrival):
                self._consider(edge)
        if self.chunks.chunks[chunk].row != NONE:
            self.crossings.empty(self.chunks.chunks[chunk].row)
            self.chunks.enter_spares(count)
            self.chunks.chunks[chunk].stale = False

    def _read_rows(self, side: int) -> None:
        words = self.crossings.words()
        for word in range(words):
            self.inside[word] = 0
        chunk = side
        while True:
            row = self.chunks.chunks[chunk].row
            self.inside[row >> 6] |= bit(row & 63)
            chunk = self.chunks.chunks[chunk].next
            if chunk == side:
                break
        while True:
            row = self.chunks.chunks[chunk].row
            for word in range(words):
                columns = self.crossings.filled[row, word] & ~self.inside[word]
                while columns:
                    self._check_cell(row, word * 64 + lowest_bit(columns))
                    columns &= columns - 1
            chunk = self.chunks.chunks[chunk].next
            if chunk == side:
                break

    def _check_cell(self, row: int, column: int) -> None:
        bound = self.crossings.cells[cell_of(row, column)]
        if not self._beats_best(bound.weight, bound.arrival):
            return
        current = self.edges.states[bound.edge].arrival == bound.arrival
        if current and bound.edge != self.cut_edge and self._consider(bound.edge):
            return
        blamed = row if self.chunks.chunks[self.crossings.owner[row]].stale else column
        doubt = self.doubts[blamed]
        if doubt.edge == NONE:
            self.doubted[self.doubted_count] = blamed
            self.doubted_count += 1
        if precedes(bound.weight, bound.arrival, doubt.weight, doubt.arrival):
            self.doubts[blamed] = bound
