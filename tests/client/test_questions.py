"""Failures, components and reports, asked of a real server by both clients."""

import math

import numpy as np
import pytest

import spanforest
from spanforest import Component, Displacement, Edge, Window

AB, BC, AC, CD = Edge("a", "b", 1.0), Edge("b", "c", 2.0), Edge("a", "c", 5.0), Edge("c", "d", 0.0)


def pairs(components):
    return [(component.label, component.size) for component in components]


def test_edge_replacements(net):
    answer = net.edge_replacements()
    assert list(answer) == [(AB, AC, 4.0, 0), (BC, AC, 3.0, 0), (CD, None, math.inf, 1)]
    assert (answer.revision, answer.bridge.tolist()) == (1, [False, False, True])
    assert list(answer.replacements) == [AC, AC]
    assert list(net.most_vital_edges(2)) == [answer[2], answer[0]]
    assert list(net.bridges()) == [CD]


def test_vertex_replacements(net):
    answer = net.vertex_replacements()
    assert [
        (row.vertex, list(row.edges), row.pieces, row.cut_off, row.weight_change) for row in answer
    ] == [("a", [], 1, 0, -1), ("b", [AC], 1, 0, 2), ("c", [], 2, 1, -2), ("d", [], 1, 0, 0)]
    assert answer.articulation_points.tolist() == ["c"]
    assert net.most_vital_vertices(2).vertices.tolist() == ["c", "b"]
    one = net.vertex_replacement("b")
    assert (list(one.edges), one.pieces, one.revision) == ([AC], 1, 1)
    assert type(one.pieces) is int


def test_displacement(net):
    net.add_vertices(["z"])
    assert net.displacement("a", "d") == Displacement(2.0, BC, 2)
    assert net.displacement("a", "z") == Displacement(math.inf, None, 2)
    assert net.displacement("a", "a") == Displacement(-math.inf, None, 2)


def test_what_if(net):
    outcome = net.what_if(remove_edges=[("d", "c")], remove_vertices={"b"}, add_edges=[("d", "e")])
    assert (outcome.msf_weight, outcome.components, outcome.revision) == (6.0, 2, 1)
    assert list(outcome.entered) == [AC, Edge("d", "e", 1.0)]
    assert list(outcome.left) == [AB, BC, CD]
    assert [row.members.tolist() for row in outcome.cut_off] == [["d", "e"]]
    assert net.what_if(remove_edges=[], add_edges=[]).msf_weight == net.what_if().msf_weight == 3


def test_what_if_takes_edges_in_every_form(either):
    graph = either.create_graph("g")
    graph.insert_many([1, 1], [2, 2], [3.0, 4.0], key=[7, 0])
    light = Edge(1, 2, 3.0, 7)
    for rows in ([(1, 2, 7)], [[2, 1, 7]], [light], graph.forest(), np.array([[1, 2, 7]])):
        assert list(graph.what_if(remove_edges=rows).left) == [light]
    rows = iter([(2, 3), (3, 4, 0.5), (4, 5, 2, 9), Edge(5, 6, 7.0, 1)])
    added = [Edge(2, 3, 1.0), Edge(3, 4, 0.5), Edge(4, 5, 2.0, 9), Edge(5, 6, 7.0, 1)]
    assert list(graph.what_if(add_edges=rows).entered) == added


def test_a_timed_windows_edges_can_be_asked_about(client):
    graph = client.create_graph("g", window=Window(max_age=60))
    assert graph.bridges().time.tolist() == []
    graph.insert(1, 2, time=5)
    bridges = graph.bridges()
    assert bridges.time.tolist() == [5]
    assert graph.what_if(remove_edges=bridges).components == 2
    assert graph.what_if(remove_edges=bridges, add_edges=bridges).components == 1


def test_components(net):
    assert net.component("d") == Component("a", 4, None, 1)
    assert net.component("d", max_weight=0) == Component("c", 2, None, 1)
    assert net.members("b", max_weight=1).tolist() == ["a", "b"]
    assert pairs(net.components()) == [("a", 4)]
    assert net.components()[0].members is None
    assert len(net.components(limit=0)) == 0
    clusters = net.components(max_weight=0, limit=2, members=True)
    assert [row.members.tolist() for row in clusters] == [["c", "d"], ["a"]]


def test_proofs(net):
    path = net.path("d", "b")
    assert (path.vertices.tolist(), list(path.edges)) == (["d", "c", "b"], [CD, BC])
    assert net.path("a", "a").vertices.tolist() == ["a"]
    proof = net.bipartition()
    assert (proof.bipartite, proof.vertices, proof.sides) == (False, None, None)
    assert list(proof.odd_cycle.edges) == [AC, BC, AB]

    net.delete_many(["a", "b"], ["c", "c"])
    assert net.path("a", "d") is None
    proof = net.bipartition()
    assert (proof.bipartite, proof.odd_cycle, proof.revision) == (True, None, 2)
    assert proof.vertices[proof.sides].tolist() == ["b", "d"]


def test_every_write_can_report(net, either):
    assert net.insert("d", "e").report is None
    report = net.delete("a", "b", report=True).report
    assert (report.revision, list(report.left), list(report.entered)) == (3, [AB], [AC])
    assert (len(report.merges), len(report.splits)) == (0, 0)
    assert net.add_vertices(["x"], report=True).report.added_vertices.tolist() == ["x"]
    assert pairs(net.insert("x", "a", report=True).report.merges) == [("a", 6)]
    assert net.remove_vertices(["x"], report=True).report.removed_vertices.tolist() == ["x"]
    (split,) = net.delete_many(["c"], ["d"], report=True).report.splits
    assert (split.label, split.size, pairs(split.parts)) == ("a", 5, [("a", 3), ("d", 2)])
    assert list(net.apply(["c"], ["d"], 0, False, report=True).report.entered) == [CD]

    window = either.create_graph("window", window=Window())
    assert window.insert_many([1], [2], report=True).report.added_vertices.tolist() == [1, 2]
    assert list(window.expire(count=1, report=True).report.left) == [Edge(1, 2, 1.0)]


def test_answers_in_many_messages_are_joined(client):
    ids = [f"{number:01000}" for number in range(1500)]
    graph = client.create_graph("g")
    graph.insert_many(ids, ids[1:] + ids[:1])
    graph.insert(ids[0], "leaf")
    closing = Edge(ids[-1], ids[0], 1.0)
    assert [row.replacement for row in graph.edge_replacements()] == [closing] * 1499 + [None]
    assert list(graph.vertex_replacements()[1498].edges) == [closing]
    assert graph.path(ids[0], ids[-1]).vertices.tolist() == ids
    assert graph.components(members=True)[0].members.tolist() == [*ids, "leaf"]
    with graph.watch(snapshot=True) as watch:
        assert list(next(watch).entered) == list(graph.forest())


@pytest.mark.parametrize(
    ("method", "arguments", "message", "row"),
    [
        ("most_vital_edges", {"k": 1.5}, "k is 1.5", None),
        ("most_vital_vertices", {"k": "3"}, "k is '3'", None),
        ("vertex_replacement", {"v": None}, "v is None", None),
        ("component", {"v": "a", "max_weight": "far"}, "max_weight is 'far'", None),
        ("components", {"limit": True}, "limit is True", None),
        ("watch", {"since": "now"}, "since is 'now'", None),
        ("watch", {"since": 0, "snapshot": True}, "either since or snapshot", None),
        ("what_if", {"remove_edges": 3}, "remove_edges is 3", None),
        ("what_if", {"remove_edges": ("ab", "cd")}, "a row of remove_edges is 'ab'", 0),
        ("what_if", {"remove_edges": AB}, "pass a list of rows", 0),
        ("what_if", {"remove_edges": [AB, ("a", "b", 1, 0)]}, r"\(u, v, key\) or an Edge", 1),
        ("what_if", {"remove_edges": [("a", "b", 0.5)]}, "in remove_edges, key is 0.5", 0),
        ("what_if", {"add_edges": [("a",)]}, "a row of add_edges", 0),
        ("what_if", {"add_edges": [AB, ("a", None)]}, "in add_edges, v is None", 1),
        ("what_if", {"remove_vertices": "a"}, "remove_vertices is 'a'", None),
    ],
)
def test_bad_input_names_the_argument(net, method, arguments, message, row):
    with pytest.raises(spanforest.InvalidArgument, match=message) as caught:
        getattr(net, method)(**arguments)
    assert (caught.value.graph, caught.value.row) == ("net", row)


def test_an_unknown_vertex_is_named(net):
    with pytest.raises(spanforest.NotFound, match="nobody"):
        net.members("nobody")
