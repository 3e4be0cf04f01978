import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.pram.anderson.compressed import compressed_path_tree
from spanforest_server.engines.pram.anderson.console import Console
from spanforest_server.engines.pram.anderson.edges import lightest_first
from spanforest_server.engines.pram.anderson.msf import IncrementalMsf
from spanforest_server.engines.pram.anderson.ternary import node_of
from spanforest_server.engines.pram.primitives.packing import Items
from spanforest_server.engines.pram.primitives.records import NONE
from tests.server.engines.pram.anderson.driver import PARENTS, columns, downloaded, insert


def heaviest(forest, u, v):
    """By brute force. None if there is no path."""
    if u in forest and v in forest and nx.has_path(forest, u, v):
        path = nx.utils.pairwise(nx.shortest_path(forest, u, v))
        return max(forest.edges[pair]["weight"] for pair in path)
    return None


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("shape", PARENTS)
def test_the_tree_is_minimal_and_has_every_pairwise_heaviest_edge(shape, seed):
    rng, n, console = random.Random(seed), 200, Console(seed)
    weights = rng.sample(range(n), n)
    rows = [(PARENTS[shape](rng, v), v, weights[v]) for v in range(1, n)]
    rows = rng.sample(rows, n - 1 - 8 * seed)
    forest, msf = nx.Graph(), IncrementalMsf(console.machine, console.coins, lightest_first)
    forest.add_weighted_edges_from(rows)
    msf.forest.reserve(n)
    for start in range(0, len(rows), 70):
        insert(console, msf, rows[start : start + 70])
    weight_of = dict(enumerate(msf.edges.weight.download().view(float))) | {NONE: -1}

    for count in (1, 2, 3, 8, 25):
        marked = rng.sample(range(n), count)
        with console.run("test", np.array(marked + marked[:2])) as (me, vertex):
            me, *links = compressed_path_tree(msf.forest.tree, Items(me, node_of(vertex)))
            output = console.output(me, links)
        tree = nx.MultiGraph((a, b, {"weight": weight_of[e]}) for a, b, e in downloaded(output))
        assert not tree or nx.is_forest(tree)
        assert len(tree) <= 2 * count - 2
        assert all(tree.degree[x] == 3 for x in set(tree) - {3 * v for v in marked})

        tree, pairs = nx.Graph(tree), list(combinations(marked, 2))
        expected = [heaviest(forest, u, v) for u, v in pairs]
        assert [heaviest(tree, 3 * u, 3 * v) for u, v in pairs] == expected
        if pairs:
            with console.run("test", *columns(pairs)) as (me, u, v):
                output = console.output(me, msf.heaviest(u, v))
            assert [weight_of[e] if met else None for met, e in downloaded(output)] == expected
