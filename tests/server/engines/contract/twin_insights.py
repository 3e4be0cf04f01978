"""The `Insights` of a naive twin: the oracle's answers, in an engine's types."""

import numpy as np

from spanforest_server.engines.insights import (
    Bipartition,
    Components,
    EdgeReplacements,
    Outcome,
    Path,
    Report,
    VertexReplacements,
)
from tests.server.engines.contract import oracle
from tests.server.engines.contract.forms import edge_rows, typed


class NaiveInsights:
    def __init__(self, twin):
        self.twin = twin
        self.before = None

    def ask(self, result_class, question, *args):
        return typed(result_class, question(self.twin.graph, *args), stamped=self.twin.WINDOW)

    def component(self, vertex, max_weight):
        members = oracle.members(self.twin.graph, vertex, max_weight)
        return members[0], len(members)

    def members(self, vertex, max_weight):
        return np.array(oracle.members(self.twin.graph, vertex, max_weight), np.int32)

    def components(self, max_weight):
        return self.ask(Components, oracle.components, max_weight)

    def path(self, u, v):
        return self.ask(Path, oracle.path, u, v)

    def bipartition(self):
        return self.ask(Bipartition, oracle.bipartition)

    def edge_replacements(self):
        return self.ask(EdgeReplacements, oracle.edge_replacements, oracle.forest(self.twin.graph))

    def vertex_replacements(self):
        return self.ask(VertexReplacements, oracle.vertex_replacements, self.twin.vertices)

    def vertex_replacement(self, vertex):
        return self.ask(VertexReplacements, oracle.vertex_replacements, [vertex])

    def removable(self, edges):
        names = set(map(oracle.name, self.twin.graph.edges))
        return np.array([oracle.name(row) in names for row in edge_rows(edges)], np.bool_)

    def what_if(self, scenario):
        outcome = oracle.what_if(
            self.twin.graph,
            edge_rows(scenario.remove_edges),
            scenario.remove_vertices.tolist(),
            edge_rows(scenario.add_edges),
            window=self.twin.WINDOW,
        )
        return typed(Outcome, outcome, stamped=False)

    def whole_report(self):
        return self.report_since(oracle.EMPTY)

    def start_report(self):
        self.before = self.twin.graph

    def finish_report(self):
        return self.report_since(self.before)

    def report_since(self, before):
        return typed(Report, oracle.report(before, self.twin.graph), stamped=self.twin.WINDOW)
