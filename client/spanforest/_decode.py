"""Replies, turned into plain values. A streamed answer is a list of at least one message."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from google.protobuf.message import Message
from numpy.typing import DTypeLike, NDArray

from spanforest._values.components import Bipartition, Component, Components, Path
from spanforest._values.edges import Edge, Edges
from spanforest._values.failures import (
    Displacement,
    EdgeReplacements,
    Replacement,
    ReplacementStatus,
    VertexReplacements,
    WhatIf,
)
from spanforest._values.graphs import GraphInfo, GraphKind, Sketch, Stats, Window
from spanforest._values.pram import AlgorithmRun
from spanforest._values.reports import Regrouping, Report
from spanforest._values.table import IdArray
from spanforest._values.writes import Change, Cost
from spanforest.v1 import (
    changes_pb2,
    components_pb2,
    costs_pb2,
    edges_pb2,
    failures_pb2,
    graphs_pb2,
    pram_pb2,
    queries_pb2,
    writes_pb2,
)

_ID_TYPES: dict[int, type[int] | type[str]] = {
    graphs_pb2.ID_TYPE_INTEGER: int,
    graphs_pb2.ID_TYPE_TEXT: str,
}


def _given(message: Message) -> dict[str, Any]:
    return {field.name: value for field, value in message.ListFields()}


def graph_info(message: graphs_pb2.GraphInfo) -> GraphInfo:
    settings = message.settings
    window = _given(settings.window)
    if "sketch" in window:
        window["sketch"] = Sketch(**_given(window["sketch"]))
    return GraphInfo(
        name=message.name,
        kind=cast(GraphKind, _label(graphs_pb2.GraphKind, message.kind, "GRAPH_KIND_")),
        id_type=_ID_TYPES.get(message.id_type),
        window=Window(**window) if settings.HasField("window") else None,
        engine=settings.engine,
        capacity=settings.capacity if settings.HasField("capacity") else None,
        revision=message.revision,
        vertices=message.vertices,
        edges=message.edges,
        incarnation=message.incarnation,
        seed=settings.seed,
        epsilon=settings.epsilon if settings.HasField("epsilon") else None,
        insert_only=Sketch(**_given(settings.insert_only))
        if settings.HasField("insert_only")
        else None,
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
        cost=cost(message.cost) if message.HasField("cost") else None,
        report=report([message.report], message.revision) if message.HasField("report") else None,
    )


def stats(reply: queries_pb2.GetStatsResponse) -> Stats:
    return Stats(
        reply.revision,
        reply.vertices,
        reply.edges,
        reply.components,
        reply.memory_bytes,
        reply.edges_at_least,
    )


def optional_edge(
    reply: queries_pb2.GetBottleneckResponse
    | queries_pb2.GetReplacementResponse
    | failures_pb2.GetDisplacementResponse,
) -> Edge | None:
    if not reply.HasField("edge"):
        return None
    edge = reply.edge
    return Edge(_vertex(edge.u), _vertex(edge.v), edge.weight, edge.key)


def replacement(reply: queries_pb2.GetReplacementResponse) -> Replacement:
    status = _label(queries_pb2.ReplacementStatus, reply.status, "REPLACEMENT_STATUS_")
    return Replacement(cast(ReplacementStatus, status), optional_edge(reply), reply.revision)


def displacement(reply: failures_pb2.GetDisplacementResponse) -> Displacement:
    return Displacement(reply.below, optional_edge(reply), reply.revision)


def component(reply: components_pb2.GetComponentResponse) -> Component:
    return Component(_vertex(reply.label), reply.size, None, reply.revision)


def edges(replies: Sequence[Message]) -> Edges:
    return _Pieces.of(replies).edges("edges")


def edge_replacements(replies: Sequence[Message], field: str = "replacements") -> EdgeReplacements:
    pieces = _Pieces.of(replies).within(field)
    return EdgeReplacements(
        edges=pieces.edges("edges"),
        cut_off=pieces.column("cut_off", np.int64),
        added_weight=pieces.column("added_weight", np.float64),
        replacements=pieces.edges("replacements"),
        revision=pieces.revision,
    )


def vertex_replacements(
    replies: Sequence[Message], field: str = "replacements"
) -> VertexReplacements:
    pieces = _Pieces.of(replies).within(field)
    return VertexReplacements(
        vertices=pieces.ids("vertices"),
        pieces=pieces.column("pieces", np.int64),
        cut_off=pieces.column("cut_off", np.int64),
        weight_change=pieces.column("weight_change", np.float64),
        edge_counts=pieces.column("edge_counts", np.int64),
        edges=pieces.edges("edges"),
        revision=pieces.revision,
    )


def algorithm_run(replies: Sequence[pram_pb2.RunAlgorithmResponse]) -> AlgorithmRun:
    first = replies[0]
    result: Edges | EdgeReplacements | VertexReplacements
    if first.HasField("edge_replacements"):
        result = edge_replacements(replies, "edge_replacements")
    elif first.HasField("vertex_replacements"):
        result = vertex_replacements(replies, "vertex_replacements")
    else:
        result = edges(replies)
    return AlgorithmRun(result, cost(first.cost), first.revision)


def what_if(replies: Sequence[failures_pb2.WhatIfResponse]) -> WhatIf:
    pieces = _Pieces.of(replies)
    return WhatIf(
        msf_weight=replies[0].msf_weight,
        components=replies[0].components,
        entered=pieces.edges("entered"),
        left=pieces.edges("left"),
        cut_off=pieces.components("cut_off", with_members=True),
        revision=pieces.revision,
    )


def members(replies: Sequence[components_pb2.ExportMembersResponse]) -> IdArray:
    return _Pieces.of(replies).ids("members")


def components(
    replies: Sequence[components_pb2.ExportComponentsResponse], with_members: bool
) -> Components:
    return _Pieces.of(replies).components("components", with_members)


def path(replies: Sequence[components_pb2.ExportPathResponse]) -> Path | None:
    found = _Pieces.of(replies).path("path")
    return found if len(found.vertices) else None


def bipartition(replies: Sequence[components_pb2.ExportBipartitionResponse]) -> Bipartition:
    pieces = _Pieces.of(replies)
    if not replies[0].bipartite:
        return Bipartition(False, None, None, pieces.path("odd_cycle"), pieces.revision)
    sides = pieces.column("sides", np.bool_)
    return Bipartition(True, pieces.ids("vertices"), sides, None, pieces.revision)


def report(messages: Sequence[changes_pb2.Report], revision: int) -> Report:
    pieces = _Pieces(messages, messages[0].id_type, revision)
    rows = pieces.within("regrouping")
    return Report(
        revision=revision,
        entered=pieces.edges("entered"),
        left=pieces.edges("left"),
        regrouping=Regrouping(
            old_labels=rows.ids("old_labels"),
            old_sizes=rows.column("old_sizes", np.int64),
            new_labels=rows.ids("new_labels"),
            new_sizes=rows.column("new_sizes", np.int64),
            revision=revision,
        ),
        added_vertices=pieces.ids("added_vertices"),
        removed_vertices=pieces.ids("removed_vertices"),
    )


@dataclass(frozen=True, slots=True)
class _Pieces:
    """Messages that each hold a piece of one answer. Reading a field joins its pieces."""

    messages: Sequence[Message]
    id_type: int
    revision: int

    @classmethod
    def of(cls, replies: Sequence[Any]) -> _Pieces:
        return cls(replies, replies[0].id_type, replies[0].revision)

    def within(self, field: str) -> _Pieces:
        return _Pieces(self._each(field), self.id_type, self.revision)

    def column(self, field: str, dtype: DTypeLike) -> NDArray[Any]:
        """Filled a piece at a time, where concatenating would hold the whole column twice."""
        pieces = self._each(field)
        column, start = np.empty(sum(map(len, pieces)), dtype), 0
        for piece in filter(len, pieces):
            column[start : start + len(piece)] = np.asarray(piece)
            start += len(piece)
        return column

    def ids(self, field: str) -> IdArray:
        if self.id_type == graphs_pb2.ID_TYPE_TEXT:
            return np.concatenate([np.array(ids.texts[:], object) for ids in self._each(field)])
        return self.within(field).column("integers", np.int64)

    def edges(self, field: str) -> Edges:
        columns = self.within(field)
        time = columns.column("time", np.float64)
        return Edges(
            u=columns.ids("u"),
            v=columns.ids("v"),
            weight=columns.column("weight", np.float64),
            key=columns.column("key", np.int64),
            time=time if len(time) else None,
            revision=self.revision,
        )

    def components(self, field: str, with_members: bool) -> Components:
        columns = self.within(field)
        return Components(
            labels=columns.ids("labels"),
            sizes=columns.column("sizes", np.int64),
            members=columns.ids("members") if with_members else None,
            revision=self.revision,
        )

    def path(self, field: str) -> Path:
        columns = self.within(field)
        return Path(columns.ids("vertices"), columns.edges("edges"), self.revision)

    def _each(self, field: str) -> list[Any]:
        return [getattr(message, field) for message in self.messages]


def cost(message: costs_pb2.Cost) -> Cost:
    phases = {name: cost(part) for name, part in sorted(message.phases.items())}
    return Cost(message.depth, message.work, message.processors, phases, message.uncounted_build)


def _vertex(message: edges_pb2.VertexId) -> int | str:
    return message.text if message.HasField("text") else message.integer


def _label(enum: Any, number: int, prefix: str) -> str:
    """An enum value as a lower-case word: "bridge" for REPLACEMENT_STATUS_BRIDGE."""
    name: str = enum.Name(number)
    return name.removeprefix(prefix).lower()
