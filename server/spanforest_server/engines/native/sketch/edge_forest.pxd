cimport cython

from ..kit.exact_sum cimport ExactSum
from ..window.recency_forest cimport RecencyForest, Tie

@cython.final
cdef class EdgeForest:
    cdef readonly RecencyForest recency
    cdef readonly list columns
    cdef object free

    @cython.locals(
        u=int[::1], v=int[::1], stamp=double[::1], slots=int[::1], dropped=Tie[::1], count=int
    )
    cdef _place(self, edges)

@cython.final
cdef class MinimumForest:
    cdef EdgeForest forest
    cdef ExactSum total

    cdef _add(self, const double[::1] weights, double sign)
