cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ..kit.intrinsics cimport NONE, prefetch

cdef int _LANES

cdef struct Tie:
    double stamp
    int parent
    int tag

cdef struct Carried:
    double stamp
    int low
    int high
    int tag

@cython.final
cdef class RecencyForest:
    cdef readonly Tie[::1] ties
    cdef int64_t[::1] ranks
    cdef Carried[::1] lanes
    cdef uint64_t salt, stir
    cdef double floor, last_odd_cycle
    cdef readonly int size

    cpdef reserve(self, int64_t vertex_bound)
    @cython.locals(twin=RecencyForest)
    cpdef RecencyForest copy(self)
    cpdef bint is_bipartite(self)
    @cython.locals(joined=uint8_t[::1])
    cpdef connected(self, const int[::1] u, const int[::1] v)
    @cython.locals(weakest=int)
    cpdef int weakest_between(self, int u, int v)
    cdef int insert(
        self,
        const int[::1] u,
        const int[::1] v,
        const double[::1] stamp,
        const int[::1] slots,
        Tie[::1] dropped,
    ) noexcept nogil
    cdef bint _outranks(self, Tie tie, double stamp, int tag) noexcept nogil
    @cython.locals(mixed=uint64_t)
    cdef uint64_t _priority(self, uint64_t vertex) noexcept nogil
    @cython.locals(u_is_low=int)
    cdef void _carry(self, int lane, int u, int v) noexcept nogil
    cdef bint _step(self, int lane) noexcept nogil
    cdef int _root(self, int vertex) noexcept nogil
