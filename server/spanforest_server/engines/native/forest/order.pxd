from libc.stdint cimport int64_t

cdef struct Bound:
    double weight
    int64_t arrival
    int edge

cdef inline Bound bound_at(double weight, int64_t arrival, int edge) noexcept nogil:
    return Bound(weight, arrival, edge)

cdef inline bint is_below(Bound bound, Bound other) noexcept nogil:
    if bound.weight == other.weight:
        return bound.arrival < other.arrival
    return bound.weight < other.weight
