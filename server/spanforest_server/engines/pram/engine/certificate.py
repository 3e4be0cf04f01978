"""A k-certificate: the forest, and then Borůvka's algorithm on what is left, up to k - 1 times."""

from dataclasses import replace

from ...values import EdgeColumns
from ..boruvka import minimum_spanning_forest
from ..machine import select
from ..primitives.sums import total
from .survey import SurveyedForest, marked


def certificate(survey: SurveyedForest, k: int) -> EdgeColumns:
    machine, graph = survey.machine, survey.graph
    taken = machine.array("taken", graph.edges)
    rest = replace(graph, v=machine.array("v of the rest", graph.edges))
    with survey.run("certificate"):
        edge = machine.processors(graph.edges)
        taken[edge] = chosen = survey.in_forest[edge]
        u, v = graph.u[edge], graph.v[edge]
        for _ in range(k - 1):
            if not (graph.edges and total(machine, edge, ~chosen & (u != v))):
                break
            rest.v[edge] = select(chosen, u, v)  # as a self-loop, it is not chosen again
            taken[edge] = chosen = chosen | minimum_spanning_forest(machine, rest)[edge]
    return survey.edges.rows(marked(taken))
