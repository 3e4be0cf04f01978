"""Builds topology trees on the host, a whole level at a time.

The edges that are left on a level are arrays of two rows, one for each end.
"""

import numpy as np
from numpy.typing import NDArray

from ...values import Integers
from ..machine import Array
from ..primitives.records import NONE
from .topology_layout import MOST_PORTS_OF_MATES, Clusters, Links


def load_forest(
    leaf: Array,
    links: Links,
    clusters: Clusters,
    a: Integers,
    b: Integers,
    edge: Integers,
    weight: Integers,
    arrival: Integers,
) -> None:
    order = np.lexsort((arrival, weight))  # so that the heavier link has the greater number
    links.rows.take_first(len(order))
    for column, values in (links.edge, edge), (links.weight, weight), (links.arrival, arrival):
        column.upload(values[order])
    nodes, ends = np.unique(np.concatenate([a[order], b[order]]), return_inverse=True)
    leaf.extend(int(nodes[-1]) + 1)
    leaf.upload(np.arange(len(nodes)), at=nodes)

    end, port = ends.reshape(2, -1), _earlier_equals(ends).reshape(2, -1)
    if port.max() > 2:
        raise ValueError("a node has more than three edges")
    reach = np.tile(np.arange(len(order)), (2, 1))
    first, count = 0, len(nodes)  # the level's clusters, which `end` numbers from 0
    levels = []
    while count:
        inner = _maximal_matching(end, count)
        if end.size and not inner.any():
            raise ValueError("the edges are not a forest")
        mate, used = np.full(count, NONE), np.bincount(end.ravel(), 1 << port.ravel(), count)
        mate[end[:, inner]] = end[::-1, inner]
        parent, turn, lifted = _contract(end, port, reach, inner, mate)
        twins, reaches = np.zeros((2, 3, count), np.int64)
        twins[port, end], reaches[port, end] = (4 * (first + end) + port)[::-1], reach
        above = np.where(parent == NONE, NONE, 4 * (first + count + parent) + turn)
        mates = np.where(mate == NONE, NONE, first + mate)
        levels.append([mates, above, used.astype(np.int64), *twins, *reaches])
        end, port, reach = parent[end[:, ~inner]], (port ^ turn[end])[:, ~inner], lifted[:, ~inner]
        first, count = first + count, int(parent.max()) + 1

    clusters.rows.take_first(first)
    columns = clusters.mate, clusters.above, clusters.used, *clusters.twin, *clusters.reach
    for column, parts in zip(columns, zip(*levels, strict=True), strict=True):
        column.upload(np.concatenate(parts))


def _earlier_equals(values: Integers) -> Integers:
    order = np.argsort(values, kind="stable")
    counts = np.empty_like(order)
    counts[order] = np.arange(len(values)) - np.searchsorted(values[order], values[order])
    return counts


def _maximal_matching(end: Integers, count: int) -> NDArray[np.bool_]:
    """Greedy, in a fixed shuffled order, which takes few rounds however the edges are numbered."""
    degree = np.bincount(end.ravel(), minlength=count)
    allowed = (degree[end].sum(axis=0) <= MOST_PORTS_OF_MATES) & (end[0] != end[1])
    waiting = np.random.default_rng(0).permutation(np.flatnonzero(allowed))
    matched, taken = np.zeros(end.shape[1], bool), np.zeros(count, bool)
    while len(waiting):
        place, last = np.arange(len(waiting)), np.zeros(count, np.int64)
        for side in end[:, waiting]:
            np.maximum.at(last, side, place)
        winners = waiting[(last[end[:, waiting]] == place).all(axis=0)]
        matched[winners] = taken[end[:, winners]] = True
        waiting = waiting[~taken[end[:, waiting]].any(axis=0)]
    return matched


def _contract(
    end: Integers, port: Integers, reach: Integers, inner: NDArray[np.bool_], mate: Integers
) -> tuple[Integers, Integers, Integers]:
    """Each cluster's parent and turn, and the reach of each end from its parent's centre."""
    number = np.arange(len(mate))
    degree = np.bincount(end.ravel(), minlength=len(mate))
    second = (mate != NONE) & (mate < number)
    parent = np.where(degree > 0, np.cumsum((degree > 0) & ~second) - 1, NONE)
    parent[second] = parent[mate[second]]

    beyond = second & (degree == 2) & (degree[mate] == 2)
    outer, between = np.zeros((2, len(mate)), np.int64)
    outer[end[:, ~inner]], between[end[:, inner]] = port[:, ~inner], reach[:, inner].max(axis=0)
    turn = np.where(beyond & (outer == outer[mate]), outer ^ (outer + 1) % 3, 0)
    return parent, turn, np.where(beyond[end], np.maximum(reach, between[end]), reach)
