from libc.stdint cimport uint32_t

ctypedef uint32_t Token

cdef enum:
    COLOUR = 1
    IN_FOREST = 2
    FLAGS = COLOUR | IN_FOREST
    IS_VERTEX = 8

cdef inline Token vertex_token(uint32_t vertex) noexcept nogil:
    return vertex << 4 | <Token>IS_VERTEX

cdef inline Token half_token(uint32_t edge, uint32_t end) noexcept nogil:
    return edge << 4 | end << 2

cdef inline int number_of(Token token) noexcept nogil:
    return token >> 4

cdef inline int end_of(Token token) noexcept nogil:
    return token >> 2 & 1

cdef inline bint same_item(Token token, Token other) noexcept nogil:
    return (token ^ other) <= <Token>FLAGS
