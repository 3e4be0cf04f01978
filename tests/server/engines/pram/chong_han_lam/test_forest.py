import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.pram import boruvka, chong_han_lam
from spanforest_server.engines.pram.chong_han_lam import stages
from spanforest_server.engines.pram.chong_han_lam.lists import sort_graph, truncate
from spanforest_server.engines.pram.chong_han_lam.processes import run_processes
from spanforest_server.engines.pram.chong_han_lam.schedule import capacity
from spanforest_server.engines.pram.inputs import input_graph
from spanforest_server.engines.pram.machine import Machine, Model
from tests.server.engines.pram.static_graphs import (
    awkward_graph,
    checked_cost,
    kruskal,
    ruler_graph,
)


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_kruskal(seed):
    checked_cost(chong_han_lam.minimum_spanning_forest, awkward_graph(seed))


@pytest.mark.parametrize("processes", range(1, 10))
def test_i_processes_make_a_forest_of_trees_with_2_to_the_i_vertices(processes):
    """Lemma 2.1, with all processes in one stage, so that phases span several supersteps."""
    graph = vertices, u, v, _ = ruler_graph(512, 600, seed=processes)
    machine = Machine(Model.EREW)
    given, chosen = input_graph(machine, *graph), machine.array("chosen", 2 * len(u))
    with machine.run():
        lists, numbers = sort_graph(machine, given)
        run_processes(machine, lists, 0, processes, chosen)
    edges = numbers.download()[chosen.download()[::2] == 1]
    assert np.array(kruskal(*graph))[edges].all()
    forest = nx.empty_graph(vertices)
    forest.add_edges_from(zip(u[edges], v[edges], strict=True))
    assert min(map(len, nx.connected_components(forest))) == 2**processes


@pytest.mark.parametrize("density", [2, 4])
def test_depth_grows_more_slowly_than_boruvkas(density):
    def growth(algorithm):
        small, large = (checked_cost(algorithm, ruler_graph(n, density * n)) for n in (64, 1024))
        return large.depth / small.depth

    ours = growth(chong_han_lam.minimum_spanning_forest)
    assert ours < 1.15 * 10 / 6  # log 1024 / log 64
    assert ours < growth(boruvka.minimum_spanning_forest)


def test_the_processes_of_a_stage_hold_fewer_than_2n_arcs_of_a_dense_graph(monkeypatch):
    slots = {}

    def watched(machine, lists, start, stop, chosen):
        slots[start] = sum(
            len(truncate(machine, lists, capacity(i, start)).arc)
            for i in range(start + 1, stop + 1)
        )
        run_processes(machine, lists, start, stop, chosen)

    monkeypatch.setattr(stages, "run_processes", watched)
    checked_cost(chong_han_lam.minimum_spanning_forest, ruler_graph(256, 2000))
    assert max(slots[2], slots[4]) < 2 * 256
