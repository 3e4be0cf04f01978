from libc.stdint cimport int64_t

cdef inline bint precedes(
    double weight, int64_t arrival, double other_weight, int64_t other_arrival
) noexcept nogil:
    return weight < other_weight or (weight == other_weight and arrival < other_arrival)
