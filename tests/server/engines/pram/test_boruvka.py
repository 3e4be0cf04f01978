import pytest

from spanforest_server.engines.pram.boruvka import minimum_spanning_forest
from tests.server.engines.pram.static_graphs import (
    awkward_graph,
    checked_cost,
    random_graph,
    ruler_graph,
)


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_kruskal(seed):
    checked_cost(minimum_spanning_forest, awkward_graph(seed))


def test_a_ruler_takes_every_round_and_a_random_graph_fewer():
    def joining(graph):
        return checked_cost(minimum_spanning_forest, graph).phases["join the trees"].depth

    one_round = joining(ruler_graph(2, 1))
    assert joining(ruler_graph(256, 512)) == 8 * one_round
    assert joining(random_graph(256, 512)) <= 5 * one_round
