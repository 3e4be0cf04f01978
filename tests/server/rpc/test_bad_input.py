"""Each bad request gets its reason and its row, and leaves no trace."""

from math import inf, nan
from typing import NamedTuple

import pytest

from tests.server.rpc.wire import columns, ids, pair, vertex

# Each graph but "blank" and "undecided" holds the edge (1, 2), or ("1", "2").
GRAPHS = {
    "blank": ({}, None),
    "dynamic": ({}, pair(1, 2)),
    "text": ({}, pair("1", "2")),
    "undecided": ({"window": {}}, None),
    "counted": ({"window": {"max_edges": 2}}, pair(1, 2)),
    "timed": ({"window": {"max_age": 10, "max_jump": 50}}, {**pair(1, 2), "time": 100}),
}
TOO_LONG = "é" * 512 + "x"


class Case(NamedTuple):
    graph: str
    reason: str
    row: int | None
    method: str
    fields: dict


def batch(u=(7, 8), v=(8, 9), **rest):
    """An insert whose vertices are new."""
    return "InsertEdges", {"edges": columns(u, v, **rest)}


def mixed(u, v, delete, **rest):
    return "ApplyEdges", {"edges": columns(u, v, **rest), "delete": delete}


CASES = [
    *(Case("dynamic", "INVALID_WEIGHT", 1, *batch(weight=[1, bad])) for bad in (nan, inf, -inf)),
    Case("blank", "INVALID_WEIGHT", 0, *batch(weight=[nan, nan])),
    Case("undecided", "INVALID_WEIGHT", 1, *batch(weight=[1, nan], time=[1, 2])),
    Case("dynamic", "INVALID_WEIGHT", 1, *mixed([1, 7], [2, 8], [True, False], weight=[nan, nan])),
    Case(
        "dynamic", "INVALID_WEIGHT", 2999, *batch([7] * 3000, [8] * 3000, weight=[1] * 2999 + [nan])
    ),
    Case("dynamic", "INVALID_WEIGHT", None, "InsertEdge", {**pair(7, 8), "weight": nan}),
    Case("dynamic", "RAGGED_COLUMNS", 1, *batch(v=[8])),
    Case("dynamic", "RAGGED_COLUMNS", 0, *batch(v=[])),
    Case("dynamic", "RAGGED_COLUMNS", 0, *batch(u=[])),
    Case("dynamic", "RAGGED_COLUMNS", 1, *batch(weight=[1])),
    Case("dynamic", "RAGGED_COLUMNS", 2, *batch(key=[1, 2, 3])),
    Case("timed", "RAGGED_COLUMNS", 1, *batch(time=[140])),
    Case("dynamic", "RAGGED_COLUMNS", 0, *mixed([7], [8], [])),
    Case("dynamic", "RAGGED_COLUMNS", 1, "ConnectedMany", columns([1, 2], [1])),
    Case("dynamic", "INVALID_ID", 0, *batch("78", "89")),
    Case("text", "INVALID_ID", 0, *batch()),
    Case("blank", "INVALID_ID", 0, *batch(v="89")),
    Case("undecided", "INVALID_ID", 0, *batch(v="89")),
    Case("counted", "INVALID_ID", 0, *batch("78", "89")),
    Case("timed", "INVALID_ID", 0, *batch("78", "89", time=[140, 180])),
    Case("blank", "INVALID_ID", 1, *batch("78", ["8", TOO_LONG])),
    Case("text", "INVALID_ID", 1, "AddVertices", {"ids": ids(["7", TOO_LONG])}),
    Case("text", "INVALID_ID", 0, "RemoveVertices", {"ids": ids([1]), "missing_ok": True}),
    Case("blank", "INVALID_ID", None, "AddVertices", {"ids": {"integers": [7], "texts": ["8"]}}),
    Case("dynamic", "INVALID_ID", 0, "ConnectedMany", columns([1], "2")),
    *(
        Case("dynamic", "INVALID_ID", None, method, ends)
        for method in ("InsertEdge", "DeleteEdge", "Connected", "GetBottleneck", "GetReplacement")
        for ends in ({"u": vertex(1)}, pair(1, "2"))
    ),
    Case("dynamic", "EDGE_NOT_FOUND", None, "DeleteEdge", pair(1, 7)),
    Case("dynamic", "EDGE_NOT_FOUND", 1, "DeleteEdges", {"edges": columns([1, 2], [2, 1])}),
    Case("dynamic", "EDGE_NOT_FOUND", 0, *mixed([7, 7], [8, 8], [True, False])),
    Case("dynamic", "EDGE_NOT_FOUND", 1, *mixed([7, 7], [8, 8], [False, True], key=[0, 1])),
    Case("text", "EDGE_NOT_FOUND", 2, *mixed("778", "887", [False, True, True])),
    Case("blank", "EDGE_NOT_FOUND", 1, *mixed("78", "89", [False, True])),
    Case("dynamic", "VERTEX_NOT_FOUND", 1, "RemoveVertices", {"ids": ids([1, 7])}),
    Case("dynamic", "VERTEX_NOT_FOUND", 2, "RemoveVertices", {"ids": ids([1, 2, 1])}),
    Case("blank", "VERTEX_NOT_FOUND", 0, "RemoveVertices", {"ids": ids("7")}),
    Case("counted", "INVALID_KEY", 1, *batch(key=[0, 3])),
    Case("undecided", "INVALID_KEY", None, "InsertEdge", {**pair(7, 8), "key": -1}),
    Case("dynamic", "INVALID_TIME", 0, *batch(time=[1, 2])),
    Case("counted", "INVALID_TIME", 0, *batch(time=[1, 2])),
    Case("timed", "INVALID_TIME", 0, *batch()),
    *(Case("timed", "INVALID_TIME", 1, *batch(time=[140, bad])) for bad in (nan, inf, -inf)),
    *(Case("undecided", "INVALID_TIME", None, "ExpireEdges", {"before": t}) for t in (nan, inf)),
    Case("timed", "TIME_JUMP", 1, *batch(time=[140, 191])),
    Case("counted", "WRONG_GRAPH_KIND", None, "DeleteEdge", {**pair(1, 2), "missing_ok": True}),
    Case("timed", "WRONG_GRAPH_KIND", 0, "DeleteEdges", {"edges": columns([1], [2])}),
    Case("counted", "WRONG_GRAPH_KIND", 1, *mixed([7, 1], [8, 2], [False, True])),
    Case("undecided", "WRONG_GRAPH_KIND", None, "AddVertices", {"ids": ids([7])}),
    Case("counted", "WRONG_GRAPH_KIND", None, "RemoveVertices", {"ids": ids([1])}),
    Case("dynamic", "WRONG_GRAPH_KIND", None, "ExpireEdges", {"count": 1}),
    Case("dynamic", "WRONG_GRAPH_KIND", None, "ExpireEdges", {"before": 1}),
    Case("counted", "WRONG_GRAPH_KIND", None, "ExpireEdges", {"before": 1}),
    Case("timed", "WRONG_GRAPH_KIND", None, "ExpireEdges", {"count": 1}),
    Case("undecided", "INVALID_REQUEST", None, "ExpireEdges", {}),
    Case("undecided", "INVALID_REQUEST", None, "ExpireEdges", {"count": -1}),
    Case(
        "timed",
        "REVISION_MISMATCH",
        None,
        "ExpireEdges",
        {"before": 200, "options": {"if_revision": 0}},
    ),
]


def state(wire):
    return wire.GetGraph(), wire.rows(), wire.CountComponents()


@pytest.mark.parametrize("case", CASES, ids=lambda c: f"{c.reason}-{c.method}-{c.graph}")
def test_bad_input_is_named_and_leaves_no_trace(wire, case):
    settings, edge = GRAPHS[case.graph]
    wire.CreateGraph(settings=settings)
    if edge:
        wire.InsertEdge(**edge)
    before = state(wire)

    refusal = wire.refused(case.method, **case.fields)
    assert refusal.reason == case.reason
    if case.row is None:
        assert refusal.metadata == {"graph": "g"}
        assert refusal.message.startswith("graph 'g': ")
    else:
        assert refusal.metadata == {"graph": "g", "row": str(case.row)}
        assert refusal.message.startswith(f"graph 'g', row {case.row}: ")
    assert state(wire) == before

    # Ids left behind, or a clock that had moved, would show only in the next write.
    ends = pair("7", "8") if case.graph == "text" else pair(7, 8)
    change = wire.InsertEdge(**ends, time=91 if case.graph == "timed" else None).change
    assert (change.inserted, change.vertices_added, change.expired) == (1, 2, 0)
