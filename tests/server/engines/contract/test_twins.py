"""The twins' answers about a graph agree with NetworkX, and their sums with exact fractions."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import pytest

from spanforest_server.engines.values import Edge
from tests.server.engines.contract.driver import Driver, Row
from tests.server.engines.contract.snapshot import exact_sum
from tests.server.engines.contract.twins import NaiveDynamic, NaiveWindow
from tests.server.engines.contract.values import AWKWARD, LARGEST, TIES, WEIGHTS


def dynamic_twin(rows):
    twin = Driver(NaiveDynamic())
    edges = [Edge(*row, key) for key, row in enumerate(rows)]
    twin.apply(range(8), [Row(*edge) for edge in edges])
    return twin, range(8), edges


def window_twin(rows):
    twin = Driver(NaiveWindow())
    twin.slide([(*row, arrival % 3) for arrival, row in enumerate(rows)], 0.0)
    twin.slide([], 1.0)
    return twin, [], [Edge(*row, 0) for arrival, row in enumerate(rows) if arrival % 3]


def spanning_forest(graph):
    return nx.minimum_spanning_tree(graph, weight="rank", algorithm="prim")


def arrivals(graph):
    return {arrival for _, _, arrival in graph.edges(keys=True)}


@pytest.mark.parametrize("build", [dynamic_twin, window_twin])
@pytest.mark.parametrize("seed", range(30))
def test_twin_agrees_with_networkx(build, seed):
    rng = random.Random(seed)
    rows = [(rng.randrange(8), rng.randrange(8), rng.choice(TIES)) for _ in range(2 + seed // 2)]
    twin, vertices, edges = build(rows)
    graph = nx.MultiGraph()
    graph.add_nodes_from(vertices)
    for arrival, edge in enumerate(edges):
        # The weights are whole numbers, so this breaks ties and nothing more.
        graph.add_edge(edge.u, edge.v, arrival, rank=edge.weight + arrival / 1024)
    forest = spanning_forest(graph)
    forest_edges = [edges[arrival] for arrival in sorted(arrivals(forest))]

    assert [row[:4] for row in twin.edges()] == edges
    assert [row[:4] for row in twin.forest()] == forest_edges
    assert twin.msf_weight() == math.fsum(edge.weight for edge in forest_edges)
    assert (twin.vertex_count(), twin.edge_count()) == (len(graph), graph.size())
    assert twin.component_count() == nx.number_connected_components(graph)
    assert twin.is_bipartite() == nx.is_bipartite(graph)
    assert twin.has_cycle() != nx.is_forest(graph)
    for u, v in itertools.product(graph, repeat=2):
        assert twin.connected([(u, v)]) == [nx.has_path(graph, u, v)]

        path = next(nx.all_simple_edge_paths(forest, u, v), [])
        heaviest = max(path, key=lambda edge: graph.edges[edge]["rank"], default=None)
        assert twin.bottleneck(u, v) == (heaviest and edges[heaviest[2]])

        expected = "not_in_forest", None
        if forest.has_edge(u, v):
            rest = graph.copy()
            rest.remove_edge(u, v, *forest[u][v])
            entered = arrivals(spanning_forest(rest)) - arrivals(forest)
            expected = ("replaced", edges[entered.pop()]) if entered else ("bridge", None)
        assert twin.replacement(u, v) == expected


@pytest.mark.parametrize("draw", WEIGHTS)
def test_exact_sum_is_the_nearest_float(draw):
    rng = random.Random(0)
    overflow = Fraction(LARGEST) + Fraction(math.ulp(LARGEST)) / 2
    for _ in range(100):
        weights = [draw(rng) for _ in range(5)]
        total, exact = exact_sum(weights), sum(map(Fraction, weights))
        if abs(exact) >= overflow:
            assert total == (math.inf if exact > 0 else -math.inf)
        else:
            assert total == float(exact)


def test_exact_sum_is_fsum_bit_for_bit_where_that_cannot_overflow():
    modest = [weight for weight in AWKWARD if abs(weight) < 1e300]
    for weights in itertools.combinations_with_replacement(modest, 3):
        assert exact_sum(weights).hex() == math.fsum(weights).hex()
