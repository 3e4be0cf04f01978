"""The protos' meaning in users' ids: rows one at a time, and answers from NetworkX."""

import math
from collections import Counter
from typing import NamedTuple

import networkx as nx

from spanforest import Change, Edge
from tests.server.engines.contract.snapshot import Snapshot

COUNTS = "inserted", "updated", "deleted", "expired", "dropped", "missing"


class Row(NamedTuple):
    u: int | str
    v: int | str
    weight: float = 1.0
    key: int = 0
    time: float | None = None
    delete: bool = False


class Rejected(Exception):
    """Its arguments are the reason and the row."""


class Model:
    """A subclass has a method for each kind of step, which takes one row and adds to `counts`."""

    def __init__(self):
        self.revision = 0
        self.vertices = frozenset()
        self.rows = ()  # in order of arrival
        self.by_age = ()  # the vertices again

    def write(self, step, rows, **flags):
        before, counts = dict(vars(self)), Counter()  # The state is immutable: this is a copy.
        for number, row in enumerate(rows):
            if reason := getattr(self, step)(row, counts, **flags):
                vars(self).update(before)
                raise Rejected(reason, number)
        self.revision += 1
        known = dict.fromkeys([*self.by_age, *self.mentions(step, rows)])
        self.by_age = tuple(vertex for vertex in known if vertex in self.vertices)
        return Change(
            revision=self.revision,
            **{name: counts[name] for name in COUNTS},
            vertices_added=len(self.vertices - before["vertices"]),
            vertices_removed=len(before["vertices"] - self.vertices),
            components=nx.number_connected_components(self.graph()),
            cost=None,
        )

    def mentions(self, step, rows):
        """The ids that a write may have created, in order. In a window, those of rows it kept."""
        return [vertex for row in self.rows for vertex in row[:2]]

    def snapshot(self):
        return Snapshot(self.by_age, self.rows)

    def keep(self, wanted):
        """Keep only these rows, and count the others."""
        before, self.rows = self.rows, tuple(filter(wanted, self.rows))
        return len(before) - len(self.rows)

    def edge(self, index):
        return Edge(*self.rows[index][:4])

    def graph(self, without=None):
        """An edge's key is its index, and its weight is its rank, which has no ties."""
        graph = nx.MultiGraph()
        graph.add_nodes_from(self.vertices)
        order = sorted(range(len(self.rows)), key=lambda index: self.rows[index].weight)
        for rank, index in enumerate(order):
            if index != without:
                graph.add_edge(*self.rows[index][:2], key=index, weight=rank, index=index)
        return graph

    def forest(self, without=None):
        return {index for *_, index in nx.minimum_spanning_edges(self.graph(without), data=False)}

    def msf_weight(self):
        return math.fsum(self.rows[index].weight for index in self.forest())

    def connected(self, u, v):
        return {u, v} <= self.vertices and nx.has_path(self.graph(), u, v)

    def bottleneck(self, u, v):
        if u == v or not self.connected(u, v):
            return None
        tree = nx.Graph(nx.minimum_spanning_tree(self.graph()))
        path = [tree.edges[ends] for ends in nx.utils.pairwise(nx.shortest_path(tree, u, v))]
        return self.edge(max(path, key=lambda edge: edge["weight"])["index"])

    def replacement(self, u, v):
        forest = self.forest()
        for index in forest:
            if {*self.rows[index][:2]} == {u, v}:
                entered = self.forest(without=index) - forest
                return ("replaced", self.edge(*entered)) if entered else ("bridge", None)
        return "not_in_forest", None


def name(row):
    return {row.u, row.v}, row.key


class Dynamic(Model):
    def mentions(self, step, rows):
        if step != "apply":
            return rows
        return [vertex for row in rows if not row.delete for vertex in row[:2]]

    def apply(self, row, counts, missing_ok=False):
        old = next((held for held in self.rows if name(held) == name(row)), None)
        if row.delete:
            if not (old or missing_ok):
                return "EDGE_NOT_FOUND"
            counts["deleted" if old else "missing"] += 1
            self.keep(lambda held: held is not old)
        elif not old or old.weight != row.weight:
            counts["updated" if old else "inserted"] += 1
            self.keep(lambda held: held is not old)
            self.rows += ((old or row)._replace(weight=row.weight),)
            self.vertices |= {row.u, row.v}
        return None

    def add_vertices(self, vertex, counts):
        self.vertices |= {vertex}

    def remove_vertices(self, vertex, counts, missing_ok):
        if vertex not in self.vertices and not missing_ok:
            return "VERTEX_NOT_FOUND"
        counts["missing"] += vertex not in self.vertices
        counts["deleted"] += self.keep(lambda held: vertex not in held[:2])
        self.vertices -= {vertex}
        return None


def ends(rows):
    return frozenset(vertex for row in rows for vertex in row[:2])


class Counted(Model):
    def __init__(self, window):
        super().__init__()
        self.max_edges = window.max_edges

    def apply(self, row, counts):
        counts["inserted"] += 1
        self.rows += (row,)
        self.expire(int(len(self.rows) > self.max_edges), counts)

    def expire(self, count, counts):
        counts["expired"] += len(self.rows[:count])
        self.rows = self.rows[count:]
        self.vertices = ends(self.rows)


class Timed(Model):
    def __init__(self, window):
        super().__init__()
        self.window = window
        self.now = self.start = -math.inf

    def inside(self, row):
        return row.time > self.now - self.window.max_age and row.time >= self.start

    def apply(self, row, counts):
        if self.now > -math.inf and row.time > max(self.now, self.start) + self.window.max_jump:
            return "TIME_JUMP"
        self.now = max(self.now, row.time)
        counts["inserted" if self.inside(row) else "dropped"] += 1
        if self.inside(row):
            self.rows += (row,)
        return self.expire(self.start, counts)

    def expire(self, before, counts):
        self.start = max(self.start, before)
        counts["expired"] += self.keep(self.inside)
        self.vertices = ends(self.rows)
