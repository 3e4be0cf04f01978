"""Arguments, turned into the parts of a request.

Batches are written into their request in place, since handing a message to a constructor copies it.
"""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from google.protobuf.message import Message
from numpy.typing import NDArray

from spanforest import _columns, _scalars
from spanforest._errors import Refusal
from spanforest._transport import require_fit
from spanforest._values.edges import Edge, Edges
from spanforest._values.graphs import Sketch, Window
from spanforest.v1 import edges_pb2, graphs_pb2, writes_pb2

_DEFAULT_EDGE = Edge(u=0, v=0, weight=1.0, key=0)


def graph_name(name: object) -> str:
    return _scalars.text("the graph's name", name, "INVALID_NAME")


def settings(
    window: Window | None, engine: str, capacity: object, insert_only: object
) -> graphs_pb2.GraphSettings:
    reason = "INVALID_SETTINGS"
    message = graphs_pb2.GraphSettings(engine=_scalars.text("engine", engine, reason))
    if capacity is not None:
        message.capacity = _scalars.integer("capacity", capacity, reason)
    if insert_only is not False and insert_only is not None:  # None is what `info()` gives
        _put_sketch(
            message.insert_only, "insert_only", Sketch() if insert_only is True else insert_only
        )
    if window is None:
        return message
    if not isinstance(window, Window):
        raise _scalars.refusal(reason, "window", window, "pass a spanforest.Window")
    message.window.SetInParent()
    if window.max_edges is not None:
        message.window.max_edges = _scalars.integer("max_edges", window.max_edges, reason)
    if window.max_age is not None:
        message.window.max_age = _scalars.duration("max_age", window.max_age)
    if window.max_jump is not None:
        message.window.max_jump = _scalars.duration("max_jump", window.max_jump)
    if window.sketch is not None:
        _put_sketch(message.window.sketch, "sketch", window.sketch)
    return message


def put_simulation(message: graphs_pb2.GraphSettings, seed: object, epsilon: object) -> None:
    message.seed = _scalars.integer("seed", seed, "INVALID_SETTINGS")
    if epsilon is not None:
        message.epsilon = _scalars.real("epsilon", epsilon, "INVALID_SETTINGS")


def _put_sketch(message: graphs_pb2.Sketch, name: str, sketch: object) -> None:
    reason = "INVALID_SETTINGS"
    if not isinstance(sketch, Sketch):
        raise _scalars.refusal(reason, name, sketch, "pass a spanforest.Sketch")
    message.SetInParent()
    message.bipartite, message.cycles = bool(sketch.bipartite), bool(sketch.cycles)
    message.seed = _scalars.integer("seed", sketch.seed, reason)
    if sketch.certificate is not None:
        message.certificate = _scalars.integer("certificate", sketch.certificate, reason)
    for option in ("msf_epsilon", "sparsifier_epsilon", "sparsifier_oversampling"):
        if (value := getattr(sketch, option)) is not None:
            setattr(message, option, _scalars.real(option, value, reason))


def put_options(
    message: writes_pb2.WriteOptions, if_revision: object, request_id: object, report: object
) -> None:
    if if_revision is not None:
        message.if_revision = _scalars.integer("if_revision", if_revision, "INVALID_REQUEST")
    if request_id is not None:
        message.request_id = _scalars.text("request_id", request_id, "INVALID_REQUEST")
    if report:
        message.report = True


def vertex(name: str, value: object) -> edges_pb2.VertexId:
    checked = _scalars.vertex_id(name, value)
    if isinstance(checked, str):
        return edges_pb2.VertexId(text=checked)
    return edges_pb2.VertexId(integer=checked)


def put_vertices(message: edges_pb2.VertexIds, name: str, ids: object) -> None:
    """Write ids that line up with no other column, and so may come as a set."""
    _put_ids(message, name, list(ids) if isinstance(ids, set | frozenset) else ids)


def put_pairs(message: Any, u: object, v: object) -> int:
    """Write the columns `u` and `v`, and return their length."""
    length = _put_ids(message.u, "u", u)
    _columns.require_length("v", _put_ids(message.v, "v", v), length)
    return length


def put_edges(
    message: edges_pb2.EdgeColumns,
    u: object,
    v: object,
    weight: object = None,
    key: object = None,
    time: object = None,
) -> int:
    """Write a batch of edges, and return its length."""
    length = put_pairs(message, u, v)
    for name, values, scalar_rule, column_rule in (
        ("weight", weight, _scalars.weight, _columns.weights),
        ("key", key, _scalars.key, _columns.keys),
        ("time", time, _scalars.time, _columns.times),
    ):
        if values is not None:
            _put(message, name, _aligned(name, values, length, scalar_rule, column_rule))
    return length


def put_updates(
    request: writes_pb2.ApplyEdgesRequest,
    u: object,
    v: object,
    weight: object,
    delete: object,
    key: object,
) -> None:
    """Write a batch of inserts and deletes. A row that deletes needs no weight."""
    length = put_edges(request.edges, u, v, key=key)
    mask = _aligned("delete", delete, length, _scalars.flag, _columns.flags)
    _put(request, "delete", mask)
    if weight is not None:
        column_rule = functools.partial(_columns.weights, unused=mask)
        weights = _aligned("weight", weight, length, _scalars.weight, column_rule)
        _put(request.edges, "weight", weights)


def put_rows(message: edges_pb2.EdgeColumns, name: str, rows: object, *optional: str) -> None:
    """Write an `Edges`, or rows that are each an `Edge` or `(u, v, *optional)`, maybe cut short."""
    fields = ("u", "v", *optional)
    if isinstance(rows, Edges):
        columns = {field: getattr(rows, field) for field in fields}
    else:
        columns = _transposed(name, rows, fields)
    try:
        put_edges(message, **columns)
    except Refusal as refusal:
        refusal.problem = f"in {name}, {refusal.problem}"
        raise


def _transposed(name: str, rows: Any, fields: tuple[str, ...]) -> dict[str, list[object]]:
    shapes = (f"({', '.join(fields[:length])})" for length in range(2, len(fields) + 1))
    way_out = f"pass a list of rows, each {', '.join(shapes)} or an Edge"
    if isinstance(rows, np.ndarray):
        rows = rows.tolist()
    if not isinstance(rows, Iterable) or isinstance(rows, str | bytes | Mapping):
        raise _scalars.refusal("INVALID_REQUEST", name, rows, way_out)
    columns: dict[str, list[object]] = {field: [] for field in fields}
    for number, row in enumerate(rows):
        if not isinstance(row, Edge):
            if not isinstance(row, tuple | list) or not 2 <= len(row) <= len(fields):
                raise _scalars.refusal("INVALID_REQUEST", f"a row of {name}", row, way_out, number)
            row = _DEFAULT_EDGE._replace(**dict(zip(fields, row, strict=False)))
        for field, column in columns.items():
            column.append(getattr(row, field))
    return columns


def _aligned(
    name: str,
    values: object,
    length: int,
    scalar_rule: Callable[[str, object], object],
    column_rule: Callable[[str, object], NDArray[Any]],
) -> NDArray[Any]:
    """A column of exactly `length` rows: the wire would read an empty one as the default."""
    if not _columns.is_column(values):
        return np.full(length, scalar_rule(name, values))
    column = column_rule(name, values)
    _columns.require_length(name, len(column), length)
    return column


def _put_ids(message: edges_pb2.VertexIds, name: str, values: object) -> int:
    ids = _columns.ids(name, values)
    if isinstance(ids, list):
        message.texts.extend(ids)
    else:
        _put(message, "integers", ids)
    return len(ids)


def _put(message: Message, field_name: str, column: NDArray[Any]) -> None:
    require_fit(column.nbytes)
    _columns.fill(message, field_name, column)
