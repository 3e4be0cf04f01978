"""What graphs.proto says of creating, finding, listing and dropping graphs."""

import math

import pytest

from spanforest.v1 import graphs_pb2 as graphs
from tests.server.rpc.wire import SERVICE, ids, pair, vertex

NAMED_CALLS = [
    method.name for method in SERVICE.methods if "graph" in method.input_type.fields_by_name
]


def test_a_new_graph_is_dynamic_native_and_empty(wire):
    reply = wire.CreateGraph()
    assert reply.created
    assert reply.info == graphs.GraphInfo(
        name="g",
        settings={"engine": "native"},
        kind="GRAPH_KIND_DYNAMIC",
        incarnation=reply.info.incarnation,
    )
    assert wire.GetGraph().info == reply.info


@pytest.mark.parametrize(
    ("bounds", "kind"),
    [
        ({}, "GRAPH_KIND_WINDOW"),
        ({"max_edges": 1}, "GRAPH_KIND_COUNTED_WINDOW"),
        ({"max_edges": 200_000_000}, "GRAPH_KIND_COUNTED_WINDOW"),
        ({"max_age": 0.5}, "GRAPH_KIND_TIMED_WINDOW"),
        ({"max_jump": 9}, "GRAPH_KIND_TIMED_WINDOW"),
        ({"max_age": 1, "max_jump": 2}, "GRAPH_KIND_TIMED_WINDOW"),
    ],
)
def test_bounds_give_a_window_its_kind_and_come_back_as_given(wire, bounds, kind):
    info = wire.window(**bounds)
    assert info.settings.HasField("window")
    assert info == graphs.GraphInfo(
        name="g",
        settings={"window": bounds, "engine": "native"},
        kind=kind,
        incarnation=info.incarnation,
    )


@pytest.mark.parametrize(
    "settings",
    [
        *({"window": {"max_edges": edges}} for edges in (0, -1, 200_000_001)),
        *(
            {"window": {bound: seconds}}
            for bound in ("max_age", "max_jump")
            for seconds in (0, -1, math.inf, math.nan)
        ),
        {"window": {"max_edges": 5, "max_age": 1}},
        {"window": {"max_edges": 5, "max_jump": 1}},
        {"engine": "Native"},
        {"capacity": 0},
        {"capacity": 10},
    ],
    ids=str,
)
def test_bad_settings_create_nothing(wire, settings):
    assert wire.refused("CreateGraph", settings=settings).reason == "INVALID_SETTINGS"
    assert not wire.ListGraphs().graphs


@pytest.mark.parametrize("name", ["_", "7", "a.b-c_D", "x" * 128])
def test_good_names(wire, name):
    assert wire.CreateGraph(graph=name).info.name == name


@pytest.mark.parametrize("name", ["", ".a", "-a", "a b", "a/b", "a\n", "a\0", "é", "x" * 129])
@pytest.mark.parametrize("method", ["CreateGraph", "GetGraph", "DropGraph"])
def test_bad_names(wire, method, name):
    assert wire.refused(method, graph=name)[:2] == ("INVALID_NAME", {"graph": name})


@pytest.mark.parametrize("method", [name for name in NAMED_CALLS if name != "CreateGraph"])
def test_every_call_reports_a_missing_graph(dynamic, method):
    ends = pair(1, 2) if method in ("GetBottleneck", "GetReplacement", "GetDisplacement") else {}
    ends |= {"vertex": vertex(1)} if method == "GetComponent" else {}
    refusal = dynamic.refused(method, graph="G", **ends)
    assert refusal[:2] == ("GRAPH_NOT_FOUND", {"graph": "G"})
    assert "'G'" in refusal.message


def test_exist_ok_accepts_only_the_same_settings(dynamic):
    dynamic.insert([1], [2])
    assert dynamic.refused("CreateGraph").reason == "GRAPH_EXISTS"
    reply = dynamic.CreateGraph(settings={"engine": "native"}, exist_ok=True)
    assert (reply.created, reply.info.revision, reply.info.edges) == (False, 1, 1)
    refusal = dynamic.refused("CreateGraph", settings={"window": {}}, exist_ok=True)
    assert refusal.reason == "GRAPH_EXISTS"


def test_deciding_a_windows_kind_leaves_its_settings_alone(wire):
    assert wire.CreateGraph(settings={"window": {}}, exist_ok=True).created
    wire.insert([1], [2], time=[0])
    assert not wire.CreateGraph(settings={"window": {}}, exist_ok=True).created


@pytest.mark.parametrize(("name", "id_type"), [(7, "ID_TYPE_INTEGER"), ("7", "ID_TYPE_TEXT")])
def test_the_first_write_that_names_a_vertex_fixes_the_id_type_for_good(dynamic, name, id_type):
    dynamic.InsertEdges()
    assert dynamic.GetGraph().info.id_type == graphs.ID_TYPE_UNSPECIFIED
    dynamic.AddVertices(ids=ids([name]))
    dynamic.RemoveVertices(ids=ids([name]))
    assert dynamic.GetGraph().info.id_type == graphs.IdType.Value(id_type)


def test_a_dropped_graph_leaves_nothing_to_its_successor(dynamic):
    dynamic.InsertEdge(**pair(1, 2), options={"request_id": "r"})
    assert dynamic.DropGraph().dropped
    assert not dynamic.DropGraph(missing_ok=True).dropped
    assert dynamic.CreateGraph().info.revision == 0
    dynamic.InsertEdge(**pair("a", "b"), options={"request_id": "r"})
    assert dynamic.rows() == [("a", "b", 1, 0)]


def names(page):
    return [info.name for info in page.graphs]


def test_pages_follow_byte_order_and_outlast_a_drop(wire):
    for name in ("a", "_", "B", "9", "10", "a-"):
        wire.CreateGraph(graph=name)
    first = wire.ListGraphs(page_size=3)
    assert names(first) == ["10", "9", "B"]
    wire.DropGraph(graph="B")
    last = wire.ListGraphs(page_size=3, page_token=first.next_page_token)
    assert (names(last), last.next_page_token) == (["_", "a", "a-"], "")
    assert wire.refused("ListGraphs", page_size=-1)[:2] == ("INVALID_REQUEST", {})


def test_a_page_holds_at_most_a_thousand(wire):
    for number in range(1001):
        wire.CreateGraph(graph=f"{number:04}")
    for page_size in (0, 1001):
        page = wire.ListGraphs(page_size=page_size)
        assert len(page.graphs) == 1000
        assert names(wire.ListGraphs(page_token=page.next_page_token)) == ["1000"]
