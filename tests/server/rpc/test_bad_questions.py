"""Each bad question about failures or components gets its reason, and leaves no trace."""

from math import inf, nan

import pytest

from spanforest.v1 import graphs_pb2 as graphs
from tests.server.rpc.wire import columns, ids, pair, rows_of, vertex

ABOUT_A_VERTEX = "GetComponent", "ExportMembers", "ExportVertexReplacement"
ABOUT_A_PAIR = "ExportPath", "GetDisplacement"
NEW = columns(["a", "new"], ["newer", "c"])


def what_if(reason, row, named, **fields):
    return "WhatIf", {"add_edges": NEW, **fields}, reason, row, named


def adding(reason, row, u=("a", "new"), v=("newer", "c"), **rest):
    return what_if(reason, row, "add_edges", add_edges=columns(u, v, **rest))


# The method, the request, the reason, the row, and some words of the message.
CASES = [
    *(
        (method, fields, reason, None, named)
        for method in ABOUT_A_VERTEX
        for fields, reason, named in [
            ({"vertex": vertex("ghost")}, "VERTEX_NOT_FOUND", "'ghost'"),
            ({}, "INVALID_ID", "vertex"),
        ]
    ),
    *(
        (method, pair(*ends), "VERTEX_NOT_FOUND", None, "'ghost'")
        for method in ABOUT_A_PAIR
        for ends in [("a", "ghost"), ("ghost", "a"), ("ghost", "ghost")]
    ),
    *((method, {"u": vertex("a")}, "INVALID_ID", None, "v") for method in ABOUT_A_PAIR),
    *(
        (method, {"vertex": vertex("a"), "max_weight": nan}, "INVALID_WEIGHT", None, "max_weight")
        for method in ABOUT_A_VERTEX[:2]
    ),
    ("ExportComponents", {"max_weight": nan}, "INVALID_WEIGHT", None, "max_weight"),
    ("ExportComponents", {"limit": -1}, "INVALID_REQUEST", None, "limit"),
    ("ExportVitalEdges", {}, "INVALID_REQUEST", None, "k is 0"),
    ("ExportVitalVertices", {"k": -1}, "INVALID_REQUEST", None, "k is -1"),
    what_if("EDGE_NOT_FOUND", 1, "'a' and 'c'", remove_edges=columns("ba", "ac")),
    what_if("EDGE_NOT_FOUND", 0, "'a' and 'ghost'", remove_edges=columns("a", ["ghost"])),
    what_if("EDGE_NOT_FOUND", 0, "'a' and 'newer'", remove_edges=NEW),
    what_if("RAGGED_COLUMNS", 1, "remove_edges", remove_edges=columns("ab", "b")),
    what_if("INVALID_ID", 0, "remove_edges", remove_edges=columns([1], [2])),
    what_if("VERTEX_NOT_FOUND", 1, "'ghost'", remove_vertices=ids(["b", "ghost"])),
    what_if("VERTEX_NOT_FOUND", 0, "'new'", remove_vertices=ids(["new"])),
    what_if("INVALID_ID", 0, "remove_vertices", remove_vertices=ids([1])),
    what_if("INVALID_REQUEST", 1, "'c'", remove_vertices=ids("c")),
    adding("INVALID_WEIGHT", 1, weight=[1, nan]),
    adding("INVALID_WEIGHT", 0, weight=[-inf, 1]),
    adding("INVALID_TIME", 0, time=[1, 2]),
    adding("INVALID_ID", 0, u=[1, 2], v=[3, 4]),
    adding("INVALID_ID", 1, v=["newer", "x" * 1025]),
    adding("RAGGED_COLUMNS", 1, weight=[1]),
]


@pytest.fixture(params=["dynamic", "window"])
def blank(request, wire):
    wire.CreateGraph(settings={"window": {}} if request.param == "window" else {})
    return wire


def test_a_bad_question_is_refused_and_leaves_no_trace(blank):
    blank.insert("ab", "bc")
    before = blank.GetGraph(), blank.rows()
    for method, fields, reason, row, named in CASES:
        refusal = blank.refused(method, **fields)
        where = {"graph": "g"} | ({} if row is None else {"row": str(row)})
        assert refusal[:2] == (reason, where), (method, fields)
        assert named in refusal.message
        assert (blank.GetGraph(), blank.rows()) == before
        assert blank.refused("GetComponent", vertex=vertex("new")).reason == "VERTEX_NOT_FOUND"
    assert blank.InsertEdges(edges=NEW).change.vertices_added == 2


def test_a_key_names_another_edge_or_in_a_window_none(blank):
    blank.insert("a", "b")
    keyed, window = columns("a", "b", key=[1]), blank.GetGraph().info.settings.HasField("window")
    reason = blank.refused("WhatIf", remove_edges=keyed).reason
    assert reason == ("INVALID_KEY" if window else "EDGE_NOT_FOUND")
    if window:
        assert blank.refused("WhatIf", add_edges=keyed).reason == "INVALID_KEY"


def test_what_if_fixes_neither_the_type_of_ids_nor_the_kind_of_window(blank):
    before = blank.GetGraph()
    for u, v, id_type in [("a", "b", graphs.ID_TYPE_TEXT), (1, 2, graphs.ID_TYPE_INTEGER)] * 2:
        (outcome,) = blank.WhatIf(add_edges=columns([u], [v]))
        assert (outcome.id_type, rows_of(outcome.entered)) == (id_type, [(u, v, 1, 0)])
        (found,) = blank.ExportComponents()
        assert (found.id_type, found.components.sizes) == (graphs.ID_TYPE_UNSPECIFIED, [])
        assert blank.GetGraph() == before
    assert blank.insert("b", "a").vertices_added == 2
    assert blank.GetComponent(vertex=vertex("a")).label.text == "b"
