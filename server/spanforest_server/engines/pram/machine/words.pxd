from libc.stdint cimport int64_t, uint64_t

cdef enum Operator:
    ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, AND, OR, XOR, LEFT, RIGHT
    EQUAL, UNEQUAL, LESS, AT_MOST, LEAST, MOST, BITS

cdef extern from "Python.h":
    """
    #define sf_allocate(count) ((int64_t *)PyMem_Malloc((count) * sizeof(int64_t)))
    """
    int64_t *allocate "sf_allocate" (int64_t count)
    void release "PyMem_Free" (void *words)

cdef extern from *:
    int leading_zeros "__builtin_clzll" (uint64_t word)

cdef inline int64_t operate(Operator operator, int64_t a, int64_t b) noexcept:
    cdef int64_t rest
    if operator == ADD: return <uint64_t>a + <uint64_t>b
    if operator == SUBTRACT: return <uint64_t>a - <uint64_t>b
    if operator == MULTIPLY: return <uint64_t>a * <uint64_t>b
    if operator == AND: return a & b
    if operator == OR: return a | b
    if operator == XOR: return a ^ b
    if operator == LEFT: return <uint64_t>a << (b & 63)
    if operator == RIGHT: return a >> (b & 63)
    if operator == EQUAL: return a == b
    if operator == UNEQUAL: return a != b
    if operator == LESS: return a < b
    if operator == AT_MOST: return a <= b
    if operator == LEAST: return min(a, b)
    if operator == MOST: return max(a, b)
    if operator == BITS: return 64 - leading_zeros(a) if a > 0 else 0
    if b <= 0: return 0
    rest = a % b
    if operator == MODULO: return rest + b * (rest < 0)
    return a // b - (rest < 0)
