cimport cython
from libc.math cimport ldexp
from libc.stdint cimport int64_t, uint64_t

from .intrinsics cimport bit, float_bits

cdef int _PLACES

@cython.final
cdef class ExactSum:
    cdef int64_t[::1] digits, carried
    cdef int start, stop

    cpdef void clear(self) noexcept nogil
    @cython.locals(sign=int64_t, exponent=int, low=int64_t, middle=int64_t, high=int64_t)
    cpdef void add(self, double value) noexcept nogil
    @cython.locals(negative=bint, top=int)
    cpdef double value(self) noexcept nogil
    @cython.locals(carry=int64_t)
    cdef int64_t _carry(self, int64_t sign) noexcept nogil
    @cython.locals(second=int64_t, third=int64_t, sticky=int64_t, upper=int64_t, lower=int64_t)
    cdef double _rounded(self, int top) noexcept nogil
