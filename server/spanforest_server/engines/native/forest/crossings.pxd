cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..kit.intrinsics cimport NONE, bit, lowest_bit, prefetch
from .order cimport Bound, is_below

cdef int64_t cell_of(int64_t row, int64_t column) noexcept nogil

@cython.final
cdef class Crossings:
    cdef readonly Bound[::1] cells
    cdef readonly uint64_t[:, ::1] filled
    cdef Bound[::1] least
    cdef Bound unbounded
    cdef uint64_t[::1] masked
    cdef int[::1] owner, columns
    cdef readonly int count, used, free

    cpdef bint has_room(self, int64_t rows)
    cpdef reserve(self, int64_t rows)
    cdef void clear(self) noexcept nogil
    cdef int words(self) noexcept nogil
    cdef int open(self, int owner) noexcept nogil
    cdef void close(self, int row) noexcept nogil
    @cython.locals(columns=uint64_t)
    cdef void empty(self, int row) noexcept nogil
    cdef void expect(self, int row, int column) noexcept nogil
    cdef void lower(self, int row, int column, Bound bound) noexcept nogil
    @cython.locals(bits=uint64_t)
    cdef int list_columns(self, int row) noexcept nogil
    cdef void mask(self, int row) noexcept nogil
    cdef void unmask_all(self) noexcept nogil
    cdef void merge(self, int row, int other) noexcept nogil
