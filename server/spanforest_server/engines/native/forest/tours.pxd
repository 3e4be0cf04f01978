cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..kit.intrinsics cimport NONE, prefetch
from .balancer cimport Balancer
from .blocks cimport Blocks
from .chunks cimport Chunks
from .edge_table cimport EdgeTable
from .tokens cimport (
    COLOUR, IN_FOREST, IS_VERTEX, Token, end_of, half_token, number_of, same_item, vertex_token,
)

@cython.final
cdef class Tours:
    cdef readonly EdgeTable edges
    cdef readonly Blocks blocks
    cdef readonly Chunks chunks
    cdef readonly Balancer balancer
    cdef readonly uint64_t odd_edges

    cdef int64_t tree_of(self, int vertex) noexcept nogil
    cdef void expect(self, int vertex) noexcept nogil
    cdef bint in_forest(self, int edge) noexcept nogil
    cdef void attach(self, int edge) noexcept nogil
    cdef void detach(self, int edge) noexcept nogil
    cdef void release(self, int edge) noexcept nogil
    cdef void claim(self, int edge) noexcept nogil
    cdef int cut(self, int edge) noexcept nogil
    cdef void link(self, int edge) noexcept nogil
    cdef int64_t list_incident(self, int vertex, int[::1] found, int64_t count) noexcept nogil
    cdef void _plant(self, int vertex) noexcept nogil
    cdef void _resize(self, int chunk, int change) noexcept nogil
    cdef int _colour_at(self, int block, int offset) noexcept nogil
    cdef bint _joins_like_colours(self, int edge) noexcept nogil
    cdef void _toggle_spare(self, int edge) noexcept nogil
    cdef (int, int) _end_blocks_at(self, int edge) noexcept nogil
    cdef (int, int) _splice_chunks_at(self, int edge) noexcept nogil
    cdef bint _comes_first(self, int block, int other) noexcept nogil
    cdef bint _is_shorter(self, int chunk, int other) noexcept nogil
    cdef void _relabel(self, int start, int64_t tree, bint invert) noexcept nogil
    cdef void _mend_seams(self, int edge) noexcept nogil
