"""Runs one of the static algorithms on the edges of any graph."""

from dataclasses import dataclass

import numpy as np

from ...insights import EdgeReplacements, VertexReplacements
from ...values import EdgeColumns, Integers, Vertices
from .. import boruvka, chong_han_lam
from ..machine import Cost, Model
from ..meter import Meter
from .replacements import edge_replacements, vertex_replacements
from .survey import Survey, SurveyedForest, marked

FOREST_ALGORITHMS = {
    "chong-han-lam": chong_han_lam.minimum_spanning_forest,
    "boruvka": boruvka.minimum_spanning_forest,
}
"""These run on EREW."""

REPLACEMENT_ALGORITHMS = ("ferp", "fnrp")
"""These run on CREW, and are given the forest."""


@dataclass(frozen=True, slots=True)
class StaticResult:
    """The cost, and exactly one of the rest."""

    cost: Cost
    forest: EdgeColumns | None = None
    edge_replacements: EdgeReplacements | None = None
    vertex_replacements: VertexReplacements | None = None


def run_static(
    name: str, edges: EdgeColumns, vertices: Vertices, forest_rows: Integers | None = None
) -> StaticResult:
    """`edges` are in order of arrival, and `vertices` oldest first, with any numbers.

    `forest_rows` says which of `edges` are the forest, for `REPLACEMENT_ALGORITHMS`.
    """
    meter = Meter()
    if name in FOREST_ALGORITHMS:
        survey = Survey(meter, vertices, edges, Model.EREW)
        with survey.run(name):
            chosen = FOREST_ALGORITHMS[name](survey.machine, survey.graph)
        return StaticResult(meter.take(), forest=edges.rows(marked(chosen)))

    if name not in REPLACEMENT_ALGORITHMS:
        names = ", ".join([*FOREST_ALGORITHMS, *REPLACEMENT_ALGORITHMS])
        raise ValueError(f"no static algorithm is named {name!r}; there are {names}")
    if forest_rows is None:
        raise ValueError(f"{name} has to be given the forest")
    in_forest = np.zeros(len(edges.u), np.bool_)
    in_forest[forest_rows] = True
    survey = SurveyedForest(meter, vertices, edges, in_forest)
    if name == "ferp":
        by_edge = edge_replacements(survey)
        return StaticResult(meter.take(), edge_replacements=by_edge)
    by_vertex = vertex_replacements(survey)
    return StaticResult(meter.take(), vertex_replacements=by_vertex)
