import networkx as nx
import numpy as np

from spanforest_server.engines.pram.kopelowitz import DynamicMsf
from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.records import NONE


class Driver:
    """A `DynamicMsf`, with a plain record of its edges and of what each update cost."""

    def __init__(self, vertices, edges=()):
        self.vertices, self.machine = vertices, Machine(Model.EREW)
        self.msf = DynamicMsf(self.machine, vertices)
        self.msf.load(*np.array(edges, np.int64).reshape(-1, 3).T)
        self.edges = {i: (u, v, weight, i) for i, (u, v, weight) in enumerate(edges)}
        self.arrivals, self.spare, self.costs = len(edges), [], []

    def call(self, method, *arguments):
        with self.machine.run() as cost:
            answer = int(method(*map(self.machine.given, arguments)))
        self.costs.append(cost)
        return answer

    def insert(self, u, v, weight):
        """The edge's number, and the edge that is left out."""
        edge = self.spare.pop() if self.spare else len(self.edges)
        self.edges[edge] = u, v, weight, self.arrivals
        self.arrivals += 1
        return edge, self.call(self.msf.insert, edge, *self.edges[edge])

    def delete(self, edge):
        del self.edges[edge]
        self.spare.append(edge)
        return self.call(self.msf.delete, edge)

    def forest(self):
        return set(np.flatnonzero(self.msf.in_forest.download()).tolist())

    def key(self, edge):
        return self.edges[edge][2:]

    def kruskal(self):
        trees, forest = nx.utils.UnionFind(), set()
        for edge in sorted(self.edges, key=self.key):
            u, v = self.edges[edge][:2]
            if trees[u] != trees[v]:
                trees.union(u, v)
                forest.add(edge)
        return forest

    def checked_insert(self, u, v, weight):
        before = self.forest()
        edge, left_out = self.insert(u, v, weight)
        assert self.forest() == self.kruskal()
        assert {left_out} == ((before | {edge}) - self.forest() or {NONE})

    def checked_delete(self, edge):
        before = self.forest()
        replacement = self.delete(edge)
        assert self.forest() == self.kruskal()
        assert {replacement} == (self.forest() - before or {NONE})

    def check_path(self, u, v):
        graph = nx.empty_graph(self.vertices)
        graph.add_edges_from((*self.edges[edge][:2], {"edge": edge}) for edge in self.forest())
        path = nx.shortest_path(graph, u).get(v, [])
        edges = [graph.edges[pair]["edge"] for pair in nx.utils.pairwise(path)]
        assert self.call(self.msf.connected, u, v) == bool(path)
        assert self.call(self.msf.heaviest, u, v) == max(edges, key=self.key, default=NONE)


def random_edges(rng, vertices, count, weights=10**9):
    u = rng.integers(vertices, size=count)
    v = (u + rng.integers(1, vertices, count)) % vertices
    return np.column_stack([u, v, rng.integers(-weights, weights, count)]).tolist()
