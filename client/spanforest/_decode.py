"""Replies, turned into plain values."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from spanforest._values import (
    Change,
    Cost,
    Edge,
    Edges,
    GraphInfo,
    GraphKind,
    Replacement,
    ReplacementStatus,
    Stats,
    Window,
)
from spanforest.v1 import edges_pb2, exports_pb2, graphs_pb2, queries_pb2, writes_pb2

_ID_TYPES: dict[int, type[int] | type[str]] = {
    graphs_pb2.ID_TYPE_INTEGER: int,
    graphs_pb2.ID_TYPE_TEXT: str,
}


def graph_info(message: graphs_pb2.GraphInfo) -> GraphInfo:
    settings = message.settings
    bounds = {field.name: value for field, value in settings.window.ListFields()}
    return GraphInfo(
        name=message.name,
        kind=cast(GraphKind, _label(graphs_pb2.GraphKind, message.kind, "GRAPH_KIND_")),
        id_type=_ID_TYPES.get(message.id_type),
        window=Window(**bounds) if settings.HasField("window") else None,
        engine=settings.engine,
        capacity=settings.capacity if settings.HasField("capacity") else None,
        revision=message.revision,
        vertices=message.vertices,
        edges=message.edges,
    )


def change(message: writes_pb2.Change) -> Change:
    return Change(
        revision=message.revision,
        inserted=message.inserted,
        updated=message.updated,
        deleted=message.deleted,
        expired=message.expired,
        dropped=message.dropped,
        missing=message.missing,
        vertices_added=message.vertices_added,
        vertices_removed=message.vertices_removed,
        components=message.components,
        cost=_cost(message.cost) if message.HasField("cost") else None,
    )


def stats(reply: queries_pb2.GetStatsResponse) -> Stats:
    return Stats(reply.revision, reply.vertices, reply.edges, reply.components, reply.memory_bytes)


def optional_edge(
    reply: queries_pb2.GetBottleneckResponse | queries_pb2.GetReplacementResponse,
) -> Edge | None:
    if not reply.HasField("edge"):
        return None
    edge = reply.edge
    return Edge(_vertex(edge.u), _vertex(edge.v), edge.weight, edge.key)


def replacement(reply: queries_pb2.GetReplacementResponse) -> Replacement:
    status = _label(queries_pb2.ReplacementStatus, reply.status, "REPLACEMENT_STATUS_")
    return Replacement(cast(ReplacementStatus, status), optional_edge(reply), reply.revision)


def edges(
    replies: Sequence[exports_pb2.ExportForestResponse | exports_pb2.ExportEdgesResponse],
) -> Edges:
    """Join the messages of one export, of which there is at least one."""
    pieces = [reply.edges for reply in replies]
    id_type = replies[0].id_type
    time = _joined((piece.time for piece in pieces), np.float64)
    return Edges(
        u=_ids((piece.u for piece in pieces), id_type),
        v=_ids((piece.v for piece in pieces), id_type),
        weight=_joined((piece.weight for piece in pieces), np.float64),
        key=_joined((piece.key for piece in pieces), np.int64),
        time=time if len(time) else None,
        revision=replies[0].revision,
    )


def _cost(message: writes_pb2.Cost) -> Cost:
    return Cost(message.depth, message.work, message.processors)


def _vertex(message: edges_pb2.VertexId) -> int | str:
    return message.text if message.HasField("text") else message.integer


def _ids(pieces: Iterable[edges_pb2.VertexIds], id_type: int) -> NDArray[Any]:
    if id_type == graphs_pb2.ID_TYPE_TEXT:
        return _joined((piece.texts[:] for piece in pieces), object)
    return _joined((piece.integers for piece in pieces), np.int64)


def _joined(fields: Iterable[Sequence[Any]], dtype: DTypeLike) -> NDArray[Any]:
    return np.concatenate([np.asarray(field, dtype) for field in fields])


def _label(enum: Any, number: int, prefix: str) -> str:
    """An enum value as a lower-case word: "bridge" for REPLACEMENT_STATUS_BRIDGE."""
    name: str = enum.Name(number)
    return name.removeprefix(prefix).lower()
