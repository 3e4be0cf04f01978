cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from ..kit.exact_sum cimport ExactSum
from ..kit.intrinsics cimport NONE, prefetch
from .builder cimport Builder
from .edge_table cimport EdgeTable
from .journal cimport Journal
from .path_maxima cimport PathMaxima
from .search cimport ReplacementSearch
from .tours cimport Tours

cdef int _LOOKAHEAD, _ROWS_WORTH_A_BUILD, _ITEMS_BUILT_PER_UPDATE

cdef int64_t _most_tokens(int64_t vertices, int64_t edges)

@cython.final
cdef class DynamicForest:
    cdef readonly EdgeTable edges
    cdef readonly PathMaxima paths
    cdef readonly Tours tours
    cdef readonly ExactSum weight
    cdef readonly Journal journal
    cdef ReplacementSearch search
    cdef int[::1] walkers
    cdef readonly int forest_size, vertex_bound

    cpdef bint has_room(self, int64_t vertex_bound, int64_t rows)
    cpdef reserve(self, int64_t vertex_bound, int64_t inserts, int64_t steps)
    @cython.locals(codes=uint32_t[::1])
    cdef uint32_t[::1] _codes(self, const int[::1] u, const int[::1] v, const int64_t[::1] key)
    @cython.locals(found=int[::1])
    cpdef find(self, const int[::1] u, const int[::1] v, const int64_t[::1] key)
    @cython.locals(joined=uint8_t[::1])
    cpdef connected(self, const int[::1] u, const int[::1] v)
    @cython.locals(builder=Builder, large=bint, building=bint, inserts=int64_t)
    cpdef apply(
        self,
        const int[::1] u,
        const int[::1] v,
        const double[::1] weight,
        const int64_t[::1] key,
        const uint8_t[::1] delete,
        const int64_t[::1] arrival,
    )
    @cython.locals(heaviest=int)
    cpdef int heaviest_between(self, int u, int v)
    @cython.locals(vertices=int[::1], edges=int[::1], length=int)
    cpdef path(self, int u, int v)
    cpdef int replacement_of(self, int edge)
    @cython.locals(found=int[::1], count=int64_t)
    cpdef incident(self, const int[::1] vertices)
    cdef void _scout(
        self, const int[::1] u, const int[::1] v, const uint8_t[::1] delete, int64_t start
    ) noexcept nogil
    cdef void _insert(self, int edge) noexcept nogil
    cdef void _delete(self, int edge) noexcept nogil
    cdef void _link(self, int edge) noexcept nogil
    cdef int _cut(self, int edge) noexcept nogil
    cdef void _weigh_forest(self, uint8_t[::1] in_forest) noexcept nogil
