"""The questions about cuts: certificates, edge connectivity and sparsifiers."""

from collections.abc import Callable

import numpy as np

from ..engines.edge_connectivity import TooCostly, is_k_connected
from ..engines.values import NO_VERTEX
from .answers import Answer
from .errors import Reason, Refused
from .graph import AnyGraph
from .ids.columns import Id, single
from .settings import RANGES, check_range


def certificate(graph: AnyGraph, k: int) -> Answer:
    check_range(Reason.INVALID_REQUEST, "k", k, RANGES["certificate"])
    return graph.answer({"edges": graph.engine.certificate(k)})


def sparsifier(
    graph: AnyGraph, epsilon: float, oversampling: float | None, seed: int | None
) -> Answer:
    check_range(Reason.INVALID_REQUEST, "epsilon", epsilon, RANGES["sparsifier_epsilon"])
    check_range(
        Reason.INVALID_REQUEST, "oversampling", oversampling, RANGES["sparsifier_oversampling"]
    )
    return graph.answer({"edges": graph.engine.sparsifier(epsilon, oversampling, seed)})


def edge_connectivity(graph: AnyGraph, k: int, pair: tuple[Id, Id] | None) -> Callable[[], bool]:
    """Copies what it needs, so that the graph is free while the answer is worked out."""
    check_range(Reason.INVALID_REQUEST, "k", k, RANGES["certificate"])
    named = None if pair is None else np.concatenate(graph.ids.numbers(*map(single, pair)))
    edges, vertices = graph.engine.certificate(k), graph.engine.vertex_count()

    def decide() -> bool:
        terminals = np.union1d(edges.u, edges.v) if named is None else named
        if NO_VERTEX in terminals:
            return False
        if named is None and len(terminals) < vertices:  # one has no edge to another
            return bool(vertices == 1)
        try:
            return is_k_connected(edges.u, edges.v, k, terminals)
        except TooCostly as refusal:
            raise Refused(Reason.TOO_COSTLY, str(refusal)) from None

    return decide
