cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..kit.hash_index cimport HashIndex
from ..kit.hashing cimport Hasher
from ..kit.intrinsics cimport NONE
from .order cimport Bound, bound_at, is_below

cdef struct EdgeState:
    double weight
    int64_t arrival
    uint64_t label
    int[2] block

cdef struct EdgeName:
    int[2] ends
    int64_t key

@cython.final
cdef class EdgeTable:
    cdef readonly EdgeState[::1] states
    cdef readonly EdgeName[::1] names
    cdef HashIndex index
    cdef Hasher hasher
    cdef readonly int count, used
    cdef int free
    cdef int64_t arrivals

    cpdef bint has_room(self, int64_t edges)
    cpdef reserve(self, int64_t edges)
    @cython.locals(low=uint64_t, high=uint64_t)
    cdef uint32_t code(self, int u, int v, int64_t key) noexcept nogil
    cdef void expect(self, uint32_t code) noexcept nogil
    cdef int find(self, uint32_t code, int u, int v, int64_t key) noexcept nogil
    cdef int add(self, uint32_t code, int u, int v, int64_t key, double weight) noexcept nogil
    cdef void renew(self, int edge, double weight) noexcept nogil
    cdef void remove(self, uint32_t code, int edge) noexcept nogil
    cdef bint joins(self, int edge, int u, int v) noexcept nogil
    cdef Bound bound(self, int edge) noexcept nogil
    cdef bint lighter(self, int edge, int other) noexcept nogil
