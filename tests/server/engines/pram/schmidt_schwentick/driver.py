import networkx as nx
import numpy as np

from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.records import NONE
from spanforest_server.engines.pram.schmidt_schwentick import SpanningForest

MODELS = [Model.COMMON_CRCW, Model.ARBITRARY_CRCW]


class Driver:
    """A `SpanningForest`, with a plain record of its edges and of what each call cost."""

    def __init__(self, model, vertices, edges=(), seed=0, **settings):
        self.vertices, self.machine = vertices, Machine(model, seed)
        self.structure = SpanningForest(self.machine, vertices, **settings)
        u, v = np.array(edges, np.int64).reshape(-1, 2).T
        self.structure.load(u, v, np.zeros_like(u))
        self.edges, self.spare, self.costs = dict(enumerate(map(tuple, edges))), [], []

    def call(self, method, *arguments):
        with self.machine.run() as cost:
            answer = int(getattr(self.structure, method)(*map(self.machine.given, arguments)))
        self.costs.append(cost)
        return answer

    def insert(self, u, v):
        """The edge's number, and the edge that is left out."""
        edge = self.spare.pop() if self.spare else len(self.edges)
        self.edges[edge] = u, v
        return edge, self.call("insert", edge, u, v, 0, 0)

    def delete(self, edge):
        del self.edges[edge]
        self.spare.append(edge)
        return self.call("delete", edge)

    def forest(self):
        return set(np.flatnonzero(self.structure.in_forest.download()).tolist())

    def check(self, rng):
        graph, forest = nx.empty_graph(self.vertices), nx.empty_graph(self.vertices)
        graph.add_edges_from(self.edges.values())
        forest.add_edges_from(self.edges[edge] for edge in self.forest())
        components = nx.number_connected_components(graph)
        assert nx.number_connected_components(forest) == components
        assert len(self.forest()) == self.vertices - components
        assert self.call("component_count") == components
        assert self.call("is_bipartite") == nx.is_bipartite(graph)
        for u, v in rng.integers(self.vertices, size=(3, 2)).tolist():
            assert self.call("connected", u, v) == nx.has_path(graph, u, v)
        if self.edges:
            self.check_replacement(rng.choice(sorted(self.forest())))

    def check_replacement(self, edge):
        before = self.forest()
        offered = self.call("replacement", edge)
        rest = nx.empty_graph(self.vertices)
        rest.add_edges_from(self.edges[other] for other in before - {edge})
        side = nx.node_connected_component(rest, self.edges[edge][0])
        crossing = {e for e, (u, v) in self.edges.items() if (u in side) != (v in side)}
        assert offered in (crossing - {edge} or {NONE})
        assert self.forest() == before

    def checked_insert(self, u, v):
        before = self.forest()
        edge, left_out = self.insert(u, v)
        assert left_out in (edge, NONE)
        assert self.forest() == (before | {edge}) - {left_out}

    def checked_delete(self, edge):
        before = self.forest()
        replacement = self.delete(edge)
        assert replacement not in before
        assert self.forest() == (before | {replacement}) - {edge, NONE}


def random_edges(rng, vertices, count, bipartite=False):
    """Bipartite ones join an even vertex to an odd one, and need an even number of vertices."""
    u = rng.integers(vertices, size=count)
    gap = 2 * rng.integers(vertices // 2, size=count) + 1
    v = (u + (gap if bipartite else rng.integers(1, vertices, count))) % vertices
    return np.column_stack([u, v]).tolist()
