"""Failures, components and reports in users' ids, remote and embedded, against the oracle."""

import math
from operator import itemgetter

from tests.server.engines.contract import oracle
from tests.server.graphs.answers import plain, shown
from tests.server.graphs.history import WEIGHTS, WINDOWS, History, for_each_id_type, for_each_kind
from tests.server.graphs.model import Row


class Examiner:
    """Puts each question to a graph, and to the oracle about the graph's model."""

    def __init__(self, graph, history):
        self.graph, self.history, self.random = graph, history, history.random
        self.state = history.model.snapshot()

    def check(self, answer, expected):
        __tracebackhide__ = True
        assert plain(answer, self.history.model.revision) == shown(expected)

    def some(self, items, most):
        return self.random.choices(items, k=self.random.randint(0, most)) if items else []

    def components(self):
        graph, state = self.graph, self.state
        max_weight = self.random.choice([None, None, *WEIGHTS])
        threshold = math.inf if max_weight is None else max_weight
        limit = self.random.choice([None, 0, 1, 2, 2**63 - 1])
        expected = oracle.components(state, threshold, limit)
        self.check(graph.components(max_weight=max_weight, limit=limit, members=True), expected)
        expected["members"] = None
        self.check(graph.components(max_weight=max_weight, limit=limit), expected)
        for vertex in self.some(state.vertices, 2):
            members = oracle.members(state, vertex, threshold)
            self.check(graph.members(vertex, max_weight=max_weight), members)
            expected = {"label": members[0], "size": len(members), "members": None}
            self.check(graph.component(vertex, max_weight=max_weight), expected)

    def proofs(self):
        graph, state = self.graph, self.state
        self.check(graph.bipartition(), oracle.bipartition(state))
        for u in self.some(state.vertices, 3):
            v = self.random.choice(state.vertices)
            path = oracle.path(state, u, v)
            self.check(graph.path(u, v), path if path["vertices"] else None)

    def displacement(self):
        """Found by trying the new edge: at the lowest weight, and then either side of `below`."""
        for u in self.some(self.state.vertices, 3):
            v = self.random.choice(self.state.vertices)

            def trial(weight, u=u, v=v):
                return oracle.what_if(self.state, [], [], [(u, v, weight, 0)], window=True)

            answer, lightest = self.graph.displacement(u, v), trial(-1e300)
            assert [answer.edge] == (lightest["left"] or [None])
            if answer.edge is None:
                assert answer.below == (math.inf if lightest["entered"] else -math.inf)
            else:
                assert trial(math.nextafter(answer.below, -math.inf))["entered"]
                assert not trial(answer.below)["entered"]

    def failures_of_edges(self):
        graph, state, k = self.graph, self.state, self.random.randint(1, 10)
        forest = oracle.forest(state)
        expected = oracle.edge_replacements(state, forest)
        self.check(graph.edge_replacements(), expected)
        rows = list(zip(expected["cut_off"], expected["added_weight"], forest, strict=True))
        self.check(graph.bridges(), [edge for cut_off, _, edge in rows if cut_off])
        self.check(graph.most_vital_edges(k), oracle.edge_replacements(state, worst(rows, k)))

    def failures_of_vertices(self):
        graph, state, k = self.graph, self.state, self.random.randint(1, 11)
        expected = oracle.vertex_replacements(state, state.vertices)
        self.check(graph.vertex_replacements(), expected)
        rows = zip(expected["cut_off"], expected["weight_change"], state.vertices, strict=True)
        self.check(graph.most_vital_vertices(k), oracle.vertex_replacements(state, worst(rows, k)))
        for vertex in self.some(state.vertices, 2):
            alone = oracle.vertex_replacements(state, [vertex])
            figures = {name: alone[name][0] for name in ("pieces", "cut_off", "weight_change")}
            expected = {"vertex": vertex, "edges": alone["edges"], **figures}
            self.check(graph.vertex_replacement(vertex), expected)

    def what_if(self):
        graph, state, window = self.graph, self.state, self.history.kind != "dynamic"
        removed = [Row(row.v, row.u, key=row.key) for row in self.some(state.edges, 3)]
        gone = self.some(state.vertices, 2)
        added = [self.history.row() for _ in range(self.random.randint(0, 3))] + removed[:1]
        added = [row[:4] for row in added if not {*row[:2]} & {*gone}]
        names = [(row.u, row.v, row.key) for row in removed]
        answer = graph.what_if(remove_edges=names, remove_vertices=gone, add_edges=added)
        self.check(answer, oracle.what_if(state, removed, gone, added, window=window))
        self.check(graph.edges(), list(state.edges))


def worst(rows, k):
    """The sort is stable, so ties stay in order of age."""
    return [row[2] for row in sorted(rows, key=itemgetter(0, 1), reverse=True)[:k]]


@for_each_kind
@for_each_id_type
def test_answers_and_reports_match_recomputing(either, kind, id_type):
    history = History(kind, id_type, f"questions {id_type}")
    graph = either.create_graph("g", window=WINDOWS[kind])
    for step in range(48):
        examiner = Examiner(graph, history)
        if step % 4 == 0:
            examiner.components()
            examiner.what_if()
            examiner.proofs()
            examiner.displacement()
            examiner.failures_of_edges()
            examiner.failures_of_vertices()
        change = history.accepted_write()(graph, report=True)
        examiner.check(change.report, oracle.report(examiner.state, history.model.snapshot()))
