"""Certificates and sparsifiers of a graph that keeps its edges: the same reductions, run once."""

from dataclasses import replace

import numpy as np

from ..values import EdgeColumns, Floats, Integers, Unanswerable
from .parts import Arrivals, Kit
from .sparsifier import Sparsifier


def _as_stream(edges: EdgeColumns, stamp: Floats) -> tuple[int, Arrivals]:
    """A bound on the vertices, and the edges but for self-loops. `arrival` is the row."""
    stream = Arrivals(edges.u, edges.v, edges.weight, stamp, np.arange(len(edges.u)))
    return int(max(edges.u.max(initial=0), edges.v.max(initial=0))) + 1, stream.without_loops()


def certificate_rows(kit: Kit, edges: EdgeColumns, k: int) -> Integers:
    """Lighter edges are preferred, so the first forest is the minimum one."""
    vertex_bound, stream = _as_stream(edges, -edges.weight)
    forests = kit.deep_certificate(k)
    forests.reserve(vertex_bound, len(stream))
    forests.insert(stream)
    return np.sort(forests.edges(k).arrival)


def certificate(kit: Kit, edges: EdgeColumns, k: int) -> EdgeColumns:
    return edges.rows(certificate_rows(kit, edges, k))


def sparsifier(
    kit: Kit, edges: EdgeColumns, epsilon: float, oversampling: float | None, seed: int | None
) -> EdgeColumns:
    vertex_bound, stream = _as_stream(edges, np.zeros(len(edges.u)))
    if (lightest := stream.weight.min(initial=0)) < 0:
        raise Unanswerable(f"a sparsifier takes weights as capacities, and one here is {lightest}")
    sampler = Sparsifier(kit, epsilon, oversampling, seed or 0)
    sampler.reserve(vertex_bound, stream)
    sampler.insert(stream)
    kept = sampler.edges(epsilon).in_order()
    return replace(edges.rows(kept.arrival), weight=kept.weight)
