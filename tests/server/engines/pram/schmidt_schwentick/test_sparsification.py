import numpy as np
import pytest

from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.records import NONE
from spanforest_server.engines.pram.schmidt_schwentick import SpanningForest
from tests.server.engines.pram.schmidt_schwentick.driver import MODELS, Driver, random_edges
from tests.server.engines.pram.schmidt_schwentick.invariants import check_levels

both_models = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)


def churn(driver, rng, updates, inserting=0.5, bipartite=False):
    for _ in range(updates):
        if rng.random() < inserting or not driver.edges:
            driver.checked_insert(*random_edges(rng, driver.vertices, 1, bipartite)[0])
        else:
            driver.checked_delete(
                rng.choice(sorted(driver.forest() if rng.integers(3) else driver.edges))
            )
        driver.check(rng)
    check_levels(driver.structure)


@both_models
@pytest.mark.parametrize("vertices", [2, 3, 8, 21])
def test_a_graph_with_parallel_edges_grows_and_empties(model, vertices):
    rng, driver = np.random.default_rng(vertices), Driver(model, vertices)
    churn(driver, rng, 50, inserting=0.8)
    while driver.edges:
        churn(driver, rng, 1, inserting=0)


@both_models
@pytest.mark.parametrize(
    ("vertices", "edges", "epsilon"),
    [(4, 40, 0.25), (16, 400, 0.25), (50, 40, 0.5), (64, 80, 0.1), (128, 300, 0.2)],
)
def test_a_loaded_graph(model, vertices, edges, epsilon):
    rng = np.random.default_rng(edges)
    driver = Driver(model, vertices, random_edges(rng, vertices, edges), epsilon=epsilon)
    driver.check(rng)
    check_levels(driver.structure)
    churn(driver, rng, 20)


def test_every_seed_of_the_arbitrary_model_is_right_though_they_differ():
    edges, forests = random_edges(np.random.default_rng(0), 32, 70, bipartite=True), set()
    for seed in range(20):
        rng, driver = np.random.default_rng(0), Driver(Model.ARBITRARY_CRCW, 32, edges, seed)
        churn(driver, rng, 8, inserting=0.2, bipartite=True)
        forests.add(frozenset(driver.forest()))
    assert len(forests) > 10


@both_models
def test_an_odd_cycle_comes_and_goes_at_every_level(model):
    rng = np.random.default_rng(0)
    driver = Driver(model, 64, [(v, v + 1) for v in range(62)])  # and 63 is isolated
    for far in 2, 8, 62:
        edge, _ = driver.insert(0, far)
        assert not driver.call("is_bipartite")
        driver.checked_delete(far - 1)
        assert driver.call("is_bipartite")
        driver.checked_insert(far - 1, far)
        assert not driver.call("is_bipartite")
        driver.checked_delete(edge)
        driver.check(rng)


@both_models
def test_the_lowest_replacement_need_not_serve_higher_up(model):
    """1-2 replaces 0-1 below. The root's forest has 2 on the side of 1, and needs 0-2 instead."""
    driver = Driver(model, 16, [(0, 1), (1, 15), (2, 15), (0, 2), (1, 2)])
    assert driver.forest() == {0, 1, 2}
    assert driver.delete(0) == 3
    check_levels(driver.structure)


@both_models
def test_a_hub_and_many_small_trees(model):
    rng = np.random.default_rng(0)
    edges = [(0, v) for v in range(1, 64)] + [(v, v + 1) for v in range(64, 256, 2)]
    churn(Driver(model, 256, edges), rng, 25)


def test_vertices_are_activated_and_deactivated():
    driver = Driver(Model.COMMON_CRCW, 3, active=0)
    assert driver.call("component_count") == 0
    assert [driver.call("activate") for _ in range(4)] == [0, 1, 2, NONE]
    edge, _ = driver.insert(0, 2)
    assert [driver.call("deactivate", v) for v in (0, 1, 1)] == [0, 1, 0]
    assert driver.call("component_count") == 1
    driver.delete(edge)
    assert driver.call("deactivate", 0)
    assert [driver.call("activate") for _ in range(3)] == [0, 1, NONE]
    assert driver.call("component_count") == 3


def test_one_vertex():
    Driver(Model.COMMON_CRCW, 1).check(np.random.default_rng(0))


@pytest.mark.parametrize(
    ("model", "settings", "complaint"),
    [
        (Model.CREW, {}, "concurrent writes"),
        (Model.COMMON_CRCW, {"epsilon": 0}, "epsilon"),
        (Model.COMMON_CRCW, {"epsilon": 0.6}, "epsilon"),
        (Model.COMMON_CRCW, {"active": 5}, "active"),
    ],
)
def test_bad_settings_are_refused(model, settings, complaint):
    with pytest.raises(ValueError, match=complaint):
        SpanningForest(Machine(model), 4, **settings)


def test_memory_is_used_again():
    edges = random_edges(np.random.default_rng(0), 16, 24)
    driver, sizes = Driver(Model.COMMON_CRCW, 16), []
    for _ in range(3):
        for edge in [driver.insert(*edge)[0] for edge in edges][::-1]:
            driver.delete(edge)
        sizes.append(driver.structure.memory_bytes())
    assert sizes[-1] == sizes[0]


def worst_cost(model, vertices, edges):
    """A forest edge is in the forest of every level, so each of them looks for a replacement."""
    rng = np.random.default_rng(0)
    driver = Driver(model, vertices, random_edges(rng, vertices, edges))
    for _ in range(15):
        ends = driver.edges[edge := rng.choice(sorted(driver.forest()))]
        driver.delete(edge)
        driver.insert(*ends)
    return np.max([(cost.depth, cost.work) for cost in driver.costs], axis=0)


@both_models
def test_theorems_3_1_and_4_1(model):
    """At 16 times the size, depth has not grown as log n would (by 5/3), nor work past n^(3/4).

    Depth varies with how many nodes an update must mend. A sparse graph of 64 vertices has too few
    nodes to reach the ceiling, so that is taken over both densities.
    """
    small, large = (
        np.array([worst_cost(model, n, density * n) for density in (2, 16)]) for n in (64, 1024)
    )
    assert large[:, 0].max() <= 1.1 * small[:, 0].max()
    assert (large[:, 1] <= 16**0.75 * small[:, 1]).all()


def test_questions_cost_the_same_at_every_size():
    depths = set()
    for vertices in 8, 512:
        driver = Driver(Model.COMMON_CRCW, vertices, [(v, v + 1) for v in range(vertices - 1)])
        assert driver.call("connected", 0, vertices - 1)
        assert driver.call("component_count") == driver.call("is_bipartite") == 1
        depths.add(tuple(cost.depth for cost in driver.costs))
    assert len(depths) == 1
