"""The questions that a history puts to an engine's `insights()`."""

import math

from spanforest_server.engines.values import NO_VERTEX
from tests.server.engines.contract import oracle

WHOLE_TABLE_WORK = 4000
"""Beyond this many vertices times edges, the oracle has time for only some rows of a table."""


class Inquiry:
    """Draws questions about the graph as it stands, and records them in the history."""

    def __init__(self, history, draw_weight):
        self.history, self.rng, self.draw_weight = history, history.rng, draw_weight
        self.graph = history.twin.graph
        self.small = len(self.graph.vertices) * len(self.graph.edges) <= WHOLE_TABLE_WORK

    def ask(self, method, *args):
        return self.history.record("insight", method, *args)

    def vertices(self, most):
        """Ends of edges are likelier, so that hubs are asked about."""
        ends = [u for u, _ in self.history.edge_ends(most)]
        return self.history.some(ends + self.history.some(self.graph.vertices, most), most)

    def threshold(self):
        weights = [edge.weight for edge in self.history.forest_edges(2)]
        return self.rng.choice([math.inf, -math.inf, self.draw_weight(), *weights, *weights])

    def labels(self):
        for max_weight in (math.inf, self.threshold()):
            for vertex in self.vertices(2):
                self.ask("component", vertex, max_weight)

    def members(self):
        for max_weight in (math.inf, self.threshold()):
            for vertex in self.vertices(1):
                self.history.record("members", vertex, max_weight)

    def components(self):
        for max_weight in self.history.some([math.inf, self.threshold()], 2):
            self.ask("components", max_weight)

    def proofs(self):
        for u, v in self.history.pairs(2) + self.history.edge_ends(1):
            self.ask("path", u, v)
        self.ask("bipartition")

    def edge_replacements(self):
        if self.small:
            self.ask("edge_replacements")
            return
        forest = oracle.forest(self.graph)
        for row in self.history.some(range(len(forest)), 3):
            answer = oracle.edge_replacements(self.graph, [forest[row]])
            self.history.expect(answer, "row_of_edge_replacements", row)

    def vertex_replacements(self):
        if self.small:
            self.ask("vertex_replacements")
        for vertex in self.vertices(1 if self.small else 2):
            answer, row = self.ask("vertex_replacement", vertex), self.graph.vertices.index(vertex)
            self.history.expect(answer, "row_of_vertex_replacements", row)

    def whole_report(self):
        self.ask("whole_report")

    def names(self, edges):
        return [(*self.history.either_way(u, v), math.nan, key) for u, v, _, key, *_ in edges]

    def removable(self):
        edges = self.history.some(self.graph.edges, 3)
        strays = [(u, v, 1.0, 0) for u, v in self.history.pairs(3, NO_VERTEX)]
        if not self.history.twin.WINDOW:
            strays += [edge._replace(key=edge.key ^ 1) for edge in edges]
        self.history.record("removable", self.names(edges + strays))

    def small_scenario(self):
        self.scenario(2)

    def large_scenario(self):
        """As large as the graph, so that an engine may rebuild rather than update."""
        self.scenario(2 + len(self.graph.edges))

    def scenario(self, most):
        rng, history = self.rng, self.history
        count = rng.randint(0, most)
        removed = history.forest_edges(count) + history.some(self.graph.edges, count // 2)
        gone = self.vertices(rng.choice([0, 0, 1, 1 + most // 8]))
        newcomers = history.free[-2:] or [max(self.graph.vertices) + 1]
        added = self.additions(rng.randint(0, most), removed, set(gone), newcomers)
        mentioned = dict.fromkeys(end for row in added for end in row[:2])
        fresh = [vertex for vertex in mentioned if vertex not in history.vertex]
        history.record("what_if", self.names(removed), gone + gone[:1], fresh, added)
        if rng.random() < 0.5:  # Otherwise any harm is left for a later write to trip on.
            history.read(["edges", "forest", "msf_weight", "vertex_count", "is_bipartite"])

    def additions(self, count, removed, gone, newcomers):
        """New edges, and old, removed and just added ones, at the same weight or another."""
        rng, rows = self.rng, []
        vertices = self.graph.vertices + newcomers
        for _ in range(count):
            stray = rng.choice(vertices), rng.choice(rng.choice([vertices, newcomers])), 1.0, 0
            source = rng.choice([self.graph.edges, removed, rows, [], []]) or [stray]
            u, v, weight, key = rng.choice(source)[:4]
            if not {u, v} & gone:
                weight = rng.choice([weight, self.draw_weight(), self.draw_weight()])
                rows.append((*self.history.either_way(u, v), weight, key))
        return rows


QUESTIONS = (
    Inquiry.labels,
    Inquiry.members,
    Inquiry.components,
    Inquiry.proofs,
    Inquiry.edge_replacements,
    Inquiry.vertex_replacements,
    Inquiry.whole_report,
    Inquiry.removable,
    Inquiry.small_scenario,
    Inquiry.large_scenario,
)
