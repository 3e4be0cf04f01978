"""Naive twins of the engines: a list of edges, and every answer worked out from scratch."""

import sys
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spanforest_server.engines.values import (
    NO_VERTEX,
    Applied,
    Edge,
    Replacement,
    Slid,
)
from tests.server.engines.contract.forms import edge_columns, table
from tests.server.engines.contract.snapshot import Snapshot, exact_sum
from tests.server.engines.contract.twin_insights import NaiveInsights


class Stamped(NamedTuple):
    u: int
    v: int
    weight: float
    key: int
    stamp: float


class NaiveEngine:
    """The reads. A subclass supplies `graph`, a `Snapshot`, and forgets it at each write."""

    Insights = NaiveInsights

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
        return all(places[u][1] % 2 != places[v][1] % 2 for u, v, *_ in self.graph.edges)

    def has_cycle(self):
        return len(self.graph.edges) > len(self.graph.forest)

    def msf_weight(self):
        return exact_sum(self.graph.edges[index].weight for index in self.graph.forest)

    def bottleneck(self, u, v):
        graph = self.graph
        path = graph.forest_path(u, v)
        return Edge(*graph.edges[max(path, key=graph.rank)][:4]) if path else None

    def replacement(self, u, v):
        graph = self.graph
        failed = [index for neighbour, index in graph.forest_neighbours[u] if neighbour == v]
        if not failed:
            return Replacement("not_in_forest")
        rest = [index for index in graph.lightest_first if index not in failed]
        entered = graph.kruskal(rest) - graph.forest
        if not entered:
            return Replacement("bridge")
        return Replacement("replaced", Edge(*graph.edges[entered.pop()][:4]))

    def forest(self):
        return self.columns(sorted(self.graph.forest))

    def edges(self):
        return self.columns(range(len(self.graph.edges)))

    def columns(self, indices):
        return edge_columns([self.graph.edges[index] for index in indices], stamped=self.WINDOW)

    def insights(self):
        return self.naive_insights

    @cached_property
    def naive_insights(self):
        return self.Insights(self)

    def answers_quickly(self, *, about_forest):
        return False


class NaiveDynamic(NaiveEngine):
    WINDOW = False

    def __init__(self):
        self.vertices = []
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
        self.vertices = self.vertices + fresh.tolist()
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
        self.vertices = [vertex for vertex in self.vertices if vertex not in gone]
        names = [name for name, edge in self.named.items() if edge.u in gone or edge.v in gone]
        for name in names:
            del self.named[name]
        return len(names)

    def applies_quickly(self, rows):
        return False


class NaiveWindow(NaiveEngine):
    WINDOW = True

    def __init__(self):
        self.vertices = []
        self.held = []

    @cached_property
    def graph(self):
        return Snapshot(self.vertices, self.held)

    def slide(self, u, v, weight, stamp, floor):
        self.forget()
        added = [Stamped(a, b, w, 0, t) for a, b, w, t in table(u, v, weight, stamp)]
        rows = self.held + added
        self.held = [row for row in rows if row.stamp >= floor]
        known, staying = dict.fromkeys(self.vertices + ends(added)), set(ends(self.held))
        self.vertices = [vertex for vertex in known if vertex in staying]
        departed = np.array(sorted(known.keys() - staying), np.int32)
        return Slid(len(rows) - len(self.held), departed)

    def slides_quickly(self, rows, floor):
        return False


def ends(rows):
    return [end for row in rows for end in (row.u, row.v)]
