"""What queries.proto says of each question."""

import math
import sys

import pytest

from spanforest.v1 import edges_pb2
from spanforest.v1 import queries_pb2 as queries
from tests.server.rpc.wire import columns, filled, ids, pair

PLAIN = ["CountComponents", "IsBipartite", "HasCycle", "GetMsfWeight", "GetStats"]
OF_A_PAIR = ["Connected", "GetBottleneck", "GetReplacement"]


@pytest.fixture(params=[{}, {"window": {}}], ids=["dynamic", "window"])
def empty(request, wire):
    wire.CreateGraph(settings=request.param)
    return wire


@pytest.fixture
def net(empty):
    """The triangle abc with the tail cd, and apart from them the edge xy."""
    empty.insert("abccx", "bcady", weight=[1, 2, 2, -4, 0.5])
    return empty


def test_an_empty_graph(empty):
    assert empty.CountComponents().components == 0
    assert empty.IsBipartite().bipartite
    assert not empty.HasCycle().has_cycle
    assert empty.GetMsfWeight().weight == 0
    assert not empty.Connected(**pair(1, 1)).connected
    assert list(empty.ConnectedMany(**columns("ab", "ac")).connected) == [False, False]


def test_each_answer_names_its_revision_and_changes_nothing(net):
    net.InsertEdges()
    before = net.GetGraph(), net.rows(), net.rows("ExportForest")
    replies = [getattr(net, method)() for method in [*PLAIN, "ConnectedMany"]]
    replies += [getattr(net, method)(**pair("a", "b")) for method in OF_A_PAIR]
    assert {reply.revision for reply in replies} == {2}
    assert (net.GetGraph(), net.rows(), net.rows("ExportForest")) == before


def test_answers_about_the_whole_graph(net):
    assert net.CountComponents().components == 2
    assert not net.IsBipartite().bipartite
    assert net.HasCycle().has_cycle
    assert net.GetMsfWeight().weight == -0.5
    stats = net.GetStats()
    assert (stats.vertices, stats.edges, stats.components) == (6, 5, 2)
    assert stats.memory_bytes > 0


@pytest.mark.parametrize("repeats", [1, 1000])  # Long batches take another path, on a thread.
def test_connected(net, repeats):
    u, v, expected = "aaaa?", "dax??", [True, True, False, False, False]
    assert [net.Connected(**pair(*ends)).connected for ends in zip(u, v, strict=True)] == expected
    reply = net.ConnectedMany(**columns(u * repeats, v * repeats))
    assert list(reply.connected) == expected * repeats


def test_bottleneck(net):
    assert net.GetBottleneck(**pair("d", "a")).edge == edges_pb2.Edge(**pair("b", "c"), weight=2)
    assert filled(net.GetBottleneck(**pair("a", "a"))) == {"revision": 1}
    assert filled(net.GetBottleneck(**pair("a", "x"))) == {"revision": 1}


@pytest.mark.parametrize(
    ("ends", "status", "edge"),
    [
        ("ba", "REPLACED", {**pair("c", "a"), "weight": 2}),
        ("cd", "BRIDGE", None),
        ("ac", "NOT_IN_FOREST", None),
        ("ax", "NOT_IN_FOREST", None),
        ("aa", "NOT_IN_FOREST", None),
    ],
)
def test_replacement(net, ends, status, edge):
    assert net.GetReplacement(**pair(*ends)) == queries.GetReplacementResponse(
        revision=1, status=f"REPLACEMENT_STATUS_{status}", edge=edge
    )


@pytest.mark.parametrize("method", ["GetBottleneck", "GetReplacement"])
@pytest.mark.parametrize("ends", ["a?", "?a"])
def test_an_unknown_vertex_is_not_found(net, method, ends):
    refusal = net.refused(method, **pair(*ends))
    assert refusal.reason == "VERTEX_NOT_FOUND"
    assert "'?'" in refusal.message


def test_a_self_loop_is_an_odd_cycle_outside_the_forest(empty):
    empty.insert([0], [0], weight=[-1])
    assert empty.HasCycle().has_cycle
    assert not empty.IsBipartite().bipartite
    assert empty.rows("ExportForest") == []


def test_a_parallel_edge_replaces_with_its_key_and_vertex_zero_is_set(dynamic):
    dynamic.insert([0, 1], [1, 0], key=[0, -(2**63)])
    edge = dynamic.GetReplacement(**pair(0, 1)).edge
    assert edge == edges_pb2.Edge(**pair(1, 0), weight=1, key=-(2**63))
    dynamic.AddVertices(ids=ids([5]))
    assert dynamic.CountComponents().components == 2


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ([1e100, 1, -1e100], 1),
        ([0.1] * 10, 1),
        ([sys.float_info.max] * 2, math.inf),
        ([sys.float_info.max] * 2 + [-sys.float_info.max], sys.float_info.max),
    ],
)
def test_the_forests_weight_is_rounded_once(empty, weights, total):
    empty.insert(range(len(weights)), range(1, len(weights) + 1), weight=weights)
    assert empty.GetMsfWeight().weight == total
