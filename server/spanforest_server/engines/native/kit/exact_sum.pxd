cimport cython
from libc.stdint cimport int64_t, uint64_t

from .intrinsics cimport bit, float_bits

@cython.final
cdef class ExactSum:
    cdef int64_t[::1] digits

    cdef void clear(self) noexcept nogil
    @cython.locals(sign=int64_t, exponent=int, low=int64_t, middle=int64_t, high=int64_t)
    cpdef void add(self, double value) noexcept nogil
