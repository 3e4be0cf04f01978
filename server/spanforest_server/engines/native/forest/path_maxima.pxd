cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE, prefetch
from .edge_table cimport EdgeTable

cdef int _STALE, _SCOUTED_STEPS

cdef struct Node:
    int[2] child
    int parent
    int edge
    int heaviest
    int flipped

@cython.final
cdef class PathMaxima:
    cdef EdgeTable edges
    cdef readonly Node[::1] nodes

    cpdef reserve(self, int64_t vertices)
    cdef void isolate(self, int vertex) noexcept nogil
    cdef void hang(self, int vertex, int parent, int edge) noexcept nogil
    cdef void link(self, int edge) noexcept nogil
    cdef void cut(self, int edge) noexcept nogil
    cdef int heaviest_between(self, int u, int v) noexcept nogil
    cdef int list_path(self, int u, int v, int[::1] vertices, int[::1] edges) noexcept nogil
    cdef void scout(self, int[::1] walkers, int count) noexcept nogil
    cdef int _side(self, int node) noexcept nogil
    cdef void _push(self, int node) noexcept nogil
    cdef void _rotate(self, int node, int side) noexcept nogil
    @cython.locals(has_grandparent=bint)
    cdef void _splay(self, int node) noexcept nogil
    cdef void _expose(self, int vertex) noexcept nogil
    cdef void _make_root(self, int vertex) noexcept nogil
    cdef int _heavier(self, int edge, int other) noexcept nogil
    cdef int _heaviest_under(self, int top) noexcept nogil
