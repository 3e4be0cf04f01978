cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport prefetch
from ..kit.stamp_heap cimport StampHeap

cdef int _LOOKAHEAD
cdef double _ABSENT

@cython.final
cdef class Roll:
    cdef double[::1] latest
    cdef StampHeap due
    cdef double horizon
    cdef int live

    @cython.locals(departed=int[::1], count=int)
    cpdef slide(self, const int[::1] u, const int[::1] v, const double[::1] stamp, double floor)
    cdef void _meet(self, int vertex, double stamp) noexcept nogil
