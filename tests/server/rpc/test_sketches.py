"""What a sketch refuses: clearly, and leaving no trace."""

import math

import numpy as np
import pytest

import spanforest
from spanforest import Sketch, Window
from tests.server.rpc.wire import columns, ids, pair, vertex

KINDS = {
    "counted": lambda sketch: {"window": {"max_edges": 100, "sketch": sketch}},
    "timed": lambda sketch: {"window": {"max_age": 100, "sketch": sketch}},
    "insert_only": lambda sketch: {"insert_only": sketch},
}
KEEP = "a window with no sketch"
NEEDS_EDGES = {
    "GetReplacement": pair(1, 2),
    "ExportEdges": {},
    "ExportEdgeReplacements": {},
    "ExportBridges": {},
    "ExportVertexReplacements": {},
    "ExportVertexReplacement": {"vertex": vertex(1)},
    "ExportVitalEdges": {"k": 1},
    "ExportVitalVertices": {"k": 1},
    "WhatIf": {"add_edges": columns([1], [9])},
    "GetComponent": {"vertex": vertex(1)},
    "ExportMembers": {"vertex": vertex(1)},
    "ExportComponents": {},
    "ExportPath": pair(1, 2),
    "ExportBipartition": {},
    "Watch": {},
}
NEVER_FREE = [
    *((method, fields, KEEP) for method, fields in NEEDS_EDGES.items()),
    ("Watch", {"since": 0}, KEEP),
    ("ExportCertificate", {"k": 2}, "certificate=2"),
    ("IsKConnected", {"k": 3}, "certificate=3"),
    ("ExportSparsifier", {"epsilon": 0.5}, "sparsifier_epsilon=0.5"),
]
FREE_IF_INSERT_ONLY = [
    ("IsBipartite", {}, "bipartite=True"),
    ("HasCycle", {}, "cycles=True"),
    ("GetMsfWeight", {}, "msf_epsilon"),
    ("ExportForest", {}, KEEP),
    ("GetBottleneck", pair(1, 2), KEEP),
    ("GetDisplacement", pair(1, 2), KEEP),
]


def times(kind, rows):
    return {"time": [1.0] * rows} if kind == "timed" else {}


def started(wire, kind, **sketch):
    """Makes the graph "g", and gives a function that checks that it has not changed since."""
    wire.CreateGraph(settings=KINDS[kind](sketch))
    wire.insert([1, 2], [2, 3], **times(kind, 2))
    before = wire.GetGraph()

    def unchanged():
        known = wire.Connected(**pair(9, 9)).connected
        return wire.GetGraph() == before and not known

    return unchanged


@pytest.mark.parametrize("kind", KINDS)
def test_a_question_that_it_was_not_built_for_names_the_way_out(wire, kind):
    unchanged = started(wire, kind)
    for method, fields, way_out in NEVER_FREE + FREE_IF_INSERT_ONLY * (kind != "insert_only"):
        refusal = wire.refused(method, **fields)
        assert (refusal.reason, refusal.metadata) == ("UNANSWERABLE", {"graph": "g"}), method
        assert way_out in refusal.message
    assert unchanged()


@pytest.mark.parametrize("kind", KINDS)
def test_a_question_beyond_its_options_names_the_option(wire, kind):
    started(wire, kind, certificate=2, sparsifier_epsilon=0.5, seed=4)
    for method, fields, option in [
        ("ExportCertificate", {"k": 3}, "certificate=3"),
        ("IsKConnected", {"k": 3, **pair(1, 2)}, "certificate=3"),
        ("ExportSparsifier", {"epsilon": 0.4}, "sparsifier_epsilon=0.4"),
        ("ExportSparsifier", {"epsilon": 1, "seed": 0}, "seed=0"),
        ("ExportSparsifier", {"epsilon": 1, "oversampling": 9}, "sparsifier_oversampling=9"),
    ]:
        refusal = wire.refused(method, **fields)
        assert refusal.reason == "UNANSWERABLE"
        assert option in refusal.message
    (piece,) = wire.ExportSparsifier(epsilon=0.5, seed=4, oversampling=8)
    assert list(piece.edges.weight) == [1, 1]


@pytest.mark.parametrize("kind", KINDS)
def test_a_write_that_it_does_not_take_leaves_no_trace(wire, kind):
    unchanged = started(wire, kind)
    new = columns([9], [1], **times(kind, 1))
    wrongly_timed = columns([9], [1], **({} if kind == "timed" else {"time": [1.0]}))
    for method, fields, reason in [
        ("InsertEdges", {"edges": new, "options": {"report": True}}, "UNANSWERABLE"),
        ("InsertEdges", {"edges": new | {"key": [1]}}, "INVALID_KEY"),
        ("InsertEdges", {"edges": new | {"weight": [math.nan]}}, "INVALID_WEIGHT"),
        ("InsertEdges", {"edges": wrongly_timed}, "INVALID_TIME"),
        ("DeleteEdge", pair(1, 2), "WRONG_GRAPH_KIND"),
        ("ApplyEdges", {"edges": new, "delete": [True]}, "WRONG_GRAPH_KIND"),
        ("AddVertices", {"ids": ids([9])}, "WRONG_GRAPH_KIND"),
        ("RemoveVertices", {"ids": ids([1])}, "WRONG_GRAPH_KIND"),
        ("ExpireEdges", {"before": 5} if kind == "counted" else {"count": 1}, "WRONG_GRAPH_KIND"),
    ]:
        assert wire.refused(method, **fields).reason == reason, method
    assert unchanged()


@pytest.mark.parametrize(
    ("kind", "option"),
    [
        ("counted", "msf_epsilon"),
        ("timed", "msf_epsilon"),
        ("counted", "sparsifier_epsilon"),
        ("insert_only", "sparsifier_epsilon"),
    ],
)
def test_a_negative_weight_is_refused_by_its_row(wire, kind, option):
    unchanged = started(wire, kind, **{option: 0.5})
    edges = columns([9, 9, 9], [1, 2, 3], weight=[0, -0.0, -1e-300], **times(kind, 3))
    refusal = wire.refused("InsertEdges", edges=edges)
    assert (refusal.reason, refusal.metadata["row"]) == ("INVALID_WEIGHT", "2")
    assert option in refusal.message
    assert unchanged()


@pytest.mark.parametrize("kind", ["counted", "insert_only"])
def test_settings_out_of_range_are_refused(wire, kind):
    for option, values in {
        "certificate": [0, -1, 10_001],
        "msf_epsilon": [0, 0.0009, 1.1, math.nan, math.inf],
        "sparsifier_epsilon": [0, -1, 0.009, 1.1, math.nan],
        "sparsifier_oversampling": [0, 1e6 + 1, math.nan, 8],  # the last has no epsilon
    }.items():
        for value in values:
            refusal = wire.refused("CreateGraph", settings=KINDS[kind]({option: value}))
            assert refusal.reason == "INVALID_SETTINGS"
            assert option in refusal.message
    assert not wire.ListGraphs().graphs


@pytest.mark.parametrize(
    "settings",
    [
        {"window": {}, "insert_only": {}},
        {"window": {"max_edges": 2**52 + 1, "sketch": {}}},
        {"insert_only": {}, "engine": "other"},
        {"insert_only": {}, "capacity": 5},
    ],
)
def test_settings_that_do_not_go_together_are_refused(wire, settings):
    assert wire.refused("CreateGraph", settings=settings).reason == "INVALID_SETTINGS"


@pytest.fixture(scope="module")
def cramped(start_server):
    with start_server("--sketch-mib", "1") as (_, address), spanforest.connect(address) as client:
        yield client


@pytest.mark.parametrize(
    ("name", "sketch", "vertices", "rows"),
    [
        ("vertices", Sketch(), 10**9, 30_000),
        ("rungs", Sketch(msf_epsilon=0.001), 2, 1000),
        ("stack", Sketch(certificate=4), 4000, 10_000),
        ("pile", Sketch(certificate=1000), 100, 40_000),
        ("samples", Sketch(sparsifier_epsilon=0.1), 100, 40_000),
    ],
)
def test_a_write_past_the_memory_limit_changes_nothing(cramped, name, sketch, vertices, rows):
    graph, rng = cramped.create_graph(name, window=Window(sketch=sketch)), np.random.default_rng(1)
    edges = *rng.integers(vertices, size=(2, rows)), rng.uniform(1, 100, rows)
    with pytest.raises(spanforest.ResourceExhausted, match="--sketch-mib") as caught:
        graph.insert_many(*edges, time=np.arange(rows))
    assert caught.value.reason == "SKETCH_TOO_LARGE"
    info = graph.info()
    assert (info.revision, info.kind, info.id_type, info.edges) == (0, "window", None, 0)
    assert graph.insert("a", "b").components == 1


def test_expiry_makes_room_in_a_full_sketch(cramped):
    graph = cramped.create_graph("full", window=Window(sketch=Sketch(sparsifier_epsilon=0.1)))
    edges = np.random.default_rng(2).integers(100, size=(2, 10_000))
    graph.insert_many(*edges)
    with pytest.raises(spanforest.ResourceExhausted, match="about 2 MiB, over the limit of 1;"):
        graph.insert_many(*edges)
    graph.expire(count=10_000)
    assert graph.insert_many(*edges).inserted == 10_000
