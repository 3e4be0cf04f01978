"""Bipartiteness by the double cover, in any dynamic structure.

Vertex v has the copies 2v and 2v + 1, and edge e the copies 2e and 2e + 1, each of which joins an
even copy to an odd one. A bipartite component is covered by two components, and any other by one.
So the graph is bipartite just if the cover's forest has twice as many edges as its own.
"""

import numpy as np

from ...values import Integers
from ..machine import Machine, Word
from ..primitives.records import NONE
from ..structure import DynamicStructure, in_forest


class DoubleCover:
    """`structure` is on twice the vertices. Weights are all 0, so an insert displaces nothing."""

    def __init__(self, machine: Machine, structure: DynamicStructure) -> None:
        self._machine, self._structure = machine, structure
        self._forest_size = machine.array("cover.forest size", 1)

    def memory_bytes(self) -> int:
        return self._structure.memory_bytes()

    def load(self, u: Integers, v: Integers) -> None:
        side = np.arange(2 * len(u)) & 1
        tails, heads = 2 * u.repeat(2) + side, 2 * v.repeat(2) + 1 - side
        self._structure.load(tails, heads, np.zeros_like(tails))
        self._forest_size.upload([self._structure.in_forest.download().sum()])

    def insert(self, edge: Word, u: Word, v: Word, arrival: Word) -> None:
        weight = self._machine.given(0)
        for side in (0, 1):
            ends = 2 * u + side, 2 * v + 1 - side
            left_out = self._structure.insert(2 * edge + side, *ends, weight, 2 * arrival + side)
            self._forest_size[0] += left_out == NONE

    def delete(self, edge: Word) -> None:
        for copy in (2 * edge + 1, 2 * edge):  # the newer first, lest it replace the other
            was_in_forest = in_forest(self._structure, copy)
            self._forest_size[0] += (self._structure.delete(copy) != NONE) - was_in_forest

    def is_bipartite(self, forest_size: Word) -> Word:
        return self._forest_size[0] == 2 * forest_size
