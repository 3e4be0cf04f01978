"""The lightest spare edge between the two tours that a cut has just made.

A side with no row is scanned. Otherwise its rows of the matrix are read. A cell whose edge still
crosses the cut is a candidate; any other is only a lower bound, which is blamed on a stale chunk.
Then just those chunks are rescanned whose bound is below the best candidate. A search is O(J²),
plus O(K) for each chunk that it makes exact again, which the update that made it stale pays for.
"""

import math

import cython
import numpy as np

from ..kit.arrays import zeros
from .chunks import Chunks
from .crossings import BOUND

if not cython.compiled:
    from ..kit.intrinsics import NONE
    from .crossings import cell_of
    from .order import Bound, is_below
    from .tokens import number_of


class ReplacementSearch:
    def __init__(self, chunks: Chunks) -> None:
        self.edges = chunks.edges
        self.chunks = chunks
        self.crossings = chunks.crossings
        self.rows = zeros(0, np.int32)  # those of the side searched
        self.doubts = zeros(0, BOUND)  # by row, the least bound blamed on it
        self.doubted = zeros(0, np.int32)  # the rows that have one

    def reserve(self) -> None:
        """Match the capacity of the matrix."""
        rows = len(self.crossings.owner)
        if rows > len(self.doubts):
            self.rows = zeros(rows, np.int32)
            self.doubted = zeros(rows, np.int32)
            self.doubts = np.full(rows, np.array((math.inf, 0, NONE), BOUND))

    def lightest_leaving(self, side: int, cut_edge: int) -> int:
        """The lightest spare that leaves the tour of chunk `side`, or NONE."""
        self.best = self.crossings.unbounded
        if self.chunks.chunks[side].row == NONE:
            self._scan(side)
            return self.best.edge
        self.doubted_count = 0
        self.cut_edge = cut_edge  # it crosses, and a cell may remember it as a spare
        self._read_rows(side)
        for position in range(self.doubted_count):
            row = self.doubted[position]
            if is_below(self.doubts[row], self.best):
                self._scan(self.crossings.owner[row])
            self.doubts[row] = self.crossings.unbounded
        return self.best.edge

    def _scan(self, chunk: int) -> None:
        """Consider all of a chunk's spares, and make its row exact if it has one."""
        count = self.chunks.list_spares(chunk)
        self.chunks.face_spares(count)
        tree = self.chunks.chunks[chunk].tree
        for position in range(count):
            if self.chunks.chunks[self.chunks.facing[position]].tree != tree:
                bound = self.edges.bound(number_of(self.chunks.spares[position]))
                if is_below(bound, self.best):
                    self.best = bound
        if self.chunks.chunks[chunk].row != NONE:
            self.crossings.empty(self.chunks.chunks[chunk].row)
            self.chunks.enter_spares(chunk, count)
            self.chunks.chunks[chunk].stale = False

    def _read_rows(self, side: int) -> None:
        count, chunk = 0, side
        while count == 0 or chunk != side:
            self.rows[count] = self.chunks.chunks[chunk].row
            self.crossings.mask(self.rows[count])
            count += 1
            chunk = self.chunks.chunks[chunk].next
        for position in range(count):
            row = self.rows[position]
            if is_below(self.crossings.least[row], self.best):
                for place in range(self.crossings.list_columns(row)):
                    column = self.crossings.columns[place]
                    bound = self.crossings.cells[cell_of(row, column)]
                    if is_below(bound, self.best):
                        self._check(row, column, bound)
        self.crossings.unmask_all()

    def _check(self, row: int, column: int, bound: "Bound") -> None:
        """Take a cell that is below the best as the new best, or else as a doubt."""
        if self.edges.states[bound.edge].arrival == bound.arrival and bound.edge != self.cut_edge:
            tree = self.chunks.chunks[self.chunks.of_half(bound.edge, 0)].tree
            if tree != self.chunks.chunks[self.chunks.of_half(bound.edge, 1)].tree:
                self.best = bound
                return
        blamed = row if self.chunks.chunks[self.crossings.owner[row]].stale else column
        if self.doubts[blamed].edge == NONE:
            self.doubted[self.doubted_count] = blamed
            self.doubted_count += 1
        if is_below(bound, self.doubts[blamed]):
            self.doubts[blamed] = bound
