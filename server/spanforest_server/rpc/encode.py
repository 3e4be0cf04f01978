"""The values of the graphs layer into replies."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from spanforest._columns import fill
from spanforest.v1 import edges_pb2, graphs_pb2, writes_pb2

from ..graphs.graph import Edge, Edges, Info
from ..graphs.ids.columns import Id, Ids, Texts
from ..graphs.ids.directory import IdType
from ..graphs.writes import Change

_PIECE_BYTES = 1 << 20
_ROW_BYTES = 48  # enough for all of a row but the bytes of its text ids


def id_type(name: IdType | None) -> str:
    return f"ID_TYPE_{(name or 'unspecified').upper()}"


def info(graph: Info) -> graphs_pb2.GraphInfo:
    return graphs_pb2.GraphInfo(
        name=graph.name,
        settings=asdict(graph.settings),
        kind=f"GRAPH_KIND_{graph.kind.upper()}",
        id_type=id_type(graph.id_type),
        revision=graph.revision,
        vertices=graph.vertices,
        edges=graph.edges,
    )


def change(done: Change) -> writes_pb2.Change:
    return writes_pb2.Change(**vars(done))


def vertex(value: Id) -> edges_pb2.VertexId:
    if isinstance(value, str):
        return edges_pb2.VertexId(text=value)
    return edges_pb2.VertexId(integer=value)


def edge(value: Edge | None) -> edges_pb2.Edge | None:
    if value is None:
        return None
    return edges_pb2.Edge(u=vertex(value.u), v=vertex(value.v), weight=value.weight, key=value.key)


def fill_ids(message: edges_pb2.VertexIds, ids: Ids, rows: slice) -> None:
    if isinstance(ids, Texts):
        message.texts.extend(ids.strings(rows.start, rows.stop))
    else:
        fill(message, "integers", ids[rows])


def fill_edges(message: edges_pb2.EdgeColumns, edges: Edges, rows: slice) -> None:
    fill_ids(message.u, edges.u, rows)
    fill_ids(message.v, edges.v, rows)
    fill(message, "weight", edges.weight[rows])
    fill(message, "key", edges.key[rows])
    if edges.time is not None:
        fill(message, "time", edges.time[rows])


def pieces(*columns: Ids) -> Iterator[slice]:
    """Runs of rows that each make a message of about `_PIECE_BYTES`. There is at least one."""
    rows, start = len(columns[0]), 0
    while True:
        stop = min(rows, start + _PIECE_BYTES // _ROW_BYTES)
        sizes = np.arange(stop - start + 1) * _ROW_BYTES
        for ids in columns:
            if isinstance(ids, Texts):
                sizes += ids.offsets[start : stop + 1] - ids.offsets[start]
        stop = min(stop, start + int(np.searchsorted(sizes, _PIECE_BYTES)))
        yield slice(start, stop)
        if stop == rows:
            return
        start = stop
