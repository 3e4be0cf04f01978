cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from ...engines.native.kit.hash_index cimport HashIndex
from ...engines.native.kit.intrinsics cimport NONE
from .keys cimport Keys

cdef int _GROUP, _SLICE

@cython.final
cdef class IdTable:
    cdef readonly Keys keys
    cdef HashIndex index
    cdef uint32_t[::1] codes, group
    cdef int[::1] free
    cdef readonly int count
    cdef int used

    cpdef bint has_room(self, int64_t more)
    cdef _reserve(self, int64_t more)
    @cython.locals(
        numbers=int[::1], fresh=int[::1], rows=int64_t, row=int64_t,
        start=int64_t, stop=int64_t, creating=bint,
    )
    cpdef resolve(self, ids, int width, const uint8_t[::1] create)
    cpdef release(self, const int[::1] numbers)
    cdef void _load_group(self, int64_t start, int64_t stop, int64_t rows, int width) noexcept nogil
    cdef int _find(self, uint32_t code, int64_t at) noexcept nogil
    cdef int _add(self, uint32_t code, int64_t at) noexcept nogil
