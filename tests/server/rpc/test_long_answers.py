"""Long answers about failures and components, through a channel with gRPC's default limits."""

from itertools import pairwise

import pytest

from tests.server.rpc.wire import columns, ids, long_ids, pair, rows_of, vertex

HUB, *RIM = VERTICES = long_ids(4301)
SPOKES, ARCS = [(HUB, end) for end in RIM], list(pairwise(RIM))


def ends(edges):
    return [row[:2] for row in rows_of(edges)]


def read(wire, method, **fields):
    """Join the pieces, and write to the graph between the first and the others."""
    whole = next(stream := getattr(wire, method)(**fields))
    revision, id_type = whole.revision, whole.id_type
    wire.RemoveVertices(ids=ids(RIM[-1:]))
    wire.insert([HUB], ["takes the number of the last"])
    for piece in stream:
        assert (piece.revision, piece.id_type) == (revision, id_type)
        assert piece.ByteSize() < 2 << 20
        whole.MergeFrom(piece)
    assert revision == 1
    assert whole.ByteSize() > 4 << 20
    return whole


@pytest.fixture
def fan(dynamic):
    """The spokes are the forest, and the arcs replace them."""
    dynamic.insert(*zip(*SPOKES, *ARCS, strict=True))
    return dynamic


@pytest.fixture
def line(dynamic):
    dynamic.insert(VERTICES[:-1], VERTICES[1:])
    return dynamic


@pytest.mark.parametrize(
    ("method", "fields"), [("ExportEdgeReplacements", {}), ("ExportVitalEdges", {"k": 2**63 - 1})]
)
def test_edge_replacements(fan, method, fields):
    found = read(fan, method, **fields).replacements
    assert (ends(found.edges), ends(found.replacements)) == (SPOKES, ARCS[:1] + ARCS)
    assert found.cut_off == found.added_weight == [0] * len(RIM)


@pytest.mark.parametrize(
    ("method", "fields", "rows"),
    [
        ("ExportVertexReplacements", {}, len(VERTICES)),
        ("ExportVertexReplacement", {"vertex": vertex(HUB)}, 1),
        ("ExportVitalVertices", {"k": 2}, 2),
    ],
)
def test_vertex_replacements(fan, method, fields, rows):
    found = read(fan, method, **fields).replacements
    assert (found.vertices.texts, ends(found.edges)) == (VERTICES[:rows], ARCS)
    assert found.edge_counts == [len(ARCS)] + [0] * (rows - 1)
    assert (found.pieces, found.weight_change) == ([1] * rows, [-1] * rows)


def test_what_if(fan):
    found = read(fan, "WhatIf", remove_vertices=ids([HUB]), remove_edges=columns(RIM[:1], RIM[1:2]))
    assert (ends(found.left), ends(found.entered)) == (SPOKES, ARCS[1:])
    assert (found.msf_weight, found.components) == (len(ARCS) - 1, 2)
    assert found.cut_off.members.texts == RIM[:1]


def test_bridges(line):
    assert ends(read(line, "ExportBridges").edges) == list(pairwise(VERTICES))


def test_members(line):
    assert read(line, "ExportMembers", vertex=vertex(RIM[5])).members.texts == VERTICES


def test_components(line):
    found = read(line, "ExportComponents", max_weight=0, with_members=True).components
    assert found.labels.texts == found.members.texts == VERTICES
    assert found.sizes == [1] * len(VERTICES)


def test_path(line):
    found = read(line, "ExportPath", **pair(RIM[-1], HUB)).path
    assert found.vertices.texts == VERTICES[::-1]
    assert ends(found.edges) == list(pairwise(VERTICES))[::-1]


def test_two_sides_of_integer_ids(dynamic):
    count = 500_000
    dynamic.AddVertices(ids=ids(range(count)))
    pieces = list(dynamic.ExportBipartition())
    assert sum(piece.ByteSize() for piece in pieces) > 4 << 20
    assert all(piece.bipartite for piece in pieces)
    assert all(len(piece.sides) == len(piece.vertices.integers) for piece in pieces)
    assert [each for piece in pieces for each in piece.vertices.integers] == list(range(count))


def test_an_odd_cycle(dynamic):
    dynamic.insert(VERTICES, [*RIM, HUB])
    found = read(dynamic, "ExportBipartition")
    assert not found.bipartite
    assert found.odd_cycle.vertices.texts == [RIM[-1], *VERTICES]
    assert ends(found.odd_cycle.edges) == list(pairwise([RIM[-1], *VERTICES]))
