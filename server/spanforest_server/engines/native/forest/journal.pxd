cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE
from .edge_table cimport EdgeTable
from .path_maxima cimport PathMaxima

cdef struct Note:
    double weight
    int64_t arrival
    int64_t key
    int[2] ends
    int entered

@cython.final
cdef class Journal:
    cdef EdgeTable edges
    cdef Note[::1] notes
    cdef int64_t count
    cdef bint recording

    cpdef reserve(self, int64_t more)
    cdef void note(self, int edge, bint entered) noexcept nogil
    cdef void note_forest(self, PathMaxima paths, bint entered) noexcept nogil
