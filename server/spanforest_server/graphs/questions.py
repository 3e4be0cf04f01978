"""The questions with long answers: checked, put to the engine, and translated."""

import math
from dataclasses import dataclass

import numpy as np

from ..engines.insights import Scenario
from ..engines.values import NO_VERTEX, EdgeColumns, Floats, Integers, Vertices
from .answers import Answer
from .errors import Reason, Refused, quoted, within
from .graph import AnyGraph, Edge
from .ids.columns import Id, Ids, id_at
from .writes import EdgeBatch, first_row, no_such_edge, no_such_vertex, refuse_keys


def _threshold(max_weight: float | None) -> float:
    if max_weight is not None and math.isnan(max_weight):
        raise Refused(Reason.INVALID_WEIGHT, "max_weight is nan; give a number, or leave it out")
    return math.inf if max_weight is None else max_weight


def forest(graph: AnyGraph) -> Answer:
    return graph.answer({"edges": graph.engine.forest()})


def edges(graph: AnyGraph) -> Answer:
    return graph.answer({"edges": graph.engine.edges()})


def component(graph: AnyGraph, vertex: Id, max_weight: float | None) -> tuple[Id, int]:
    number, threshold = graph.ids.require(vertex), _threshold(max_weight)
    label, size = graph.insights().component(number, threshold)
    return graph.ids.id_of(label), size


def members(graph: AnyGraph, vertex: Id, max_weight: float | None) -> Answer:
    number, threshold = graph.ids.require(vertex), _threshold(max_weight)
    return graph.answer({"members": graph.insights().members(number, threshold)})


def components(
    graph: AnyGraph, max_weight: float | None, limit: int | None, with_members: bool
) -> Answer:
    if limit is not None and limit < 0:
        raise Refused(Reason.INVALID_REQUEST, f"limit is {limit}; it must be 0 or more")
    threshold = _threshold(max_weight)
    found = graph.insights().components(threshold)
    sizes = found.sizes[:limit]
    listed = found.members[: sizes.sum()] if with_members else None
    columns = {"labels": found.labels[:limit], "sizes": sizes, "members": listed}
    return graph.answer({"components": columns})


def path(graph: AnyGraph, u: Id, v: Id) -> Answer:
    ends = graph.ids.require(u), graph.ids.require(v)
    return graph.answer({"path": graph.insights().path(*ends)})


def bipartition(graph: AnyGraph) -> Answer:
    return graph.answer(graph.insights().bipartition())


def edge_replacements(graph: AnyGraph) -> Answer:
    return graph.answer({"replacements": graph.insights().edge_replacements()})


def bridges(graph: AnyGraph) -> Answer:
    found = graph.insights().edge_replacements()
    return graph.answer({"edges": found.edges.rows(np.flatnonzero(found.cut_off))})


def vertex_replacements(graph: AnyGraph) -> Answer:
    return graph.answer({"replacements": graph.insights().vertex_replacements()})


def vertex_replacement(graph: AnyGraph, vertex: Id) -> Answer:
    number = graph.ids.require(vertex)
    with graph.changing():  # it tries the loss, and undoes it
        found = graph.insights().vertex_replacement(number)
    return graph.answer({"replacements": found})


def vital_edges(graph: AnyGraph, k: int) -> Answer:
    _check_k(k)
    found = graph.insights().edge_replacements()
    return graph.answer({"replacements": found.rows(_worst(found.cut_off, found.added_weight, k))})


def vital_vertices(graph: AnyGraph, k: int) -> Answer:
    _check_k(k)
    found = graph.insights().vertex_replacements()
    return graph.answer({"replacements": found.rows(_worst(found.cut_off, found.weight_change, k))})


def _check_k(k: int) -> None:
    if k < 1:
        raise Refused(Reason.INVALID_REQUEST, f"k is {k}; it must be at least 1")


def _worst(cut_off: Integers, cost: Floats, k: int) -> Integers:
    """The first k rows by falling `cut_off` and then `cost`, without sorting the others."""
    rows = np.arange(len(cut_off))
    if k < len(rows):
        least = np.partition(cut_off, -k)[-k]
        above, level = rows[cut_off > least], rows[cut_off == least]
        wanted = k - len(above)
        level = level[cost[level] >= np.partition(cost[level], -wanted)[-wanted]]
        rows = np.concatenate([above, level])
    return rows[np.lexsort((-cost[rows], -cut_off[rows]))[:k]]


def displacement(graph: AnyGraph, u: Id, v: Id) -> tuple[float, Edge | None]:
    edge = graph.bottleneck(u, v)
    if edge is not None:
        return edge.weight, edge
    return -math.inf if u == v else math.inf, None


@dataclass(frozen=True, slots=True)
class Supposition:
    """A scenario in users' ids."""

    remove_edges: EdgeBatch
    remove_vertices: Ids
    add_edges: EdgeBatch


def what_if(graph: AnyGraph, supposed: Supposition) -> Answer:
    with within("remove_edges"):
        removed = _columns(graph, supposed.remove_edges, create=False)
        if (row := first_row(~graph.insights().removable(removed))) is not None:
            raise no_such_edge(supposed.remove_edges, row)
    with within("remove_vertices"):
        (gone,) = graph.ids.numbers(supposed.remove_vertices)
        if (row := first_row(gone == NO_VERTEX)) is not None:
            raise no_such_vertex(supposed.remove_vertices, row)
    try:
        with within("add_edges"):
            added = _columns(graph, supposed.add_edges, create=True)
            graph.refuse_weights(supposed.add_edges)
            _refuse_gone(supposed.add_edges, added, gone)
            graph.require_room(len(added.u))
        with graph.changing():
            outcome = graph.insights().what_if(Scenario(removed, gone, graph.ids.fresh, added))
        return graph.answer(outcome)
    finally:
        graph.ids.roll_back()


def _columns(graph: AnyGraph, batch: EdgeBatch, *, create: bool) -> EdgeColumns:
    if batch.time is not None:
        raise Refused(Reason.INVALID_TIME, "a supposed edge has no time; leave it out", 0)
    if graph.settings.window is not None:
        refuse_keys(batch)
    if create:
        u, v = graph.ids.add(batch.u, batch.v, where=np.ones(len(batch), np.bool_))
    else:
        u, v = graph.ids.numbers(batch.u, batch.v)
    return EdgeColumns(u, v, batch.weight, batch.key)


def _refuse_gone(batch: EdgeBatch, added: EdgeColumns, gone: Vertices) -> None:
    for ids, numbers in ((batch.u, added.u), (batch.v, added.v)):
        if (row := first_row(np.isin(numbers, gone))) is not None:
            problem = f"the vertex {quoted(id_at(ids, row))} is in remove_vertices"
            raise Refused(Reason.INVALID_REQUEST, f"{problem}; remove its edges instead", row)
