cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

ctypedef (uint64_t, uint64_t, uint64_t, uint64_t) State

cdef uint64_t _rotate(uint64_t word, int by) noexcept nogil
cdef State _round(State state) noexcept nogil
cdef State _absorb(State state, uint64_t word) noexcept nogil
cdef uint64_t _finish(State state, uint64_t tail, uint64_t length) noexcept nogil

@cython.final
cdef class Hasher:
    cdef State start

    cpdef uint64_t of_word(self, uint64_t word) noexcept nogil
    cpdef uint64_t of_pair(self, uint64_t first, uint64_t second) noexcept nogil
    @cython.locals(word=uint64_t, byte=uint64_t)
    cpdef uint64_t of_bytes(self, const uint8_t[::1] data, int64_t start, int64_t end) noexcept nogil
