import random

import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.pram.kopelowitz.topology import TopologyForest
from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.records import NONE

PARENTS = {
    "path": lambda node: node - 1,
    "binary": lambda node: (node - 1) // 2,
    "caterpillar": lambda node: node - 2 + node % 2,
}


class Pool:
    """A pool, loaded with rows of (a, b, edge, weight, arrival), and called with ints."""

    def __init__(self, nodes, rows=()):
        self.machine = Machine(Model.EREW)
        self.forest = TopologyForest(self.machine, "paths")
        self.forest.extend(nodes)
        self.forest.load(*np.array(rows, np.int64).reshape(-1, 5).T)
        self.worst = 0

    def __call__(self, operation, *arguments):
        with self.machine.run() as cost:
            answer = getattr(self.forest, operation)(*map(self.machine.given, arguments))
            answer = answer if answer is None else int(answer)
        assert cost.processors == 1
        self.worst = max(self.worst, cost.depth)
        return answer


def tree(shape, nodes):
    return [(node, PARENTS[shape](node), node, node * 7919 % 101, 0) for node in range(1, nodes)]


@pytest.mark.parametrize("seed", range(15))
def test_histories_agree_with_a_search(seed):
    rng = random.Random(seed)
    nodes = rng.choice([2, 5, 12, 40, 120])
    graph, keys = nx.empty_graph(nodes), []

    def random_link():
        a, b = rng.sample(range(nodes), 2)
        if max(graph.degree[a], graph.degree[b]) == 3 or nx.has_path(graph, a, b):
            return []
        keys.append((rng.randrange(-9, 9), rng.randrange(3)))
        graph.add_edge(a, b, edge=len(keys) - 1)
        return [(a, b, len(keys) - 1, *keys[-1])]

    pool = Pool(nodes, [row for _ in range(seed % 3 * 2 * nodes) for row in random_link()])
    for _ in range(250):
        if graph.edges and rng.random() < 0.2:
            a, b = rng.sample(rng.choice(list(graph.edges)), 2)
            graph.remove_edge(a, b)
            pool("cut", a, b)
        for row in random_link():
            pool("link", *row)
        a, b = rng.choices(range(nodes), k=2)
        connected = nx.has_path(graph, a, b)
        assert pool("connected", a, b) == connected
        path = nx.shortest_path(graph, a, b) if connected else []
        edges = [graph.edges[pair]["edge"] for pair in nx.utils.pairwise(path)]
        most = max((keys[edge] for edge in edges), default=None)
        assert pool("heaviest", a, b) in ([e for e in edges if keys[e] == most] or [NONE])


def worst_depth(shape, nodes, loaded):
    rows, rng = tree(shape, nodes), random.Random(nodes)
    pool = Pool(nodes, rows if loaded else ())
    for row in () if loaded else rows:
        pool("link", *row)
    for row in rng.choices(rows, k=50):
        pool("cut", *row[:2])
        pool("link", *row)
        pool("heaviest", row[0], rng.randrange(nodes))
    return pool.worst


@pytest.mark.parametrize("shape", PARENTS)
@pytest.mark.parametrize("loaded", [False, True])
def test_the_worst_operation_is_logarithmic(shape, loaded):
    for levels in (5, 14 if loaded else 9):
        assert worst_depth(shape, 2**levels, loaded) <= 160 * levels


def test_other_trees_cost_nothing():
    pool = Pool(2**14, [(0, 1, 0, 0, 0), *tree("path", 2**14)[2:]])
    pool("cut", 0, 1)
    pool("link", 0, 1, 7, 0, 0)
    assert (pool("heaviest", 1, 0), pool("heaviest", 1, 9), pool("connected", 9, 0)) == (7, NONE, 0)
    assert pool.worst < 100


def test_memory_is_reused():
    rows, pool, sizes = tree("caterpillar", 64), Pool(64), []
    for _ in range(4):
        for row in rows:
            pool("link", *row)
        for row in rows:
            pool("cut", *row[:2])
        sizes.append(pool.forest.memory_bytes())
    assert sizes[-1] <= 1.1 * sizes[0]


def test_misuse_is_refused():
    star = [(0, node, node, 0, 0) for node in range(1, 5)]
    with pytest.raises(ValueError, match="more than three"):
        Pool(5, star)
    with pytest.raises(ValueError, match="not a forest"):
        Pool(3, [(node, (node + 1) % 3, node, 0, 0) for node in range(3)])
    with pytest.raises(ValueError, match="three edges already"):
        Pool(5, star[:3])("link", *star[3])
    with pytest.raises(ValueError, match="no edge"):
        Pool(5, star[:3])("cut", 1, 2)
