cimport cython
from libc.stdint cimport int64_t

cdef struct Due:
    double stamp
    int item

@cython.final
cdef class StampHeap:
    cdef Due[::1] entries
    cdef public int64_t count

    cpdef reserve(self, int64_t entries)
    cdef bint has_below(self, double floor) noexcept nogil
    cdef int64_t count_below(self, int64_t position, double floor, int64_t enough) noexcept nogil
    cdef void push(self, double stamp, int item) noexcept nogil
    @cython.locals(position=int64_t, below=int64_t)
    cdef int pop(self) noexcept nogil
