import random

import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.pram.anderson.console import Console
from spanforest_server.engines.pram.anderson.contraction import Contraction
from spanforest_server.engines.pram.machine import maximum
from spanforest_server.engines.pram.primitives.packing import Items
from spanforest_server.engines.pram.primitives.records import NONE
from tests.server.engines.pram.anderson.driver import columns


class Wired:
    """A contraction in which an edge's number is its weight."""

    def __init__(self, nodes, seed):
        self.console = Console(seed)
        self.tree = Contraction(self.console.machine, self.console.coins, maximum)
        self.tree.base.extend(nodes)

    def rewire(self, links, nodes):
        """`links` gives each used port its mate and its edge."""
        ports = [[links.get(3 * x + k, (NONE, NONE)) for k in range(3)] for x in nodes]
        rows = [(x, *np.transpose(own).flat) for x, own in zip(nodes, ports, strict=True)]
        with self.console.run("test", *columns(rows)) as (me, node, *fields):
            self.tree.rewire(Items(me, node), fields[:3], fields[3:])

    def levels(self):
        """For each level, its nodes' links, with no trace of where the records are."""
        tree = self.tree
        arrays = tree.base, tree.node, tree.above, tree.ports.mate, tree.ports.heaviest
        records, node, above, mate, heaviest = (array.download().tolist() for array in arrays)

        def links(record):
            used = [port for port in range(3 * record, 3 * record + 3) if mate[port] != NONE]
            return [(p % 3, node[mate[p] // 3], mate[p] % 3, heaviest[p]) for p in used]

        levels = []
        while records := [record for record in records if record != NONE]:
            levels.append({node[record]: links(record) for record in records})
            records = [above[record] for record in records]
        return levels

    def records(self):
        with self.console.run("test"):
            return int(self.tree.records.in_use())


@pytest.mark.parametrize("seed", range(6))
def test_propagation_gives_the_tree_that_a_fresh_build_would_and_leaks_no_record(seed):
    rng, n = random.Random(seed), [5, 30, 120][seed % 3]
    wired, links = Wired(n, seed), {}
    for _ in range(10):
        touched = set()
        for port in rng.sample(sorted(links), min(len(links), rng.choice([0, 1, 3, n // 2]))):
            if port in links:
                mate, _ = links.pop(port)
                del links[mate]
                touched |= {port // 3, mate // 3}
        sets = nx.utils.UnionFind()
        for port, (mate, _) in links.items():
            sets.union(port // 3, mate // 3)
        for _ in range(rng.choice([1, 3, 4 * n])):
            a, b = rng.choices(range(3 * n), k=2)
            if a not in links and b not in links and sets[a // 3] != sets[b // 3]:
                edge = rng.randrange(1000)
                links[a], links[b] = (b, edge), (a, edge)
                sets.union(a // 3, b // 3)
                touched |= {a // 3, b // 3}

        wired.rewire(links, sorted(touched) or [0])
        fresh = Wired(n, seed)
        fresh.rewire(links, range(n))
        assert wired.levels() == fresh.levels()
        assert wired.records() == sum(map(len, wired.levels()))


def test_a_path_has_logarithmic_height_and_linear_size():
    n, links = 2048, {}
    for x in range(1, n):
        links[3 * x], links[3 * x - 2] = (3 * x - 2, x), (3 * x, x)
    wired = Wired(n, 0)
    wired.rewire(links, range(n))
    assert len(wired.levels()) <= 2 * n.bit_length()
    assert wired.records() <= 3.2 * n
