cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE
from ..kit.stamp_heap cimport StampHeap

cdef struct Entry:
    double stamp
    double weight
    int64_t arrival
    int[2] ends

@cython.final
cdef class EdgeQueue:
    cdef readonly Entry[::1] entries
    cdef int[::1] line, free
    cdef StampHeap late
    cdef readonly int count, used
    cdef int line_start, line_count
    cdef int64_t arrivals

    cpdef bint has_room(self, int64_t edges)
    cpdef reserve(self, int64_t edges)
    cdef int _place(self, int position) noexcept nogil
    cdef int push(self, int u, int v, double weight, double stamp) noexcept nogil
    cpdef int count_below(self, double floor, int enough) noexcept nogil
    cdef int pop_below(self, double floor) noexcept nogil
