"""A stream that keeps every edge, and works each answer out afresh."""

import math
from collections import defaultdict
from typing import NamedTuple

import networkx as nx
import numpy as np


class Row(NamedTuple):
    u: object
    v: object
    weight: float
    stamp: float
    arrival: int


class Stream:
    """Counted, unless its edges come with times."""

    def __init__(self, max_edges=None, max_age=None):
        self.max_edges, self.max_age = max_edges, max_age
        self.rows, self.arrivals = [], 0
        self.now = self.start = -math.inf

    def insert(self, u, v, weight, time=None):
        """Returns how many rows came too late."""
        late = 0
        for row in range(len(u)):
            stamp = self.arrivals if time is None else time[row]
            self.now = max(self.now, stamp)
            late += not self._holds(stamp)
            self.rows.append(Row(u[row], v[row], weight[row], stamp, self.arrivals))
            self.arrivals += 1
        self._trim()
        return late

    def expire(self, count=0, before=-math.inf):
        self.rows, self.start = self.rows[count:], max(self.start, before)
        self._trim()

    def _holds(self, stamp):
        width = self.max_edges or self.max_age or math.inf
        return stamp >= self.start and stamp > self.now - width

    def _trim(self):
        self.rows = [row for row in self.rows if self._holds(row.stamp)]


def forests(rows, k):
    """k greedy forests, each of what those before it leave. Earlier rows are preferred."""
    found = []
    for _ in range(k):
        sets, taken, left = nx.utils.UnionFind(), [], []
        for row in rows:
            if sets[row.u] == sets[row.v]:
                left.append(row)
            else:
                sets.union(row.u, row.v)
                taken.append(row)
        found.append(taken)
        rows = left
    return found


def minimum_forest(rows):
    return forests(sorted(rows, key=lambda row: row.weight), 1)[0]


def in_order(*parts):
    """As `triples` gives an export."""
    rows = sorted((row for part in parts for row in part), key=lambda row: row.arrival)
    return [row[:3] for row in rows]


def triples(edges):
    return list(zip(edges.u.tolist(), edges.v.tolist(), edges.weight.tolist(), strict=True))


def capacities(pairs, vertices=()):
    """A simple graph, on whose edges `weight` counts the repeats. Self-loops are left out."""
    repeats = defaultdict(int)
    graph = nx.Graph()
    graph.add_nodes_from(vertices)
    for u, v, *_ in pairs:
        graph.add_nodes_from((u, v))
        if u != v:
            repeats[min(u, v), max(u, v)] += 1
    graph.add_weighted_edges_from((*pair, count) for pair, count in repeats.items())
    return graph


def cut_weights(u, v, weight, sides):
    """Each column of `sides` is a cut, with 1 for the vertices on one side."""
    matrix = np.zeros((len(sides),) * 2)
    np.add.at(matrix, (u, v), weight)
    return (sides * ((matrix + matrix.T) @ (1 - sides))).sum(axis=0)
