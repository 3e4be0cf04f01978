"""What writes.proto says of dynamic graphs, and of the conditions on a write."""

import math

import pytest

from tests.server.rpc.wire import columns, filled, ids, pair

# The settings, RPC and fields of a write that changes a graph holding the edge (1, 2).
WRITES = [
    ({}, "InsertEdge", pair(2, 3)),
    ({}, "DeleteEdge", pair(1, 2)),
    ({}, "InsertEdges", {"edges": columns([2], [3])}),
    ({}, "DeleteEdges", {"edges": columns([1], [2])}),
    ({}, "ApplyEdges", {"edges": columns([1, 3], [2, 4]), "delete": [True, False]}),
    ({}, "AddVertices", {"ids": ids([3])}),
    ({}, "RemoveVertices", {"ids": ids([1])}),
    ({"window": {}}, "ExpireEdges", {"count": 1}),
]
for_each_write = pytest.mark.parametrize(
    ("settings", "method", "fields"), WRITES, ids=[method for _, method, _ in WRITES]
)


def test_an_unset_weight_is_one_and_a_zero_weight_is_zero(dynamic):
    dynamic.InsertEdge(**pair(0, 1))
    dynamic.InsertEdge(**pair(1, 2), weight=0)
    dynamic.insert([2], [3])
    dynamic.insert([3], [4], weight=[0], key=[-5])
    assert dynamic.rows() == [(0, 1, 1, 0), (1, 2, 0, 0), (2, 3, 1, 0), (3, 4, 0, -5)]


def test_only_a_changed_weight_makes_an_edge_the_newest(dynamic):
    change = dynamic.insert("ab", "bc")
    assert filled(change) == {"revision": 1, "inserted": 2, "vertices_added": 3, "components": 1}
    assert filled(dynamic.InsertEdge(**pair("b", "a")).change) == {"revision": 2, "components": 1}
    assert dynamic.rows() == [("a", "b", 1, 0), ("b", "c", 1, 0)]
    change = dynamic.InsertEdge(**pair("b", "a"), weight=2).change
    assert filled(change) == {"revision": 3, "updated": 1, "components": 1}
    assert dynamic.rows() == [("b", "c", 1, 0), ("a", "b", 2, 0)]


def test_a_delete_names_a_key_and_either_order_of_ends_which_stay(dynamic):
    dynamic.InsertEdge(**pair(1, 2), key=7)
    assert dynamic.refused("DeleteEdge", **pair(1, 2)).reason == "EDGE_NOT_FOUND"
    change = dynamic.DeleteEdge(**pair(2, 1), key=7).change
    assert filled(change) == {"revision": 2, "deleted": 1, "components": 2}


def test_missing_ok_counts_rows_and_creates_no_vertex(dynamic):
    dynamic.insert([1], [2])
    change = dynamic.DeleteEdge(**pair(8, 9), missing_ok=True).change
    assert filled(change) == {"revision": 2, "missing": 1, "components": 1}
    change = dynamic.DeleteEdges(edges=columns([1, 2, 8], [2, 1, 9]), missing_ok=True).change
    assert filled(change) == {"revision": 3, "deleted": 1, "missing": 2, "components": 2}


def test_the_weight_of_a_delete_is_ignored(dynamic):
    dynamic.insert([1, 2], [2, 3])
    dynamic.DeleteEdges(edges=columns([1], [2], weight=[math.inf]))
    dynamic.ApplyEdges(edges=columns([2, 3], [3, 4], weight=[math.nan, 5]), delete=[True, False])
    assert dynamic.rows() == [(3, 4, 5, 0)]


def test_rows_apply_in_order(dynamic):
    edges = columns("abbb", "baaa", weight=[1, 0, 3, 4])
    change = dynamic.ApplyEdges(edges=edges, delete=[False, True, False, False]).change
    assert (change.inserted, change.deleted, change.updated, change.vertices_added) == (2, 1, 1, 2)
    assert dynamic.rows() == [("b", "a", 4, 0)]


def test_vertices_are_added_once_and_removed_with_their_edges(dynamic):
    dynamic.insert([1, 1, 1, 2], [1, 2, 3, 3])
    change = dynamic.AddVertices(ids=ids([1, 4, 4])).change
    assert filled(change) == {"revision": 2, "vertices_added": 1, "components": 2}
    change = dynamic.RemoveVertices(ids=ids([1, 1, 9, 4]), missing_ok=True).change
    assert (change.deleted, change.missing, change.vertices_removed) == (3, 2, 2)
    assert dynamic.rows() == [(2, 3, 1, 0)]


@pytest.mark.parametrize(
    "method", ["InsertEdges", "DeleteEdges", "ApplyEdges", "AddVertices", "RemoveVertices"]
)
def test_an_empty_write_takes_a_revision(dynamic, method):
    dynamic.insert("a", "b")
    assert filled(getattr(dynamic, method)().change) == {"revision": 2, "components": 1}


@for_each_write
def test_if_revision(wire, settings, method, fields):
    wire.CreateGraph(settings=settings)
    wire.insert([1], [2])
    for stale in (0, 2, -1):
        refusal = wire.refused(method, **fields, options={"if_revision": stale})
        assert refusal.reason == "REVISION_MISMATCH"
    assert getattr(wire, method)(**fields, options={"if_revision": 1}).change.revision == 2


@for_each_write
def test_a_retry_gets_the_first_reply_whatever_if_revision_says(wire, settings, method, fields):
    wire.CreateGraph(settings=settings)
    wire.insert([1], [2])
    first = getattr(wire, method)(**fields, options={"request_id": "r"})
    wire.insert([8], [9])
    assert getattr(wire, method)(**fields, options={"request_id": "r", "if_revision": 0}) == first
    assert wire.GetGraph().info.revision == 3


@pytest.mark.parametrize(
    "other",
    [
        columns(["a", "bc"], "xy"),
        columns(["ab", "c"], "xz"),
        columns(["ab", "c"], "xy", weight=[1, 2]),
        columns(["ab", "c"], "xy", key=[0, 1]),
    ],
)
def test_a_request_id_belongs_to_one_write(dynamic, other):
    options = {"request_id": "r"}
    dynamic.InsertEdges(edges=columns(["ab", "c"], "xy"), options=options)
    refusal = dynamic.refused("InsertEdges", edges=other, options=options)
    assert refusal.reason == "REQUEST_ID_REUSED"


def test_a_failed_write_does_not_use_up_its_request_id(dynamic):
    dynamic.refused("DeleteEdge", **pair(1, 2), options={"request_id": "r"})
    assert dynamic.InsertEdge(**pair(1, 2), options={"request_id": "r"}).change.inserted == 1


def test_a_request_id_is_at_most_128_bytes(dynamic):
    assert dynamic.InsertEdges(options={"request_id": "é" * 64}).change.revision == 1
    refusal = dynamic.refused("InsertEdges", options={"request_id": "é" * 64 + "x"})
    assert refusal.reason == "INVALID_REQUEST"
