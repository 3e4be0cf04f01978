cimport cython
from libc.stdint cimport uint8_t

from ..kit.intrinsics cimport NONE, prefetch
from .edge_table cimport EdgeTable

cdef int _LOOKAHEAD

cdef struct Pending:
    int[2] trees
    int edge

cdef struct Choice:
    double weight
    int edge
    int towards

@cython.final
cdef class Boruvka:
    cdef EdgeTable edges
    cdef uint8_t[::1] in_forest
    cdef Pending[::1] pending
    cdef Choice[::1] choices
    cdef int[::1] renamed

    cdef void run(self) noexcept nogil
    cdef void _choose(self, int trees, int count) noexcept nogil
    cdef int _join(self, int trees) noexcept nogil
    @cython.locals(kept=int)
    cdef int _contract(self, int count) noexcept nogil
