cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE
from ..kit.union_find cimport UnionFind

cdef int _LOOKAHEAD

@cython.final
cdef class _Contraction:
    cdef const int[::1] parent, earlier, later
    cdef const int64_t[::1] rows
    cdef UnionFind parts
    cdef int64_t[::1] replacements

    cdef void run(self) noexcept nogil
