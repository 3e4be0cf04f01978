"""What a dynamic graph's writes and reads mean, in examples that owe nothing to a twin."""

import math

import pytest

from spanforest_server.engines.values import NO_VERTEX, Applied, Edge
from tests.server.engines.contract.driver import Driver, Row, deletion
from tests.server.engines.contract.engines import for_each_subject
from tests.server.engines.contract.values import LARGEST, SMALLEST

pytestmark = for_each_subject("dynamic", weighted=True)


@pytest.fixture
def graph(subject):
    """Four isolated vertices."""
    graph = Driver(subject.engine(capacity=4))
    graph.apply([0, 1, 2, 3], [])
    return graph


def test_a_new_engine_holds_the_empty_graph(subject):
    graph = Driver(subject.engine(capacity=4))
    assert (graph.vertex_count(), graph.edge_count(), graph.component_count()) == (0, 0, 0)
    assert (graph.is_bipartite(), graph.has_cycle(), graph.msf_weight()) == (True, False, 0.0)
    assert graph.forest() == graph.edges() == []


def test_a_triangle_with_a_tail(graph):
    graph.apply([], [Row(0, 1, 1.0), Row(1, 2, 2.0), Row(0, 2, 5.0), Row(3, 2, -4.0)])
    assert graph.msf_weight() == -1.0
    assert graph.bottleneck(0, 3) == Edge(1, 2, 2.0, 0)
    assert graph.bottleneck(3, 3) is None
    assert graph.replacement(1, 0) == ("replaced", Edge(0, 2, 5.0, 0))
    assert graph.replacement(2, 3) == ("bridge", None)
    assert graph.replacement(0, 2) == ("not_in_forest", None)


def test_of_equal_weights_the_older_edge_is_the_lighter(graph):
    graph.apply([], [Row(1, 2, 0.0), Row(0, 1, 0.0), Row(2, 0, -0.0)])
    assert graph.forest() == [(1, 2, 0.0, 0), (0, 1, 0.0, 0)]
    assert graph.bottleneck(0, 2) == Edge(0, 1, 0.0, 0)


def test_the_same_weight_changes_nothing(graph):
    graph.apply([], [Row(0, 1, 0.0), Row(0, 1, 0.0, key=7)])
    assert graph.apply([], [Row(1, 0, 0.0), Row(0, 1, -0.0)]) == Applied(0, 0, 0)
    assert graph.forest() == [(0, 1, 0.0, 0)]


def test_a_changed_weight_makes_an_edge_the_newest_but_keeps_its_orientation(graph):
    graph.apply([], [Row(0, 1, 1.0), Row(0, 1, 2.0, key=7)])
    assert graph.apply([], [Row(1, 0, 2.0)]) == Applied(inserted=0, updated=1, deleted=0)
    assert graph.edges() == [(0, 1, 2.0, 7), (0, 1, 2.0, 0)]
    assert graph.replacement(0, 1) == ("replaced", Edge(0, 1, 2.0, 0))


def test_rows_apply_in_order(graph):
    rows = [deletion(0, 1), Row(0, 1), deletion(1, 0), Row(1, 0, 3.0), deletion(0, NO_VERTEX)]
    assert graph.apply([], rows) == Applied(inserted=2, updated=0, deleted=1)
    assert graph.edges() == [(1, 0, 3.0, 0)]
    assert graph.contains([(0, 1, 0), (0, 1, 1), (0, NO_VERTEX, 0)]) == [True, False, False]


def test_a_self_loop_is_an_odd_cycle_and_never_a_forest_edge(graph):
    graph.apply([], [Row(2, 2, -1.0)])
    assert (graph.is_bipartite(), graph.has_cycle(), graph.forest()) == (False, True, [])
    assert graph.replacement(2, 2) == ("not_in_forest", None)


def test_parallel_edges_are_an_even_cycle(graph):
    graph.apply([], [Row(0, 1, key=-(2**63)), Row(0, 1, key=0)])
    assert (graph.is_bipartite(), graph.has_cycle()) == (True, True)


def test_a_vertex_stays_until_removed_and_its_number_starts_afresh(graph):
    graph.apply([], [Row(0, 1), Row(1, 1), Row(1, 2), Row(2, 3), deletion(2, 3)])
    assert graph.component_count() == 2
    assert graph.remove_vertices([0, 1]) == 3
    graph.apply([1], [])
    assert graph.component_count() == 3
    assert graph.connected([(1, 1), (1, 2), (NO_VERTEX, NO_VERTEX)]) == [True, False, False]


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ((1e16, 1.0, -1e16), 1.0),
        ((2.0**53, 1.0, SMALLEST), 2.0**53 + 2),
        ((LARGEST, LARGEST, -LARGEST), LARGEST),
        ((LARGEST, math.ulp(LARGEST) / 2, -SMALLEST), LARGEST),
        ((LARGEST, math.ulp(LARGEST) / 2, 0.0), math.inf),
        ((-LARGEST, -LARGEST, SMALLEST), -math.inf),
    ],
)
def test_the_forest_weight_is_rounded_once_and_remembers_nothing(graph, weights, total):
    graph.apply([], [Row(v, v + 1, weight) for v, weight in enumerate(weights)])
    assert graph.msf_weight() == total
    graph.apply([], [deletion(0, 1), deletion(1, 2)])
    assert graph.msf_weight() == weights[2]


def test_replacement_changes_no_later_answer(graph):
    """An engine that tries the deletion and puts the edge back would make it the newest."""
    graph.apply([], [Row(0, 1), Row(1, 2), Row(2, 3), Row(3, 0), Row(0, 2)])
    before = graph.edges(), graph.forest(), graph.bottleneck(0, 3)
    for u, v in [(2, 3), (1, 2), (0, 1)] * 2:
        assert graph.replacement(u, v) == ("replaced", Edge(3, 0, 1.0, 0))
        assert (graph.edges(), graph.forest(), graph.bottleneck(0, 3)) == before
