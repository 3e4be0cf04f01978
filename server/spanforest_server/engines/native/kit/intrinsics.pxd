from libc.stdint cimport uint64_t

cdef enum:
    NONE = -1

cdef extern from * nogil:
    """
    #include <string.h>
    #if defined(_MSC_VER)
    #include <intrin.h>
    #define SF_PREFETCH(place) ((void)0)
    static int sf_lowest_bit(uint64_t word) {
        unsigned long bit;
        _BitScanForward64(&bit, word);
        return (int)bit;
    }
    #else
    #define SF_PREFETCH(place) __builtin_prefetch(&(place))
    #define sf_lowest_bit __builtin_ctzll
    #endif
    #define sf_bit(position) ((uint64_t)1 << (position))
    static CYTHON_INLINE uint64_t sf_float_bits(double value) {
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        return bits;
    }
    """
    void prefetch "SF_PREFETCH" (...)
    uint64_t bit "sf_bit" (int position)
    int lowest_bit "sf_lowest_bit" (uint64_t word)
    uint64_t float_bits "sf_float_bits" (double value)
