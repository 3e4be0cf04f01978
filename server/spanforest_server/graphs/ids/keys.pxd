cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from ...engines.native.kit.hashing cimport Hasher
from ...engines.native.kit.intrinsics cimport prefetch

cdef class Keys:
    cdef Hasher hasher

    cpdef ids_of(self, const int[::1] numbers)
    cpdef bind(self, ids)
    cpdef reserve(self, int64_t used, int64_t capacity, int64_t more)
    cdef uint32_t code(self, int64_t at) noexcept nogil
    cdef void expect(self, int number) noexcept nogil
    cdef bint matches(self, int number, int64_t at) noexcept nogil
    cdef void store(self, int number, int64_t at) noexcept nogil
    cdef void discard(self, int number) noexcept nogil

cdef class IntegerKeys(Keys):
    cdef int64_t[::1] values
    cdef const int64_t[::1] column

    cpdef ids_of(self, const int[::1] numbers)
    cpdef bind(self, ids)
    cpdef reserve(self, int64_t used, int64_t capacity, int64_t more)
    cdef uint32_t code(self, int64_t at) noexcept nogil
    cdef void expect(self, int number) noexcept nogil
    cdef bint matches(self, int number, int64_t at) noexcept nogil
    cdef void store(self, int number, int64_t at) noexcept nogil

cdef struct Span:
    int64_t start
    int64_t length

cdef class TextKeys(Keys):
    cdef Span[::1] spans
    cdef uint8_t[::1] arena
    cdef int64_t filled, live, longest
    cdef const uint8_t[::1] data
    cdef const int64_t[::1] offsets

    @cython.locals(offsets=int64_t[::1], data=uint8_t[::1])
    cpdef ids_of(self, const int[::1] numbers)
    cpdef bind(self, ids)
    @cython.locals(arena=uint8_t[::1], filled=int64_t)
    cpdef reserve(self, int64_t used, int64_t capacity, int64_t more)
    cdef uint32_t code(self, int64_t at) noexcept nogil
    cdef void expect(self, int number) noexcept nogil
    cdef bint matches(self, int number, int64_t at) noexcept nogil
    cdef void store(self, int number, int64_t at) noexcept nogil
    cdef void discard(self, int number) noexcept nogil
    cdef void _copy(self, int number, uint8_t[::1] target, int64_t start) noexcept nogil
