cimport cython
from libc.stdint cimport int64_t

from .clock cimport Clock
from .words cimport (
    ADD, AND, AT_MOST, BITS, DIVIDE, EQUAL, LEAST, LEFT, LESS, MODULO, MOST, MULTIPLY, OR, RIGHT,
    SUBTRACT, UNEQUAL, XOR, Operator, allocate, operate, release,
)

@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Register:
    cdef Clock clock
    cdef int64_t *lanes
    cdef int64_t value, width, team, born

    cdef int64_t at(self, int64_t lane) noexcept
    cdef int put(self, int64_t lane, int64_t value) noexcept
    cdef int require_live(self) except -1
    @cython.locals(operand=Register)
    cdef Register operand(self, value)

@cython.locals(register=Register)
cpdef Register word(Clock clock, int64_t value)
@cython.locals(register=Register)
cdef Register like(Register model)
@cython.locals(ids=Register)
cpdef Register team(Clock clock, int64_t count)
cdef Register widest(a, b)
@cython.locals(first=Register, second=Register, shape=Register, result=Register)
cdef Register combine(Operator operator, a, b)
@cython.locals(test=Register, first=Register, second=Register, shape=Register, result=Register)
cpdef Register select(condition, if_true, if_false)
