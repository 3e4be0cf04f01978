cimport cython
from libc.stdint cimport int64_t

from ..kit.exact_sum cimport ExactSum
from ..kit.intrinsics cimport NONE

@cython.final
cdef class _Tally:
    cdef const int[::1] size, tree_size, leaders
    cdef const double[::1] weight_above, entering
    cdef const int64_t[::1] edge_counts
    cdef ExactSum total
    cdef int[::1] beyond
    cdef int64_t[::1] pieces, cut_off
    cdef double[::1] weight_change

    @cython.locals(start=int64_t)
    cdef void run(self) noexcept nogil
    @cython.locals(others=int, above=int, largest=int, child=int)
    cdef void _count_pieces(self, int place) noexcept nogil
    @cython.locals(child=int)
    cdef void _weigh(self, int place, int64_t start, int64_t stop) noexcept nogil
