"""The bounds on a timed sketch's edges, against the times themselves."""

import numpy as np
import pytest

from spanforest import Sketch, Window
from spanforest_server.graphs.tally import Tally


def doubt(tally):
    least, most = tally.bounds()
    return most - least


@pytest.mark.parametrize("delay", [0, 300, 30_000])
@pytest.mark.parametrize("tick", [1, 2])
def test_the_bounds_hold_in_constant_memory(delay, tick):
    rng, tally, live = np.random.default_rng(delay), Tally(), np.empty(0)
    now, doubts = 0, []
    for size in rng.choice([0, 1, 50, 3000], 150):
        times = (now + np.arange(size) - rng.integers(delay + 1, size=size)) // tick * float(tick)
        now += size
        floor = now - 20_000
        live = np.concatenate([live, times])
        tally, live = tally.slid(times[times >= floor], floor), live[live >= floor]
        least, most = tally.bounds()
        assert least <= len(live) <= most
        assert len(tally.count) <= 4096
        doubts.append(most - least)
    assert 0 < max(doubts) < (0.004 if delay == 0 else 0.02) * 20_000  # late edges widen a bucket


def test_it_is_exact_up_to_4096_distinct_times_however_many_edges_share_them():
    tally = Tally().slid(np.repeat(np.arange(4096.0), 5), -np.inf)
    for floor in range(0, 4097, 64):
        assert tally.slid(np.empty(0), floor - 0.5).bounds() == (5 * (4096 - floor),) * 2


def test_it_is_exact_where_the_start_falls_between_buckets():
    tally = Tally().slid(np.arange(50_000.0), -np.inf)
    for floor in tally.first[::37]:
        assert tally.slid(np.empty(0), floor).bounds() == (50_000 - floor,) * 2


def test_edges_that_have_left_do_not_widen_later_buckets():
    tally = Tally().slid(np.arange(5000.0), -np.inf)
    start, end = tally.first[-2], tally.last[-2]
    tally = tally.slid(np.full(1_000_000, start), start)  # late, and all in one bucket
    tally = tally.slid(np.arange(5000.0, 10_000), end)
    assert max(doubt(tally.slid(np.empty(0), floor)) for floor in range(5000, 10_000, 97)) < 20


def test_a_timed_sketch_counts_an_edge_as_expired_once_it_has_surely_left(client):
    graph = client.create_graph("g", window=Window(max_age=10_000, sketch=Sketch()))
    ticks, expired, doubts = np.arange(30_000), 0, []
    for rows in np.split(ticks, range(777, len(ticks), 777)):
        change = graph.insert_many(rows, rows + 1, time=rows)
        expired += change.expired
        stats, sent = graph.stats(), rows[-1] + 1
        live = min(sent, 10_000)
        assert stats.edges_at_least <= live <= stats.edges == sent - expired == graph.info().edges
        assert (stats.vertices, change.dropped) == (live + 1, 0)
        doubts.append(stats.edges - stats.edges_at_least)
    assert 0 < max(doubts) < 40
    assert graph.insert_many([1, 2], [2, 3], time=[19_999, 20_000]).dropped == 1
    assert expired + graph.expire(before=30_000).expired == 30_001
    assert (graph.stats().edges_at_least, graph.stats().edges) == (0, 0)
