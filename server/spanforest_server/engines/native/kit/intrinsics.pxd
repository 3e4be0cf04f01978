from libc.stdint cimport uint64_t

cdef enum:
    NONE = -1

cdef extern from * nogil:
    """
    #include <string.h>
    #define SF_PREFETCH(place) __builtin_prefetch(&(place))
    #define sf_bit(position) ((uint64_t)1 << (position))
    static CYTHON_INLINE uint64_t sf_float_bits(double value) {
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        return bits;
    }
    """
    void prefetch "SF_PREFETCH" (...)
    uint64_t bit "sf_bit" (int position)
    int lowest_bit "__builtin_ctzll" (uint64_t word)
    uint64_t float_bits "sf_float_bits" (double value)
