import random

import networkx as nx
import pytest

from spanforest_server.engines.pram.anderson.console import Console
from spanforest_server.engines.pram.anderson.expiry import EagerWindow, LazyWindow
from tests.server.engines.pram.anderson.driver import columns, downloaded, insert


def opened(kind, vertices, seed=0):
    console = Console(seed)
    window = kind(console.machine, console.coins)
    window.msf.forest.reserve(vertices)
    return console, window


def expiry_cost(console, window, floor):
    console.take_cost()
    with console.run("test"):
        window.expire(console.given(floor))
    return console.take_cost()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", [LazyWindow, EagerWindow])
def test_only_live_edges_connect(kind, seed):
    rng, n, live = random.Random(seed), 40, []
    console, window = opened(kind, n, seed)
    for floor in range(-5, 5):
        hub = rng.choice([n, 2])
        rows = [(rng.randrange(hub), rng.randrange(n), floor + rng.randrange(4)) for _ in range(15)]
        expiry_cost(console, window, floor)
        insert(console, window, rows)
        live = [row for row in live + rows if row[2] >= floor]

        sets = nx.utils.UnionFind(range(n))
        for u, v, _ in live:
            sets.union(u, v)
        pairs = [rng.choices(range(n), k=2) for _ in range(60)]
        with console.run("test", *columns(pairs)) as (me, u, v):
            output = console.output(me, (window.connected(u, v),))
            if kind is EagerWindow:
                assert int(window.size()) == n - len(list(sets.to_sets()))
        assert downloaded(output) == [(sets[u] == sets[v],) for u, v in pairs]


def test_lazy_expiry_is_constant_and_eager_expiry_follows_what_it_cuts():
    n, work = 1024, {}
    order = random.Random(0).sample(range(1, n), n - 1)
    for kind in (LazyWindow, EagerWindow):
        console, window = opened(kind, n)
        insert(console, window, [(v - 1, v, stamp) for stamp, v in enumerate(order)])
        work[kind] = [expiry_cost(console, window, floor).work for floor in (0, 4, 4 + 512)]
    assert max(work[LazyWindow]) < 8
    nothing, few, many = work[EagerWindow]
    assert nothing < 16
    assert 8 * few < many < 512 / 4 * few / 3
