"""What exports.proto says of streams, read through a channel with gRPC's default limits."""

import pytest

from spanforest.v1 import graphs_pb2 as graphs
from tests.server.rpc.wire import ids, long_ids, rows_of

for_each_export = pytest.mark.parametrize("method", ["ExportEdges", "ExportForest"])

LONGEST_IDS = long_ids(4000)


@for_each_export
def test_an_empty_export_is_one_message_that_gives_the_id_type(dynamic, method):
    (piece,) = getattr(dynamic, method)()
    assert (piece.revision, piece.id_type) == (0, graphs.ID_TYPE_UNSPECIFIED)
    dynamic.AddVertices(ids=ids("a"))
    (piece,) = getattr(dynamic, method)()
    assert (piece.revision, piece.id_type, rows_of(piece.edges)) == (1, graphs.ID_TYPE_TEXT, [])


def test_edges_come_in_order_of_arrival_not_of_weight_or_time(wire):
    wire.window()
    wire.insert([9, 5, 1, 1], [5, 1, 9, 0], weight=[3, 4, 2, 1], time=[30, 10, 20, 0])
    rows = [(9, 5, 3, 0, 30), (5, 1, 4, 0, 10), (1, 9, 2, 0, 20), (1, 0, 1, 0, 0)]
    assert wire.rows() == rows
    assert wire.rows("ExportForest") == [rows[0], *rows[2:]]


@for_each_export
@pytest.mark.parametrize("path", [LONGEST_IDS, range(-70_000, 70_000)], ids=["text", "integer"])
def test_a_long_export_comes_in_small_pieces_of_one_revision(dynamic, method, path):
    u, v = path[:-1], path[1:]
    dynamic.insert(u, v)
    stream = getattr(dynamic, method)()
    pieces = [next(stream)]
    # The removed vertex's number passes to a new id, which the stream must not show.
    dynamic.RemoveVertices(ids=ids(path[-1:]))
    dynamic.insert(path[:1], ["new" if isinstance(path[0], str) else 2**40])
    pieces += stream
    sizes = [piece.ByteSize() for piece in pieces]
    assert sum(sizes) > 4 << 20
    assert max(sizes) < 2 << 20
    assert {piece.revision for piece in pieces} == {1}
    rows = [row[:2] for piece in pieces for row in rows_of(piece.edges)]
    assert rows == list(zip(u, v, strict=True))


def test_a_stream_outlasts_its_graph_and_may_be_abandoned(dynamic):
    dynamic.insert(LONGEST_IDS, LONGEST_IDS)
    kept, abandoned = dynamic.ExportEdges(), dynamic.ExportEdges()
    first, _ = next(kept), next(abandoned)
    abandoned.cancel()
    dynamic.DropGraph()
    assert [text for piece in (first, *kept) for text in piece.edges.u.texts] == LONGEST_IDS
