cimport cython
from libc.stdint cimport int64_t

from ..kit.union_find cimport UnionFind

cdef int _LOOKAHEAD

@cython.final
cdef class _Merger:
    cdef const int[::1] parent, size, earlier, later
    cdef const int64_t[::1] rows
    cdef UnionFind blocks
    cdef int[::1] places
    cdef int64_t[::1] entering
    cdef int merges

    cdef void run(self) noexcept nogil
    cdef void _climb_to(self, int block, int ancestor, int64_t row) noexcept nogil
    cdef void _climb_together(self, int block, int other, int64_t row) noexcept nogil
    cdef int _merge(self, int block, int other, int64_t row) noexcept nogil
