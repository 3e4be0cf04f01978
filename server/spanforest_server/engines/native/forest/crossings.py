"""A symmetric matrix with a row for each chunk of a long tour: the CAdj vectors of Kopelowitz,
Porat and Rosenmutter, "Improved Worst-Case Deterministic Parallel Dynamic Minimum Spanning Forest".

A cell is a lower bound on the spare edges between two chunks, and names the edge that set it. That
edge may since have gone; whoever reads the cell checks. `filled` has a bit for each cell in use, so
that sparse rows are walked 64 cells at a time, and `least` bounds each whole row, so that most
dense rows are not walked at all. With J rows, an operation on a whole row is O(J).
"""

import math
from typing import Any

import cython
import numpy as np

from ..kit.arrays import grown, record, roomy, zeros

if not cython.compiled:
    from ..kit.intrinsics import NONE, bit, lowest_bit, prefetch
    from .order import is_below

BOUND = record(weight=np.float64, arrival=np.int64, edge=np.int32)


def cell_of(row: int, column: int) -> int:
    """Cells are stored as a lower triangle, so more rows only append to it."""
    low, high = min(row, column), max(row, column)
    return (high * (high - 1) >> 1) + low


class Crossings:
    def __init__(self) -> None:
        self.cells = zeros(0, BOUND)
        self.filled = np.zeros((0, 1), np.uint64)
        self.masked = zeros(1, np.uint64)
        self.columns = zeros(0, np.int32)
        self.least = zeros(0, BOUND)
        self.unbounded: Any = {"weight": math.inf, "arrival": 0, "edge": NONE}
        self.owner = zeros(0, np.int32)  # a row's chunk; for a free row, the next free row
        self.count = self.used = 0
        self.free = NONE

    def memory_bytes(self) -> int:
        return cell_of(self.used, 0) * BOUND.itemsize + self.used * self.filled.shape[1] * 8

    def has_room(self, rows: int) -> bool:
        return rows <= len(self.owner)

    def reserve(self, rows: int) -> None:
        if self.has_room(rows):
            return
        capacity = roomy(rows)
        filled = np.zeros((capacity, capacity // 64 + 1), np.uint64)
        filled[: self.used, : self.words()] = np.asarray(self.filled)[: self.used, : self.words()]
        self.filled = filled
        self.cells = grown(self.cells, cell_of(self.used, 0), cell_of(capacity, 0))
        self.masked = zeros(capacity // 64 + 1, np.uint64)
        self.columns = zeros(capacity, np.int32)
        self.least = grown(self.least, self.used, capacity)
        self.owner = grown(self.owner, self.used, capacity)

    def clear(self) -> None:
        for row in range(self.used):
            for word in range(self.words()):
                self.filled[row, word] = 0
        self.count = self.used = 0
        self.free = NONE

    def words(self) -> int:
        """How many words of a row of `filled` can have a bit set."""
        return self.used + 63 >> 6

    def open(self, owner: int) -> int:
        row = self.free
        if row == NONE:
            row = self.used
            self.used += 1
        else:
            self.free = self.owner[row]
        self.owner[row] = owner
        self.least[row] = self.unbounded
        self.count += 1
        return row

    def close(self, row: int) -> None:
        self.empty(row)
        self.owner[row] = self.free
        self.free = row
        self.count -= 1

    def empty(self, row: int) -> None:
        self.least[row] = self.unbounded
        for word in range(self.words()):
            columns = self.filled[row, word]
            self.filled[row, word] = 0
            while columns:
                self.filled[word * 64 + lowest_bit(columns), row >> 6] &= ~bit(row & 63)
                columns &= columns - 1

    def expect(self, row: int, column: int) -> None:
        """Start loading a cell."""
        prefetch(self.cells[cell_of(row, column)])

    def lower(self, row: int, column: int, bound: Any) -> None:
        """Lower the cell of two different rows to this bound, if it is higher."""
        cell = cell_of(row, column)
        if not self.filled[row, column >> 6] & bit(column & 63):
            self.filled[row, column >> 6] |= bit(column & 63)
            self.filled[column, row >> 6] |= bit(row & 63)
        elif not is_below(bound, self.cells[cell]):
            return
        self.cells[cell] = bound
        if is_below(bound, self.least[row]):
            self.least[row] = bound
        if is_below(bound, self.least[column]):
            self.least[column] = bound

    def list_columns(self, row: int) -> int:
        """Put the row's filled columns that are not `masked` in `columns`, and count them.

        Starts loading their cells.
        """
        count = 0
        for word in range(self.words()):
            bits = self.filled[row, word] & ~self.masked[word]
            while bits:
                self.columns[count] = word * 64 + lowest_bit(bits)
                self.expect(row, self.columns[count])
                count += 1
                bits &= bits - 1
        return count

    def mask(self, row: int) -> None:
        self.masked[row >> 6] |= bit(row & 63)

    def unmask_all(self) -> None:
        for word in range(self.words()):
            self.masked[word] = 0

    def merge(self, row: int, other: int) -> None:
        """Lower `row` to `other`, cell by cell."""
        self.mask(row)
        count = self.list_columns(other)
        self.unmask_all()
        for position in range(count):
            self.expect(row, self.columns[position])
        for position in range(count):
            column = self.columns[position]
            self.lower(row, column, self.cells[cell_of(other, column)])
