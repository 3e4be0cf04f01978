cimport cython

@cython.final
cdef class UnionFind:
    cdef int[::1] parent

    cdef int find(self, int item) noexcept nogil
    cdef int size(self, int item) noexcept nogil
    cdef bint unite(self, int item, int other) noexcept nogil
