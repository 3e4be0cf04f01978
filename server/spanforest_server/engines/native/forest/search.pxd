cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..kit.intrinsics cimport NONE, bit, lowest_bit
from .chunks cimport Chunks
from .crossings cimport Bound, Crossings, cell_of
from .edge_table cimport EdgeTable
from .order cimport precedes
from .tokens cimport number_of

@cython.final
cdef class ReplacementSearch:
    cdef EdgeTable edges
    cdef Chunks chunks
    cdef Crossings crossings
    cdef uint64_t[::1] inside
    cdef Bound[::1] doubts
    cdef int[::1] doubted
    cdef int doubted_count, cut_edge
    cdef Bound best, unbounded

    cpdef reserve(self)
    cdef int lightest_leaving(self, int side, int cut_edge) noexcept nogil
    cdef bint _beats_best(self, double weight, int64_t arrival) noexcept nogil
    cdef bint _consider(self, int edge) noexcept nogil
    cdef void _scan(self, int chunk) noexcept nogil
    @cython.locals(columns=uint64_t)
    cdef void _read_rows(self, int side) noexcept nogil
    @cython.locals(current=bint)
    cdef void _check_cell(self, int row, int column) noexcept nogil
