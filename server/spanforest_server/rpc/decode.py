"""Requests into the values of the graphs layer."""

from typing import Any

import numpy as np
from google.protobuf.message import Message

from spanforest.v1 import edges_pb2, failures_pb2, graphs_pb2, writes_pb2

from ..engines.sketches.options import Sketch
from ..engines.values import Mask
from ..graphs import writes
from ..graphs.errors import Reason, Refused, within
from ..graphs.ids.columns import Id, Ids, Texts, single
from ..graphs.questions import Supposition
from ..graphs.settings import Settings, Window


def optional(message: Message, field: str) -> Any:
    return getattr(message, field) if message.HasField(field) else None


def settings(message: graphs_pb2.GraphSettings) -> Settings:
    window = None
    if message.HasField("window"):
        given = {field.name: value for field, value in message.window.ListFields()}
        given["sketch"] = _sketch(given.get("sketch"))
        window = Window(**given)
    insert_only = _sketch(optional(message, "insert_only"))
    engine, capacity = message.engine or "native", optional(message, "capacity")
    return Settings(
        window, engine, capacity, insert_only, message.seed, optional(message, "epsilon")
    )


def _sketch(message: graphs_pb2.Sketch | None) -> Sketch | None:
    if message is None:
        return None
    return Sketch(**{field.name: value for field, value in message.ListFields()})


def options(message: writes_pb2.WriteOptions) -> writes.Options:
    return writes.Options(optional(message, "if_revision"), message.request_id, message.report)


def vertex(message: edges_pb2.VertexId, name: str) -> Id:
    match message.WhichOneof("id"):
        case "integer":
            return message.integer
        case "text":
            return message.text
    raise Refused(Reason.INVALID_ID, f"{name} is unset; give it an integer or a text")


def ends(request: Any) -> tuple[Id, Id]:
    return vertex(request.u, "u"), vertex(request.v, "v")


def length(message: edges_pb2.VertexIds) -> int:
    return len(message.integers) + len(message.texts)


def ids(message: edges_pb2.VertexIds, name: str) -> Ids:
    if not message.texts:
        return np.asarray(message.integers, np.int64)
    if message.integers:
        raise Refused(Reason.INVALID_ID, f"{name} has both integers and texts; use ids of one type")
    return Texts.of(message.texts)


def insert_edge(request: writes_pb2.InsertEdgeRequest) -> writes.EdgeBatch:
    return writes.EdgeBatch(
        single(vertex(request.u, "u")),
        single(vertex(request.v, "v")),
        np.array([request.weight if request.HasField("weight") else 1.0]),
        np.array([request.key], np.int64),
        np.array([request.time]) if request.HasField("time") else None,
        np.zeros(1, np.bool_),
    )


def delete_edge(request: writes_pb2.DeleteEdgeRequest) -> writes.EdgeBatch:
    return writes.EdgeBatch(
        single(vertex(request.u, "u")),
        single(vertex(request.v, "v")),
        np.zeros(1),
        np.array([request.key], np.int64),
        None,
        np.array([True]),
        request.missing_ok,
    )


def _edge_batch(edges: edges_pb2.EdgeColumns, delete: Mask, missing_ok: bool) -> writes.EdgeBatch:
    rows = length(edges.u)
    return writes.EdgeBatch(
        ids(edges.u, "u"),
        ids(edges.v, "v"),
        np.asarray(edges.weight, np.float64) if edges.weight else np.ones(rows),
        np.asarray(edges.key, np.int64) if edges.key else np.zeros(rows, np.int64),
        np.asarray(edges.time, np.float64) if edges.time else None,
        delete,
        missing_ok,
    )


def insert_edges(request: writes_pb2.InsertEdgesRequest) -> writes.EdgeBatch:
    return _edge_batch(request.edges, np.zeros(length(request.edges.u), np.bool_), False)


def delete_edges(request: writes_pb2.DeleteEdgesRequest) -> writes.EdgeBatch:
    delete = np.ones(length(request.edges.u), np.bool_)
    return _edge_batch(request.edges, delete, request.missing_ok)


def apply_edges(request: writes_pb2.ApplyEdgesRequest) -> writes.EdgeBatch:
    return _edge_batch(request.edges, np.asarray(request.delete, np.bool_), request.missing_ok)


def expire_edges(request: writes_pb2.ExpireEdgesRequest) -> writes.Write:
    match request.WhichOneof("limit"):
        case "count":
            return writes.ExpireOldest(request.count)
        case "before":
            return writes.ExpireBefore(request.before)
    raise Refused(Reason.INVALID_REQUEST, "nothing says what to expire; give count or before")


def add_vertices(request: writes_pb2.AddVerticesRequest) -> writes.AddVertices:
    return writes.AddVertices(ids(request.ids, "ids"))


def remove_vertices(request: writes_pb2.RemoveVerticesRequest) -> writes.RemoveVertices:
    return writes.RemoveVertices(ids(request.ids, "ids"), request.missing_ok)


def what_if(request: failures_pb2.WhatIfRequest) -> Supposition:
    with within("remove_edges"):
        removing = np.ones(length(request.remove_edges.u), np.bool_)
        remove_edges = _edge_batch(request.remove_edges, removing, False)
    with within("add_edges"):
        removing = np.zeros(length(request.add_edges.u), np.bool_)
        add_edges = _edge_batch(request.add_edges, removing, False)
    return Supposition(remove_edges, ids(request.remove_vertices, "remove_vertices"), add_edges)
