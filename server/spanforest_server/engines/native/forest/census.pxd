cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE
from .blocks cimport Blocks
from .chunks cimport Chunks

cdef struct Tally:
    int label
    int size

@cython.final
cdef class Census:
    cdef Chunks chunks
    cdef Blocks blocks

    @cython.locals(labels=int[::1], sizes=int64_t[::1], by_row=Tally[::1])
    cpdef components_of(self, const int[::1] vertices)
    @cython.locals(found=int[::1], count=int)
    cpdef members_of(self, const int[::1] vertices, int64_t total)
    @cython.locals(tally=Tally)
    cdef Tally _tally(self, int start, Tally[::1] by_row) noexcept nogil
