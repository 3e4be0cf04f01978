"""Splits edges into k nested forests in O(m log k), each edge to the first that it fits.

Each forest's components lie within those of the one before, so that first forest is found by
bisection. A vertex is in the first few forests only, no more than its degree, so all their
union-find nodes together are O(m).
"""

import cython
import numpy as np

from ..kit.arrays import Array, whole
from ..kit.union_find import UnionFind


def peel(u: Array, v: Array, vertex_bound: int, k: int) -> Array:
    """For each edge in turn its forest, from 0; k if it fits none. None is a self-loop."""
    degrees = np.bincount(np.concatenate([whole(u), whole(v)]), minlength=vertex_bound)
    start = np.concatenate([[0], np.minimum(degrees, k).cumsum()])  # of a vertex's nodes
    sets = UnionFind(start[vertex_bound])
    depth = np.zeros(vertex_bound, np.int32)  # how many forests a vertex is in so far
    forests = np.empty(len(u), np.int32)
    with cython.nogil:
        for row in range(len(u)):
            first, second = start[u[row]], start[v[row]]
            low, high = 0, min(depth[u[row]], depth[v[row]])
            while low < high:
                middle = low + high >> 1
                if sets.find(first + middle) == sets.find(second + middle):
                    low = middle + 1
                else:
                    high = middle
            forests[row] = low
            if low < k:
                sets.link(sets.find(first + low), sets.find(second + low))
                depth[u[row]] = max(depth[u[row]], low + 1)
                depth[v[row]] = max(depth[v[row]], low + 1)
    return whole(forests)
