from collections import defaultdict
from math import log2, sqrt

import numpy as np
import pytest

from spanforest_server.engines.pram.primitives.records import INFINITY, NONE
from tests.server.engines.pram.kopelowitz.driver import Driver, random_edges


def check_chunks(level):
    """Invariant 1, and each row of CAdj and Memb against the edges themselves."""
    tours, lsds = level.tours, level.tours.lsds
    place, parent = tours.copies.place.download(), lsds.place.download()
    ids, rows, memb = lsds.id.download(), lsds.row.download(), lsds.memb.download()
    cadj = np.column_stack([lsds.weight.download(), lsds.arrival.download()])
    keys = np.column_stack([level.adjacency.weight.download(), level.adjacency.arrival.download()])

    def ancestry(place, node):
        return [node] + (ancestry(place, place[node] // 3 * 2 + 1) if place[node] >= 0 else [])

    ends = np.flatnonzero(place[::6] >= 0).tolist()
    chunk = {end: -2 - place[ancestry(place, 6 * end)[-1]] for end in ends}
    below, tour = defaultdict(set), {}
    for end in ends:
        path = ancestry(parent, chunk[end])
        for node in path:
            below[node].add(end)
            tour[node] = path[-1]
    for node, held in below.items():
        if node % 2 == 0:
            assert len(held) <= tours.most_edges
            if tour[node] == node:
                assert ids[node] == NONE
                continue
            assert len(held) >= tours.least_edges
        lightest = {chunk[end]: [INFINITY, INFINITY] for end in below[tour[node]]}
        for end in held:
            if (far := chunk[end ^ 1]) != chunk[end]:
                lightest[far] = min(lightest[far], keys[end >> 1].tolist())
        assert {c: cadj[rows[node] + ids[c]].tolist() for c in lightest} == lightest
        members = np.flatnonzero(memb[rows[node] : rows[node] + lsds.ids])
        assert set(members) == {ids[chunk[end]] for end in held}


def churn(driver, rng, updates, inserting=0.5, weights=10**9):
    for _ in range(updates):
        if rng.random() < inserting or not driver.edges:
            driver.checked_insert(*random_edges(rng, driver.vertices, 1, weights)[0])
        else:
            driver.checked_delete(
                rng.choice(sorted(driver.forest() if rng.integers(3) else driver.edges))
            )
        driver.check_path(*rng.integers(driver.vertices, size=2).tolist())
        for level in driver.msf.levels.values():
            check_chunks(level)


@pytest.mark.parametrize("vertices", [2, 3, 8, 13])
def test_a_graph_with_ties_and_parallel_edges_grows_and_empties(vertices):
    rng, driver = np.random.default_rng(vertices), Driver(vertices)
    churn(driver, rng, 40, inserting=0.8, weights=2)
    while driver.edges:
        churn(driver, rng, 1, inserting=0)


@pytest.mark.parametrize(("vertices", "edges"), [(4, 60), (16, 120), (50, 55), (64, 160)])
def test_a_loaded_graph(vertices, edges):
    rng = np.random.default_rng(edges)
    driver = Driver(vertices, random_edges(rng, vertices, edges, weights=20))
    assert driver.forest() == driver.kruskal()
    churn(driver, rng, 20, weights=20)


@pytest.mark.parametrize("chords", [0, 1, 20])
def test_cuts_with_long_lists_on_both_sides(chords):
    rng = np.random.default_rng(chords)
    path = [(v, v + 1, -(10**10)) for v in range(127)]
    driver = Driver(128, path + random_edges(rng, 128, chords))
    for edge in 64, 30, 100, 45:
        driver.checked_delete(edge)
        check_chunks(driver.msf.levels[7])
    churn(driver, rng, 8, inserting=0.7)


def test_a_vertex_of_high_degree():
    rng = np.random.default_rng(0)
    driver = Driver(64, [(0, v, -(10**10)) for v in range(1, 64)] + random_edges(rng, 64, 20))
    churn(driver, rng, 15, inserting=0.2)


def test_one_vertex():
    Driver(1).check_path(0, 0)


def test_memory_is_used_again():
    rng = np.random.default_rng(0)
    edges = random_edges(rng, 8, 16)
    driver, sizes = Driver(8), []
    for _ in range(3):
        for edge in [driver.insert(*edge)[0] for edge in edges][::-1]:
            driver.delete(edge)
        sizes.append(driver.msf.memory_bytes())
    assert sizes[-1] <= 1.05 * sizes[0]


def worst_costs(vertices, edges):
    """An edge lighter than all others enters the forest of every level, and then leaves it."""
    rng = np.random.default_rng(0)
    driver = Driver(vertices, random_edges(rng, vertices, edges))
    for u, v, _ in random_edges(rng, vertices, 4):
        driver.delete(driver.insert(u, v, -(10**10))[0])
    assert driver.forest() == driver.kruskal()
    return np.max([(cost.depth, cost.work, cost.processors) for cost in driver.costs], axis=0)


def test_theorem_1_1():
    """Depth, work and processors keep to their bounds at 8 times the size, sparse or dense."""

    def bounds(n):
        return np.array([log2(n), sqrt(n) * log2(n), sqrt(n)])

    constants = worst_costs(64, 1024) / bounds(64)
    for edges in 1024, 8192:
        assert (worst_costs(512, edges) <= 1.25 * constants * bounds(512)).all()
