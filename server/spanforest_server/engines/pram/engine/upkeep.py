"""What the machine keeps of a dynamic graph: a paper's structure, and running totals beside it.

All is called within a run, but for `load`. Each operation is O(1) steps and O(1) calls to the
structure, so it has the structure's depth.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from ...values import Integers
from ..machine import Array, Machine, Word
from ..primitives.records import NONE, Table
from ..structure import DynamicStructure, KnowsBipartiteness, in_forest
from .cover import DoubleCover
from .exact_sums import ExactSums

NewStructure: TypeAlias = Callable[[Machine, int], DynamicStructure]
"""Makes one for that many vertices."""


class Upkeep:
    def __init__(self, machine: Machine, capacity: int, new_structure: NewStructure) -> None:
        self._machine = machine
        self.structure = structure = new_structure(machine, capacity)
        self.weight = ExactSums(machine, "forest weight", 1)
        self._cover: DoubleCover | None = None
        if isinstance(structure, KnowsBipartiteness):
            self._is_bipartite = structure.is_bipartite
        else:
            self._cover = cover = DoubleCover(machine, new_structure(machine, 2 * capacity))
            self._is_bipartite = lambda: cover.is_bipartite(self.forest_size())
        self._edges = Table(machine, "edges", 0, 4)  # u, v, weight, arrival
        self._edge_count, self._loop_count, self._forest_size = (
            machine.array(name, 1) for name in ("edge count", "loop count", "forest size")
        )

    def memory_bytes(self) -> int:
        parts = self.structure, self.weight, self._cover, *self._edges.columns
        return sum(part.memory_bytes() for part in parts if part is not None)

    def load(self, u: Integers, v: Integers, weight: Integers, loops: int) -> None:
        """The initial build. Row i is edge i, and is no self-loop."""
        self._edge_count.upload([len(u)])
        self._loop_count.upload([loops])
        if not len(u):
            return
        self.structure.load(u, v, weight)
        if self._cover:
            self._cover.load(u, v)
        arrival = np.arange(len(u))
        for column, values in zip(self._edges.columns, (u, v, weight, arrival), strict=True):
            column.extend(len(u))
            column.upload(values)
        forest = self.structure.in_forest.download().nonzero()[0]
        with self._machine.run():  # part of the build, so its cost goes nowhere
            for edge in forest.tolist():
                self._tally(self._machine.given(edge), 1)

    def insert(self, edge: Word, u: Word, v: Word, weight: Word, arrival: Word) -> None:
        self._edge_count[0] += 1
        self._side_by_side(
            partial(self._insert, edge, u, v, weight, arrival),
            lambda cover: cover.insert(edge, u, v, arrival),
        )

    def delete(self, edge: Word) -> None:
        self._edge_count[0] -= 1
        self._side_by_side(partial(self._delete, edge), lambda cover: cover.delete(edge))

    def reweigh(self, edge: Word, weight: Word, arrival: Word) -> None:
        """The cover has no weights, so it stays as it is."""
        u, v, _, _ = self._edges.read(edge)
        self._delete(edge)
        self._insert(edge, u, v, weight, arrival)

    def count_loops(self, change: int) -> None:
        self._loop_count[0] += change

    def forest_size(self) -> Word:
        return self._forest_size[0]

    def has_cycle(self) -> Word:
        return self._edge_count[0] + self._loop_count[0] > self.forest_size()

    def is_bipartite(self) -> Word:
        return (self._loop_count[0] == 0) & self._is_bipartite()

    def forest_edge_among(self, parallel_edges: Array) -> Word:
        """Or NONE. A processor looks at each, and at most one of them has anything to write."""
        found = self._machine.array("forest edge", 1, NONE)
        edge = parallel_edges[self._machine.processors(len(parallel_edges))]
        found.write(0, edge, in_forest(self.structure, edge))
        return found[0]

    def try_deleting(self, edge: Word) -> Word:
        """What takes its place in a minimum forest, where its old arrival then wins it back."""
        heir = self.structure.delete(edge)
        self.structure.insert(edge, *self._edges.read(edge))
        return heir

    def _insert(self, edge: Word, u: Word, v: Word, weight: Word, arrival: Word) -> None:
        for column in self._edges.columns:
            column.extend(int(edge) + 1)
        self._edges.write(edge, (u, v, weight, arrival))
        left_out = self.structure.insert(edge, u, v, weight, arrival)
        if left_out != edge:
            self._tally(edge, 1)
            self._tally(left_out, -1)

    def _delete(self, edge: Word) -> None:
        if in_forest(self.structure, edge):
            self._tally(edge, -1)
        self._tally(self.structure.delete(edge), 1)

    def _tally(self, edge: Word, change: int) -> None:
        """Count an edge into the forest or out of it, unless it is NONE."""
        if edge != NONE:
            _, _, weight, _ = self._edges.columns
            self._forest_size[0] += change
            self.weight.add(0, change * weight[edge])

    def _side_by_side(
        self, update: Callable[[], None], update_cover: Callable[[DoubleCover], None]
    ) -> None:
        if self._cover:
            self._machine.fork([update, partial(update_cover, self._cover)])
        else:
            update()
