"""What a paper's dynamic structure offers to the engine that serves it.

It is made for a fixed number of vertices, all of which exist. The caller numbers the edges densely
and reuses their numbers. Parallel edges are allowed, and self-loops are not. Methods that take
words are called within a run, and all state is in the machine's memory.
"""

from typing import Protocol

from ..values import Integers
from .machine import Array, Word


class DynamicStructure(Protocol):
    in_forest: Array
    """By edge: 1 or 0. It may be shorter than the edges' numbers reach, if those are not in it."""

    def memory_bytes(self) -> int: ...

    def load(self, u: Integers, v: Integers, weight: Integers) -> None:
        """The uncounted initial build, between runs. Row i is edge i, and its arrival is i."""

    def insert(self, edge: Word, u: Word, v: Word, weight: Word, arrival: Word) -> Word:
        """Returns the edge that is left out of the forest: this one, one it displaced, or NONE.

        Edges are ordered by `(weight, arrival)`, and no two have the same arrival.
        """

    def delete(self, edge: Word) -> Word:
        """Returns the edge that entered the forest in its place, or NONE."""

    def connected(self, u: Word, v: Word) -> Word: ...

    def heaviest(self, u: Word, v: Word) -> Word:
        """The heaviest edge on the forest path; NONE if there is no path or it is empty."""
