cimport cython
from libc.stdint cimport uint8_t

from ..kit.intrinsics cimport NONE, prefetch
from .blocks cimport Blocks
from .boruvka cimport Boruvka
from .chunks cimport Chunks
from .edge_table cimport EdgeTable
from .path_maxima cimport PathMaxima
from .tokens cimport IN_FOREST, IS_VERTEX, Token, end_of, half_token, number_of, vertex_token
from .tours cimport Tours

cdef int _LOOKAHEAD

cdef struct Span:
    int start
    int end

@cython.final
cdef class Builder:
    cdef EdgeTable edges
    cdef PathMaxima paths
    cdef Tours tours
    cdef Chunks chunks
    cdef Blocks blocks
    cdef Boruvka boruvka
    cdef Span[::1] unvisited
    cdef Token[::1] halves
    cdef uint8_t[::1] colours
    cdef int chunk, block

    cdef void run(self) noexcept nogil
    cdef void _group_halves(self) noexcept nogil
    @cython.locals(end=int)
    cdef void _walk(self, int root) noexcept nogil
    cdef void _expect_halves(self, int vertex) noexcept nogil
    cdef void _start_chunk(self) noexcept nogil
    cdef void _emit(self, Token token) noexcept nogil
    cdef void _sum_up(self) noexcept nogil
