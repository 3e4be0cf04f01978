cimport cython
from libc.stdint cimport int64_t

from ..kit.intrinsics cimport NONE
from .blocks cimport Blocks
from .chunks cimport Chunks
from .tokens cimport number_of

cdef int _STEP_ALLOWANCE

@cython.final
cdef class Balancer:
    cdef Chunks chunks
    cdef Blocks blocks
    cdef readonly int size_limit, merge_limit
    cdef bint fixed
    cdef int[::1] touched_chunks
    cdef int touched_count

    cdef (int64_t, int64_t, int64_t) _needs(self, int64_t vertices, int64_t tokens, int64_t steps)
    cpdef fit(self, int64_t vertices, int64_t tokens)
    cpdef bint has_room(self, int64_t vertices, int64_t tokens, int64_t steps)
    cpdef reserve(self, int64_t vertices, int64_t tokens, int64_t steps)
    cdef void touch(self, int chunk) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef int split_after(self, int block, int offset) noexcept nogil
    cdef void _halve(self, int chunk) noexcept nogil
    cdef bint _fits_with_next(self, int chunk) noexcept nogil
    cdef int _merge_with_next(self, int chunk) noexcept nogil
    cdef void _dissolve(self, int chunk) noexcept nogil
