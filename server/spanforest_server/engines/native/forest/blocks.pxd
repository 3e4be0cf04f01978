cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE, prefetch
from .edge_table cimport EdgeTable
from .tokens cimport IS_VERTEX, Token, end_of, number_of, same_item

cdef int _CAPACITY, _MERGE_LIMIT

cdef struct Block:
    int next
    int previous
    int size
    Token[29] tokens

@cython.final
cdef class Blocks:
    cdef EdgeTable edges
    cdef readonly Block[::1] blocks
    cdef readonly int[::1] chunk_of
    cdef readonly int[::1] of_vertex
    cdef readonly int count, used, free

    cpdef bint has_room(self, int64_t vertices, int64_t blocks)
    cpdef reserve(self, int64_t vertices, int64_t blocks)
    cdef void clear(self) noexcept nogil
    cdef int open(self, int chunk) noexcept nogil
    cdef void close(self, int block) noexcept nogil
    cdef void splice(self, int block, int other) noexcept nogil
    cdef void expect(self, int block) noexcept nogil
    cdef (int, int) find(self, Token token) noexcept nogil
    cdef int list_vertices(self, int first, int[::1] found, int count) noexcept nogil
    cdef void _put(self, int block, int offset, Token token) noexcept nogil
    cdef int append(self, int block, Token token) noexcept nogil
    cdef void insert_after(self, int block, int offset, Token token) noexcept nogil
    cdef void remove(self, int block, int offset) noexcept nogil
    cdef void split_after(self, int block, int offset) noexcept nogil
    cdef int mend(self, int block, int first) noexcept nogil
    cdef bint _take_next(self, int block, int first) noexcept nogil
