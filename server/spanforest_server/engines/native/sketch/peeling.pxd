cimport cython
from libc.stdint cimport int64_t

from ..kit.union_find cimport UnionFind

@cython.locals(
    start=int64_t[::1], depth=int[::1], forests=int[::1], sets=UnionFind, low=int, high=int
)
cpdef peel(const int[::1] u, const int[::1] v, int vertex_bound, int k)
