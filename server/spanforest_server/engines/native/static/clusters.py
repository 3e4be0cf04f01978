"""Components under a weight threshold, which is single-linkage clustering, in O(m + n log n).

The light edges of the minimum spanning forest connect all that the graph's light edges do, so no
other rows are needed. Vertices are numbered by seniority, which makes a set's leader its label.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...values import NO_VERTEX, Integers, Vertices
from ..kit.union_find import UnionFind
from .ordering import seniority, stable_order
from .snapshot import Snapshot


class Clusters(NamedTuple):
    """Largest first; of equal sizes, the one with the older label first."""

    labels: Vertices
    """The longest-standing vertex of each."""
    sizes: Integers
    members: Vertices
    """Those of the first, from longest-standing to newest, then those of the second, and so on."""
    index_of: NDArray[np.int32]
    """By vertex number: the position of its cluster, or -1 if there is no such vertex."""


def clusters(snapshot: Snapshot, max_weight: float) -> Clusters:
    vertices, position = snapshot.vertices, seniority(snapshot)
    rows = np.flatnonzero(snapshot.in_forest & (snapshot.weight <= max_weight))
    sets = UnionFind(len(vertices))
    sets.unite_all(position[snapshot.u[rows]], position[snapshot.v[rows]])
    leader_of = sets.leaders()

    followers = np.bincount(leader_of)
    leaders = np.flatnonzero(followers)
    leaders = leaders[stable_order(-followers[leaders])]
    labels = vertices[leaders]

    index_of = np.full(snapshot.vertex_bound, NO_VERTEX, np.int32)
    index_of[labels] = np.arange(len(labels))
    index_of[vertices] = indices = index_of[vertices[leader_of]]
    return Clusters(labels, followers[leaders], vertices[stable_order(indices)], index_of)
