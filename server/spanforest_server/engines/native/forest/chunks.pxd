cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..kit.intrinsics cimport NONE, prefetch
from .blocks cimport Blocks
from .crossings cimport Crossings
from .edge_table cimport EdgeTable
from .tokens cimport COLOUR, IN_FOREST, IS_VERTEX, Token, end_of, number_of

cdef int _LOOKAHEAD

cdef struct Chunk:
    int64_t tree
    uint64_t signature
    int next
    int previous
    int first
    int size
    int vertices
    int oldest
    int row
    short inverted
    short stale

@cython.final
cdef class Chunks:
    cdef readonly EdgeTable edges
    cdef readonly Blocks blocks
    cdef readonly Crossings crossings
    cdef readonly Chunk[::1] chunks
    cdef Token[::1] spares
    cdef int[::1] facing
    cdef readonly int64_t[::1] births
    cdef readonly int count, used, free
    cdef int64_t trees

    cpdef bint has_room(self, int64_t chunks)
    cpdef reserve(self, int64_t chunks, int64_t size_limit)
    cpdef reserve_births(self, int64_t vertices)
    cdef void clear(self) noexcept nogil
    cdef int open(self) noexcept nogil
    cdef void close(self, int chunk) noexcept nogil
    cdef int64_t new_tree(self) noexcept nogil
    cdef void splice(self, int chunk, int other) noexcept nogil
    cdef int last_block(self, int chunk) noexcept nogil
    cdef int of_half(self, int edge, int end) noexcept nogil
    cdef int mend(self, int block) noexcept nogil
    @cython.locals(count=int, vertices=int)
    cdef int list_spares(self, int chunk) noexcept nogil
    @cython.locals(signature=uint64_t)
    cdef int take_stock(self, int chunk) noexcept nogil
    cdef int older(self, int vertex, int other) noexcept nogil
    cdef int find_oldest(self, int chunk) noexcept nogil
    cdef void enter(self, int edge) noexcept nogil
    cdef void face_spares(self, int count) noexcept nogil
    @cython.locals(entering=int)
    cdef void enter_spares(self, int chunk, int count) noexcept nogil
    cdef void ensure_row(self, int chunk) noexcept nogil
    cdef void drop_row(self, int chunk) noexcept nogil
    cdef (int, int) carve(self, int chunk, int before, int last) noexcept nogil
    cdef int split_after(self, int block) noexcept nogil
    cdef void absorb(self, int after, int last) noexcept nogil
