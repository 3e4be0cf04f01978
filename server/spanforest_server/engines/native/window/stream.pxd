cimport cython
from libc.stdint cimport int64_t, uint8_t

from ..kit.intrinsics cimport prefetch
from .edge_queue cimport EdgeQueue
from .recency_forest cimport RecencyForest, Tie

cdef int _LOOKAHEAD

@cython.final
cdef class Stream:
    cdef readonly EdgeQueue queue
    cdef readonly RecencyForest recency
    cdef uint8_t[::1] spanning
    cdef readonly int[::1] degrees
    cdef readonly int64_t[::1] births
    cdef int64_t born
    cdef readonly int vertex_count

    cpdef bint has_room(self, int64_t rows)
    cdef _reserve(self, int64_t vertex_bound, int64_t edges)
    @cython.locals(
        added=int[::1], arrived=int[::1], expired=int[::1], departed=int[::1],
        dropped=Tie[::1], vertex_bound=int,
    )
    cpdef slide(
        self,
        const int[::1] u,
        const int[::1] v,
        const double[::1] weight,
        const double[::1] stamp,
        double floor,
    )
    cdef int _push(
        self,
        const int[::1] u,
        const int[::1] v,
        const double[::1] weight,
        const double[::1] stamp,
        int[::1] added,
        int[::1] arrived,
    ) noexcept nogil
    cdef int _pop(self, double floor, int[::1] expired, int[::1] departed) noexcept nogil
