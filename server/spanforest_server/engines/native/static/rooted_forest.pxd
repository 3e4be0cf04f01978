cimport cython

from ..kit.intrinsics cimport NONE, prefetch

cdef int _LOOKAHEAD

cdef struct Node:
    int degree
    int neighbours
    int rows
    int size

@cython.final
cdef class _Rooting:
    cdef const int[::1] vertices, rows, u, v
    cdef Node[::1] nodes
    cdef int[::1] queue, place, parent, row, size

    cdef void gather_edges(self) noexcept nogil
    cdef void _toggle(self, int vertex, int neighbour, int row, int change) noexcept nogil
    @cython.locals(queued=int)
    cdef void pluck_leaves(self) noexcept nogil
    @cython.locals(taken=int, parent=int, row=int, place=int)
    cdef void assign_places(self) noexcept nogil
