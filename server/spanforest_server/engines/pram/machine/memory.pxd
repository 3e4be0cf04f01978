cimport cython
from libc.stdint cimport int64_t

from .clock cimport Clock
from .registers cimport Register, like, team, word

cdef struct Cell:
    int64_t value
    int64_t read_at
    int64_t written_at

@cython.final
cdef class Array:
    cdef Clock clock
    cdef readonly str name
    cdef Cell[::1] cells
    cdef int64_t size, fill

    @cython.locals(places=Register, active=Register, result=Register, fallback=Register)
    cpdef Register read(self, index, where=*, otherwise=*)
    @cython.locals(
        shape=Register, places=Register, active=Register, values=Register, contested=bint, order=int64_t[::1]
    )
    cpdef write(self, index, value, where=*)
    cdef Register _processors(self, index, where, value)
    cdef int _require_inside(self, int64_t cell, int64_t lane) except -1
    cdef _clash(self, str what, int64_t cell, Register places, Register active, int64_t width)
    cdef _race(self, str what, int64_t cell, int64_t lane, str earlier)

@cython.locals(relay=Array)
cpdef Register broadcast(Clock clock, Register me, Register value)
