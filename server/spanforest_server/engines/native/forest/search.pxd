cimport cython

from ..kit.intrinsics cimport NONE
from .chunks cimport Chunks
from .crossings cimport Crossings, cell_of
from .edge_table cimport EdgeTable
from .order cimport Bound, is_below
from .tokens cimport number_of

@cython.final
cdef class ReplacementSearch:
    cdef EdgeTable edges
    cdef Chunks chunks
    cdef Crossings crossings
    cdef Bound[::1] doubts
    cdef int[::1] rows, doubted
    cdef int doubted_count, cut_edge
    cdef Bound best

    cpdef reserve(self)
    cdef int lightest_leaving(self, int side, int cut_edge) noexcept nogil
    cdef void _scan(self, int chunk) noexcept nogil
    cdef void _read_rows(self, int side) noexcept nogil
    cdef void _check(self, int row, int column, Bound bound) noexcept nogil
