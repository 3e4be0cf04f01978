"""A graph that does not change, in the memory of a machine of its own.

There its edges are numbered by arrival and its vertices by age, so the root of a tree, which is
its lowest vertex, is its label. The host only translates: it numbers the input, and of the output
it picks out the rows that a program has marked.
"""

from contextlib import AbstractContextManager
from functools import cached_property

import numpy as np

from ...values import EdgeColumns, Integers, Mask, Vertices
from ..inputs import input_graph
from ..machine import Array, Machine, Model, Word
from ..meter import Meter
from ..primitives.euler_tours import RootedForest, root_forest
from ..primitives.records import NONE


class Survey:
    """`vertices` are oldest first, and `edges` in order of arrival."""

    def __init__(
        self, meter: Meter, vertices: Vertices, edges: EdgeColumns, model: Model = Model.CREW
    ) -> None:
        self.vertices, self.edges, self.machine = vertices, edges, Machine(model)
        self._meter, self._in_order = meter, np.argsort(vertices).astype(np.int32)
        ends = self.numbers(edges.u), self.numbers(edges.v)
        self.graph = input_graph(self.machine, len(vertices), *ends, edges.weight)

    def run(self, phase: str) -> AbstractContextManager[None]:
        return self._meter.run(self.machine, phase)

    def numbers(self, vertices: Vertices) -> Vertices:
        return self._in_order[np.searchsorted(self.vertices, vertices, sorter=self._in_order)]

    def given(self, vertex: int) -> Word:
        """Within a run: the number of a vertex that the question names."""
        return self.machine.given(int(self.numbers(np.array([vertex], np.int32))[0]))

    def upload(self, name: str, marks: Mask) -> Array:
        array = self.machine.array(name, len(marks))
        array.upload(marks)
        return array


class SurveyedForest(Survey):
    """With a spanning forest."""

    def __init__(
        self, meter: Meter, vertices: Vertices, edges: EdgeColumns, in_forest: Mask
    ) -> None:
        super().__init__(meter, vertices, edges)
        self.in_forest = self.upload("in forest", in_forest)

    @cached_property
    def rooted(self) -> RootedForest:
        """Within a run. The first question that needs it pays for it."""
        with self.machine.phase("root the forest"):
            return root_forest(self.machine, self.graph, self.in_forest)


def marked(marks: Array) -> Integers:
    """Between runs: the rows whose cells are not 0."""
    return np.flatnonzero(marks.download())


def listed(items: Array) -> Integers:
    """Between runs: the cells that are not NONE."""
    cells = items.download()
    return cells.compress(cells != NONE)
