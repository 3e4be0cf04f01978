cimport cython
from libc.stdint cimport int64_t

cdef int _OPERATIONS_IN_A_STEP

@cython.final
cdef class Clock:
    cdef readonly object model, random
    cdef readonly bint exclusive_read, exclusive_write, common_write
    cdef public bint running
    cdef readonly int64_t serial
    cdef public int64_t run_start, branch_start, earlier_depth
    cdef public str phase
    cdef int64_t depth, work, peak, widest
    cdef int operations
    cdef int64_t[:, ::1] rivals
    cdef public int forks

    cdef int step(self, int64_t processors) except -1
    cdef int compute(self, int64_t processors) except -1
    cpdef int64_t mark(self) noexcept
    cdef bint is_rival(self, int64_t serial) noexcept
