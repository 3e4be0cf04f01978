"""Naive twins of the engines: a list of edges, and every answer worked out from scratch."""

import math
import sys
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spanforest_server.engines.values import (
    NO_VERTEX,
    Applied,
    Edge,
    EdgeColumns,
    Replacement,
    Slid,
)


class Stamped(NamedTuple):
    edge: Edge
    stamp: float


def exact_sum(weights):
    """Like `math.fsum`, which raises if even a partial sum overflows."""
    scale = 2**1074  # Makes every finite float an integer.
    total = sum(top * (scale // bottom) for top, bottom in map(float.as_integer_ratio, weights))
    try:
        return total / scale
    except OverflowError:
        return math.inf if total > 0 else -math.inf


class Snapshot:
    """A graph that never changes. An edge is known by its index, which is its order of arrival."""

    def __init__(self, vertices, edges):
        self.vertices = vertices
        self.edges = edges

    def rank(self, index):
        return self.edges[index].weight, index

    @cached_property
    def lightest_first(self):
        return sorted(range(len(self.edges)), key=self.rank)

    @cached_property
    def forest(self):
        return self.kruskal(self.lightest_first)

    @cached_property
    def places(self):
        """For each vertex, the root of its breadth-first tree and its depth there."""
        neighbours = self.neighbours(range(len(self.edges)))
        places = {}
        for root in self.vertices:
            if root not in places:
                for vertex, (parent, _) in search(neighbours, root).items():
                    places[vertex] = root, 0 if vertex == root else places[parent][1] + 1
        return places

    @cached_property
    def forest_neighbours(self):
        return self.neighbours(self.forest)

    def neighbours(self, indices):
        neighbours = {vertex: [] for vertex in self.vertices}
        for index in indices:
            u, v, _, _ = self.edges[index]
            neighbours[u].append((v, index))
            neighbours[v].append((u, index))
        return neighbours

    def kruskal(self, indices):
        tree = {vertex: [vertex] for vertex in self.vertices}
        forest = set()
        for index in indices:
            u, v, _, _ = self.edges[index]
            small, large = tree[u], tree[v]
            if small is not large:
                forest.add(index)
                if len(small) > len(large):
                    small, large = large, small
                large += small
                for vertex in small:
                    tree[vertex] = large
        return forest

    def forest_path(self, u, v):
        """The edges from `v` to `u`: none if they are the same vertex, or apart."""
        reached = search(self.forest_neighbours, u)
        path = []
        while v != u and v in reached:
            v, index = reached[v]
            path.append(index)
        return path


def search(neighbours, root):
    """Map what `root` reaches, in breadth-first order, to the vertex and edge that led there."""
    reached = {root: (None, None)}
    queue = [root]
    for vertex in queue:
        for neighbour, index in neighbours[vertex]:
            if neighbour not in reached:
                reached[neighbour] = vertex, index
                queue.append(neighbour)
    return reached


def table(*columns):
    return zip(*(column.tolist() for column in columns), strict=True)


class NaiveEngine:
    """The reads. A subclass supplies `graph`, a `Snapshot`, and forgets it at each write."""

    def forget(self):
        vars(self).pop("graph", None)

    def vertex_count(self):
        return len(self.graph.vertices)

    def edge_count(self):
        return len(self.graph.edges)

    def component_count(self):
        return len({root for root, _ in self.graph.places.values()})

    def memory_bytes(self):
        return sys.getsizeof(self.graph.vertices) + sys.getsizeof(self.graph.edges)

    def connected(self, u, v):
        places = self.graph.places
        joined = [NO_VERTEX not in (a, b) and places[a][0] == places[b][0] for a, b in table(u, v)]
        return np.array(joined, np.bool_)

    def is_bipartite(self):
        places = self.graph.places
        return all(places[u][1] % 2 != places[v][1] % 2 for u, v, _, _ in self.graph.edges)

    def has_cycle(self):
        return len(self.graph.edges) > len(self.graph.forest)

    def msf_weight(self):
        return exact_sum(self.graph.edges[index].weight for index in self.graph.forest)

    def bottleneck(self, u, v):
        graph = self.graph
        path = graph.forest_path(u, v)
        return graph.edges[max(path, key=graph.rank)] if path else None

    def replacement(self, u, v):
        graph = self.graph
        failed = [index for neighbour, index in graph.forest_neighbours[u] if neighbour == v]
        if not failed:
            return Replacement("not_in_forest")
        rest = [index for index in graph.lightest_first if index not in failed]
        entered = graph.kruskal(rest) - graph.forest
        if not entered:
            return Replacement("bridge")
        return Replacement("replaced", graph.edges[entered.pop()])

    def forest(self):
        return self.columns(sorted(self.graph.forest))

    def edges(self):
        return self.columns(range(len(self.graph.edges)))

    def columns(self, indices):
        edges = [self.graph.edges[index] for index in indices]
        return EdgeColumns(
            np.array([edge.u for edge in edges], np.int32),
            np.array([edge.v for edge in edges], np.int32),
            np.array([edge.weight for edge in edges], np.float64),
            np.array([edge.key for edge in edges], np.int64),
            self.stamps(indices),
        )

    def stamps(self, indices):
        return None

    def answers_quickly(self, *, about_forest):
        return False


class NaiveDynamic(NaiveEngine):
    def __init__(self):
        self.vertices = set()
        self.named = {}  # A dict keeps the order of arrival.

    @cached_property
    def graph(self):
        return Snapshot(self.vertices, list(self.named.values()))

    @staticmethod
    def name(u, v, key):
        return min(u, v), max(u, v), key

    def contains(self, u, v, key):
        return np.array([self.name(*row) in self.named for row in table(u, v, key)], np.bool_)

    def apply(self, fresh, u, v, weight, key, delete):
        self.forget()
        self.vertices |= set(fresh.tolist())
        inserted = updated = deleted = 0
        for *fields, deleting in table(u, v, weight, key, delete):
            edge = Edge(*fields)
            name = self.name(edge.u, edge.v, edge.key)
            if deleting:
                deleted += self.named.pop(name, None) is not None
            elif name not in self.named:
                self.named[name] = edge
                inserted += 1
            elif self.named[name].weight != edge.weight:
                self.reweigh(name, edge)
                updated += 1
        return Applied(inserted, updated, deleted)

    def reweigh(self, name, edge):
        self.named[name] = self.named.pop(name)._replace(weight=edge.weight)

    def remove_vertices(self, vertices):
        self.forget()
        gone = set(vertices.tolist())
        self.vertices -= gone
        names = [name for name, edge in self.named.items() if edge.u in gone or edge.v in gone]
        for name in names:
            del self.named[name]
        return len(names)

    def applies_quickly(self, rows):
        return False


class NaiveWindow(NaiveEngine):
    def __init__(self):
        self.held = []

    @cached_property
    def graph(self):
        return Snapshot(ends(self.held), [row.edge for row in self.held])

    def stamps(self, indices):
        return np.array([self.held[index].stamp for index in indices], np.float64)

    def slide(self, u, v, weight, stamp, floor):
        self.forget()
        self.held += [Stamped(Edge(a, b, w, 0), t) for a, b, w, t in table(u, v, weight, stamp)]
        expired = [row for row in self.held if row.stamp < floor]
        self.held = [row for row in self.held if row.stamp >= floor]
        departed = ends(expired) - ends(self.held)
        return Slid(len(expired), np.array(sorted(departed), np.int32))

    def slides_quickly(self, rows, floor):
        return False


def ends(rows):
    return {row.edge.u for row in rows} | {row.edge.v for row in rows}
