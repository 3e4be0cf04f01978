cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from .intrinsics cimport NONE, prefetch

cdef struct Slot:
    uint32_t code
    int item_plus_one

@cython.final
cdef class HashIndex:
    cdef Slot[::1] slots
    cdef readonly int64_t capacity

    cpdef reserve(self, int64_t items)
    cdef int64_t _home(self, uint64_t code) noexcept nogil
    cdef int64_t _after(self, int64_t position) noexcept nogil
    cdef int64_t _seek(self, uint32_t code, int64_t position) noexcept nogil
    cdef void expect(self, uint32_t code) noexcept nogil
    cdef int64_t first(self, uint32_t code) noexcept nogil
    cdef int64_t following(self, int64_t position) noexcept nogil
    cdef int item(self, int64_t position) noexcept nogil
    cdef void add(self, uint32_t code, int item) noexcept nogil
    cdef void remove(self, uint32_t code, int item) noexcept nogil
