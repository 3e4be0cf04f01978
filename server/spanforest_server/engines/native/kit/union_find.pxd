cimport cython

from .intrinsics cimport prefetch

cdef int _LOOKAHEAD

@cython.final
cdef class UnionFind:
    cdef int[::1] parent

    cdef void expect(self, int item) noexcept nogil
    cdef int find(self, int item) noexcept nogil
    cdef int link(self, int leader, int other_leader) noexcept nogil
    cpdef unite_all(self, const int[::1] items, const int[::1] others)
