"""The graph algorithms of the initial build, which the host runs on all of a level at once."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from ...values import Integers
from ..primitives.records import NONE
from .copies import ACROSS, BACK, FORWARD


def spanning_forest(vertex: Integers) -> NDArray[np.bool_]:
    """Which edges are in the MSF. Edge i joins `vertex[2i]` and `vertex[2i + 1]`.

    They come lightest first, and none is parallel to another.
    """
    rank, size = np.arange(len(vertex) // 2), vertex.max() + 1
    graph = _sparse(rank + 1, vertex[::2], vertex[1::2], size)
    return np.isin(rank + 1, csgraph.minimum_spanning_tree(graph).data.astype(np.int64))


def paths(vertex: Integers) -> tuple[Integers, Integers]:
    """Line up the ends of each vertex. Gives the end before each, and the end after it."""
    order = np.argsort(vertex, kind="stable")
    joined = vertex[order[:-1]] == vertex[order[1:]]
    first, second = order[:-1][joined], order[1:][joined]
    before, after = np.full((2, len(vertex)), NONE)
    before[second], after[first] = first, second
    return before, after


def euler_tours(
    before: Integers, after: Integers, in_forest: NDArray[np.bool_]
) -> tuple[Integers, Integers, Integers]:
    """The end and the way of each copy, tour after tour, and the number of ends in each tour."""
    end = np.arange(len(before))
    following = np.empty((len(end), 3), np.int64)
    following[:, ACROSS] = 3 * (end ^ in_forest[end >> 1]) + FORWARD
    following[:, FORWARD] = np.where(after != NONE, 3 * after + ACROSS, 3 * end + BACK)
    following[:, BACK] = np.where(before != NONE, 3 * before + BACK, 3 * end + ACROSS)
    successor = following.ravel()

    tour = csgraph.connected_components(_arcs(successor), directed=False)[1]
    _, first, copies = np.unique(tour, return_index=True, return_counts=True)
    last = successor == first[tour]
    successor[last] = np.roll(first, -1)[tour[last]]  # one cycle through all of the tours
    order = csgraph.breadth_first_order(_arcs(successor), first[0], return_predecessors=False)
    return order.astype(np.int64) // 3, order.astype(np.int64) % 3, copies // 3


def _arcs(successor: Integers) -> csr_array:
    size = len(successor)
    return _sparse(np.ones_like(successor), np.arange(size), successor, size)


def _sparse(values: Integers, rows: Integers, columns: Integers, size: int) -> csr_array:
    cells = rows.astype(np.int32), columns.astype(np.int32)
    return csr_array((values, cells), (size, size), np.float64)
