"""Das and Loui's replacements, with what each does to the forest's weight: O(log n) more depth."""

import math

import numpy as np

from ...insights import EdgeReplacements, VertexReplacements
from .. import das_loui
from ..machine import maximum
from ..primitives.records import NONE, Table
from ..primitives.sums import scan, sums_before
from .exact_sums import ExactSums
from .survey import SurveyedForest, listed, marked


def edge_replacements(survey: SurveyedForest) -> EdgeReplacements:
    machine, graph = survey.machine, survey.graph
    added = ExactSums(machine, "added weight", graph.vertices)
    with survey.run("FERP"):
        found = das_loui.edge_replacements(machine, graph, survey.in_forest)
        with machine.phase("weight changes"):
            edge = machine.processors(graph.edges)
            row, heir = sums_before(machine, edge, survey.in_forest[edge]), found.replacement[edge]
            added.add(row, graph.weight.read(heir, heir != NONE), heir != NONE)
            added.add(row, -graph.weight[edge], heir != NONE)

    forest = marked(survey.in_forest)
    cut_off = found.cut_off.download()[forest]
    return EdgeReplacements(
        survey.edges.rows(forest),
        cut_off,
        np.where(cut_off, math.inf, added.rounded()[: len(forest)]),
        survey.edges.rows(listed(found.replacement)),
    )


def vertex_replacements(survey: SurveyedForest) -> VertexReplacements:
    with survey.run("FNRP"):
        found = das_loui.vertex_replacements(survey.machine, survey.graph, survey.in_forest)
        with survey.machine.phase("weight changes"):
            changes = _weight_changes(survey, found)
    return VertexReplacements(
        survey.vertices,
        found.pieces.download(),
        found.cut_off.download(),
        changes.rounded(),
        found.edge_counts.download(),
        survey.edges.rows(listed(found.edges)),
    )


def _weight_changes(survey: SurveyedForest, found: das_loui.VertexReplacements) -> ExactSums:
    """By vertex, the edges that would enter less the forest edges that it has."""
    machine, graph, slots = survey.machine, survey.graph, len(found.edges)
    terms = Table(machine, "terms", slots + 2 * graph.vertices, 2, NONE)  # a vertex, and a weight

    vertex, begins = machine.processors(graph.vertices), machine.array("group begins", slots)
    count = found.edge_counts[vertex]
    begins.write(sums_before(machine, vertex, count), vertex, count > 0)
    slot = machine.processors(slots)
    (owner,) = scan(machine, slot, (begins[slot],), lambda a, b: (maximum(*a, *b),))
    entering = found.edges[slot]
    terms.write(slot, (owner, graph.weight.read(entering, entering != NONE)), entering != NONE)

    edge = machine.processors(graph.edges)
    in_forest, lost = survey.in_forest[edge], -graph.weight[edge]
    pair = slots + 2 * sums_before(machine, edge, in_forest)
    terms.write(pair, (graph.u[edge], lost), in_forest)
    terms.write(pair + 1, (graph.v[edge], lost), in_forest)

    changes = ExactSums(machine, "weight change", graph.vertices)
    term = machine.processors(slots + 2 * graph.vertices)
    changes.gather(term, *terms.read(term))
    return changes
