"""The two-colouring of the forest, and an edge that spoils it if any does, in O(m + n log n).

The vertex of seniority i has two copies, 2i and 2i + 1, and a forest edge joins each copy of one
end to the opposite copy of the other. A tree becomes two, led by the copies of its longest-standing
vertex, and an even copy follows the even leader just when the path between them is even.
"""

from typing import NamedTuple

import numpy as np

from ...values import Mask
from ..kit.union_find import UnionFind
from .ordering import seniority
from .snapshot import Snapshot


class Colouring(NamedTuple):
    sides: Mask
    """Aligned with the snapshot's vertices; false for the longest-standing of each component."""
    odd_row: int
    """The oldest edge that joins equal sides, or -1 if the graph is bipartite."""


def two_colouring(snapshot: Snapshot) -> Colouring:
    position, rows = seniority(snapshot), np.flatnonzero(snapshot.in_forest)
    u, v = 2 * position[snapshot.u[rows]], 2 * position[snapshot.v[rows]]
    copies = UnionFind(2 * len(snapshot.vertices))
    copies.unite_all(u, v + 1)
    copies.unite_all(u + 1, v)
    sides = (copies.leaders()[::2] & 1).astype(np.bool_)

    side_of = np.zeros(snapshot.vertex_bound, np.bool_)
    side_of[snapshot.vertices] = sides
    odd = np.flatnonzero(side_of.take(snapshot.u) == side_of.take(snapshot.v))
    return Colouring(sides, int(odd[snapshot.arrival[odd].argmin()]) if len(odd) else -1)
