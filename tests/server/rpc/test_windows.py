"""What the protos say of counted and timed windows."""

import math
import sys

import pytest

import spanforest
from spanforest.v1 import graphs_pb2 as graphs
from tests.server.rpc.wire import columns, filled, pair


def insert_at(wire, *times):
    return wire.insert([1] * len(times), [2] * len(times), time=times)


def times_held(wire):
    return [row[-1] for row in wire.rows()]


@pytest.mark.parametrize(
    ("method", "fields", "kind"),
    [
        ("InsertEdges", {}, graphs.GRAPH_KIND_WINDOW),
        ("InsertEdge", pair(1, 2), graphs.GRAPH_KIND_COUNTED_WINDOW),
        ("InsertEdge", {**pair(1, 2), "time": 0}, graphs.GRAPH_KIND_TIMED_WINDOW),
        ("ExpireEdges", {"count": 0}, graphs.GRAPH_KIND_COUNTED_WINDOW),
        ("ExpireEdges", {"before": 0}, graphs.GRAPH_KIND_TIMED_WINDOW),
    ],
)
def test_the_first_insert_or_expiry_decides_an_unbounded_window(wire, method, fields, kind):
    wire.window()
    assert getattr(wire, method)(**fields).change.revision == 1
    assert wire.GetGraph().info.kind == kind


def test_each_insert_is_a_new_edge(wire):
    wire.window()
    wire.insert([1], [2])
    wire.ApplyEdges(edges=columns([1], [2], key=[0]), delete=[False])
    assert wire.rows() == [(1, 2, 1, 0)] * 2
    assert wire.HasCycle().has_cycle


def test_a_batch_longer_than_the_window_expires_its_own_rows(wire):
    wire.window(max_edges=2)
    wire.insert("a", "b")
    assert filled(wire.insert("xbc", "ycd")) == {
        "revision": 2,
        "inserted": 3,
        "expired": 2,
        "vertices_added": 2,
        "vertices_removed": 1,
        "components": 1,
    }
    assert wire.rows() == [("b", "c", 1, 0), ("c", "d", 1, 0)]
    assert not wire.Connected(**pair("x", "x")).connected


def test_a_count_beyond_the_window_empties_it_and_spares_later_edges(wire):
    wire.window(max_edges=5)
    wire.insert([1, 2, 3], [2, 3, 4])
    assert wire.ExpireEdges(count=1).change.expired == 1
    assert wire.rows() == [(2, 3, 1, 0), (3, 4, 1, 0)]
    change = wire.ExpireEdges(count=2**63 - 1).change
    assert filled(change) == {"revision": 3, "expired": 2, "vertices_removed": 3}
    wire.insert([5], [6])
    assert wire.rows() == [(5, 6, 1, 0)]


@pytest.mark.parametrize("start", [-10.0, 0.0, 1.7e9])
def test_an_edge_of_exactly_max_age_is_outside(wire, start):
    wire.window(max_age=10)
    just_after = math.nextafter(start, math.inf)
    insert_at(wire, start, just_after)
    assert insert_at(wire, start + 10).expired == 1
    assert insert_at(wire, start, just_after).dropped == 1
    assert times_held(wire) == [just_after, start + 10, just_after]


def test_a_row_is_late_only_if_an_earlier_row_made_it_so(wire):
    wire.window(max_age=10)
    change = insert_at(wire, 5, 100, 5, 95)
    assert (change.inserted, change.expired, change.dropped) == (3, 1, 1)
    assert times_held(wire) == [100, 95]


def test_a_late_edge_creates_no_vertex(wire):
    wire.window(max_age=10)
    insert_at(wire, 100)
    change = wire.InsertEdge(**pair(8, 9), time=0).change
    assert filled(change) == {"revision": 2, "dropped": 1, "components": 1}


@pytest.mark.parametrize("max_age", [5e-324, sys.float_info.max])
def test_the_latest_edge_is_inside_at_extreme_times_and_ages(wire, max_age):
    wire.window(max_age=max_age)
    for time in (-sys.float_info.max, sys.float_info.max):
        insert_at(wire, time)
        assert times_held(wire) == [time]


def test_before_spares_its_own_time_and_never_moves_back(wire):
    wire.window()
    insert_at(wire, 6, 4, 5)
    assert wire.ExpireEdges(before=5).change.expired == 1
    assert wire.ExpireEdges(before=0).change.expired == 0
    assert insert_at(wire, math.nextafter(5, 0), 5).dropped == 1
    assert times_held(wire) == [6, 5, 5]


def test_max_jump_is_measured_from_the_latest_time_row_by_row(wire):
    wire.window(max_jump=10)
    insert_at(wire, 1000, 1010, 3, 1020)
    edges = columns([1, 1], [2, 2], time=[1030, math.nextafter(1040, math.inf)])
    assert wire.refused("InsertEdges", edges=edges)[:2] == ("TIME_JUMP", {"graph": "g", "row": "1"})
    assert times_held(wire) == [1000, 1010, 3, 1020]


def test_expiry_lets_a_window_with_max_jump_past_a_real_gap(client):
    graph = client.create_graph("quiet", window=spanforest.Window(max_age=600, max_jump=3600))
    graph.insert(1, 2, time=0)
    with pytest.raises(spanforest.InvalidArgument, match="expire the edges before it"):
        graph.insert(2, 3, time=10_000)
    graph.expire(before=9_400)
    assert graph.insert(2, 3, time=10_000).inserted == 1
