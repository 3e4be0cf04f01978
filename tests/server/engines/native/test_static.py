"""The whole-graph answers, against deleting and recomputing."""

import math
import random
import sys
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.native.static.clusters import clusters
from spanforest_server.engines.native.static.colouring import two_colouring
from spanforest_server.engines.native.static.edge_replacements import edge_replacements
from spanforest_server.engines.native.static.ordering import stable_order
from spanforest_server.engines.native.static.snapshot import Snapshot
from spanforest_server.engines.native.static.vertex_replacements import vertex_replacements

HUGE = sys.float_info.max
WEIGHTS = [
    lambda rng: 1.0,
    lambda rng: rng.choice([-1.0, -0.0, 0.0, 2.0]),
    lambda rng: rng.uniform(-1, 1),
    lambda rng: rng.choice([-1e30, 1 + rng.randrange(8) * math.ulp(1.0)]),
    lambda rng: rng.choice([-1, 1]) * rng.choice([HUGE, 1e16, 0.1, math.ulp(0.0)]),
]
# For vertex i, the earlier vertex that a light edge hangs it from, if any.
SKELETONS = {
    "none": lambda rng, i: None,
    "star": lambda rng, i: 0,
    "path": lambda rng, i: i - 1,
    "tree": lambda rng, i: rng.randrange(i),
    "deep tree": lambda rng, i: max(i - rng.randint(1, 3), 0),
    "several trees": lambda rng, i: rng.choice([None, i // 2, i - 1]),
}


class Graph:
    """Edges `(u, v, weight)` by row, and plain ways to ask about them."""

    def __init__(self, vertices, edges, arrival=None):
        self.vertices, self.edges = list(vertices), edges
        self.arrival = arrival or list(range(len(edges)))
        self.rows = sorted(range(len(edges)), key=lambda row: (edges[row][2], self.arrival[row]))
        self.forest = self.kruskal(self.rows)
        self.snapshot = Snapshot(
            vertices=np.array(self.vertices, np.int32),
            vertex_bound=max(self.vertices, default=-1) + 1,
            u=np.array([u for u, _, _ in edges], np.int32),
            v=np.array([v for _, v, _ in edges], np.int32),
            weight=np.array([weight for _, _, weight in edges], np.float64),
            arrival=np.array(self.arrival, np.int64),
            in_forest=np.isin(np.arange(len(edges)), self.forest),
        )

    def kruskal(self, rows):
        sets, chosen = nx.utils.UnionFind(), []
        for row in rows:
            u, v, _ = self.edges[row]
            if sets[u] != sets[v]:
                sets.union(u, v)
                chosen.append(row)
        return chosen

    def with_only(self, rows):
        graph = nx.empty_graph(self.vertices)
        graph.add_edges_from(self.edges[row][:2] for row in rows)
        return graph

    def weight(self, rows):
        return sum(Fraction(self.edges[row][2]) for row in rows)


def seeded_graph(skeleton, seed):
    rng = random.Random(seed)
    count = seed % 26
    vertices = rng.sample(range(3 * count), count)
    parents = {i: SKELETONS[skeleton](rng, i) for i in range(1, count)}
    edges = [(vertices[i], vertices[j], -2.0) for i, j in parents.items() if j is not None]
    for _ in range(rng.choice([0, count // 3, count, 3 * count])):
        edges.append((*rng.choices(vertices, k=2), WEIGHTS[seed % len(WEIGHTS)](rng)))
    rng.shuffle(vertices)
    rng.shuffle(edges)
    return Graph(vertices, edges, rng.sample(range(rng.choice([200, 2**62])), len(edges)))


@pytest.fixture(scope="module", params=SKELETONS)
def graphs(request):
    return [seeded_graph(request.param, seed) for seed in range(80)]


def nearest_double(exact):
    if abs(exact) >= Fraction(HUGE) + Fraction(math.ulp(HUGE)) / 2:
        return math.inf if exact > 0 else -math.inf
    return float(exact)


def entering_by_vertex(found):
    return [rows.tolist() for rows in np.split(found.rows, np.cumsum(found.edge_counts))[:-1]]


def test_each_edge_replacement_is_what_enters_without_the_edge(graphs):
    for graph in graphs:
        found = edge_replacements(graph.snapshot)
        assert found.rows.tolist() == sorted(graph.forest, key=graph.arrival.__getitem__)
        for row, replacement, cut_off in zip(*found, strict=True):
            after = graph.kruskal(other for other in graph.rows if other != row)
            if entered := set(after) - set(graph.forest):
                assert ({replacement}, cut_off) == (entered, 0)
            else:
                rest = graph.with_only(after)
                sides = [nx.node_connected_component(rest, end) for end in graph.edges[row][:2]]
                assert (replacement, cut_off) == (-1, min(map(len, sides)))


def test_each_vertex_replacement_is_what_enters_without_the_vertex(graphs):
    for graph in graphs:
        found, before = vertex_replacements(graph.snapshot), graph.with_only(graph.forest)
        entering = entering_by_vertex(found)
        for i, vertex in enumerate(graph.vertices):
            after = graph.kruskal(row for row in graph.rows if vertex not in graph.edges[row][:2])
            assert entering[i] == [row for row in after if row not in graph.forest]

            change = graph.weight(entering[i]) - graph.weight(set(graph.forest) - set(after))
            assert found.weight_change[i].hex() == nearest_double(change).hex()

            others = nx.node_connected_component(before, vertex) - {vertex}
            pieces = nx.connected_components(graph.with_only(after))
            sizes = [len(piece) for piece in pieces if piece <= others]
            assert found.pieces[i] == len(sizes)
            assert found.cut_off[i] == len(others) - max(sizes, default=0)


@pytest.mark.parametrize("max_weight", [-math.inf, -2.0, 0.0, 1.0, math.inf])
def test_clusters_are_the_components_of_the_light_edges(graphs, max_weight):
    for graph in graphs:
        light = graph.with_only(row for row in graph.rows if graph.edges[row][2] <= max_weight)
        groups = [sorted(part, key=graph.vertices.index) for part in nx.connected_components(light)]
        groups.sort(key=lambda group: (-len(group), graph.vertices.index(group[0])))
        index_of = {vertex: index for index, group in enumerate(groups) for vertex in group}

        whole, columns = graph.snapshot, ["u", "v", "weight", "arrival", "in_forest"]
        forest = replace(whole, **{name: getattr(whole, name)[whole.in_forest] for name in columns})
        for snapshot in whole, forest:
            found = clusters(snapshot, max_weight)
            assert found.labels.tolist() == [group[0] for group in groups]
            assert found.sizes.tolist() == [len(group) for group in groups]
            assert found.members.tolist() == [vertex for group in groups for vertex in group]
            assert found.index_of.tolist() == [
                index_of.get(number, -1) for number in range(whole.vertex_bound)
            ]


def test_sides_alternate_from_the_longest_standing_vertex(graphs):
    for graph in graphs:
        forest, depth = graph.with_only(graph.forest), {}
        for vertex in graph.vertices:
            if vertex not in depth:
                depth |= nx.single_source_shortest_path_length(forest, vertex)
        odd = [row for row, (u, v, _) in enumerate(graph.edges) if (depth[u] + depth[v]) % 2 == 0]

        found = two_colouring(graph.snapshot)
        assert found.sides.tolist() == [depth[vertex] % 2 == 1 for vertex in graph.vertices]
        assert found.odd_row == min(odd, key=graph.arrival.__getitem__, default=-1)
        assert (found.odd_row == -1) == nx.is_bipartite(graph.with_only(graph.rows))


@pytest.mark.parametrize("seed", [0, 1, 20], ids=["empty", "one vertex", "larger"])
def test_the_columns_have_their_stated_types(seed):
    snapshot = seeded_graph("tree", seed).snapshot
    assert [column.dtype for column in edge_replacements(snapshot)] == ["i8", "i8", "i8"]
    assert [column.dtype for column in vertex_replacements(snapshot)] == [*["i8"] * 3, "f8", "i8"]
    assert [column.dtype for column in clusters(snapshot, 0.0)] == ["i4", "i8", "i4", "i4"]
    assert two_colouring(snapshot).sides.dtype == bool


@pytest.mark.parametrize(
    ("forest", "spares", "expected"),
    [
        pytest.param(
            "ab bc bd bf cg ch", "df ac bh dg", {"b": "df ac dg", "c": "bh dg"}, id="3.2.6"
        ),
        pytest.param(
            "av vb bc", "vc ac", {"v": "ac", "b": "vc"}, id="3.2.1, a replacement at the vertex"
        ),
        pytest.param(
            "va vb vc vd", "ab cd bc", {"v": "ab cd bc"}, id="3.2.1, one that replaces no edge"
        ),
    ],
)
def test_the_examples_of_das_and_loui(forest, spares, expected):
    names = [*forest.split(), *spares.split()]
    letters = sorted(set("".join(names)))
    edges = [(*map(letters.index, name), float(weight)) for weight, name in enumerate(names)]
    entering = entering_by_vertex(vertex_replacements(Graph(range(len(letters)), edges).snapshot))
    assert {
        letter: " ".join(names[row] for row in rows)
        for letter, rows in zip(letters, entering, strict=True)
        if rows
    } == expected


def unweighted(count, u, v):
    """Edges of weight 1, of which the first `count - 1` are a spanning tree."""
    rows, vertices = np.arange(len(u)), np.arange(count, dtype=np.int32)
    ends = u.astype(np.int32), v.astype(np.int32)
    return Snapshot(vertices, count, *ends, np.ones(len(u)), rows, rows < count - 1)


def test_a_long_ring():
    count = 300_000
    ring = unweighted(count, np.arange(count), np.roll(np.arange(count), -1))
    assert np.array_equal(edge_replacements(ring).replacements, np.full(count - 1, count - 1))
    assert np.array_equal(vertex_replacements(ring).rows, np.full(count - 2, count - 1))
    assert clusters(ring, 1.0).sizes.tolist() == [count]
    assert np.array_equal(two_colouring(ring).sides, np.arange(count) % 2)


def test_a_wide_fan():
    count = 300_000
    rim = np.arange(1, count)
    fan = unweighted(count, np.append(0 * rim, rim[:-1]), np.append(rim, rim[1:]))
    rim_rows = np.flatnonzero(~fan.in_forest)
    assert np.array_equal(edge_replacements(fan).replacements, [rim_rows[0], *rim_rows])
    found = vertex_replacements(fan)
    assert np.array_equal(found.rows, rim_rows)
    assert found.edge_counts[0] == len(rim_rows)
    assert np.all(found.weight_change == -1)


@pytest.mark.parametrize("spread", [1, 2**40, 2**61])
def test_the_packed_sort_is_stable_and_loses_no_low_bits(spread):
    rng = np.random.default_rng(spread)
    keys = rng.integers(-3, 4, 5000) * spread + rng.integers(100, size=5000)
    assert np.array_equal(stable_order(keys), np.argsort(keys, kind="stable"))
