"""The minimum spanning forest of a changing graph, exactly.

An inserted edge displaces the heaviest edge on the path between its ends, if it is lighter. A
deleted forest edge gives way to the lightest edge across the cut. Either is O(N^(2/3)) amortised,
where N counts vertices and edges, and far less when the cut has a small side. Methods that Python
can call release the GIL while they work.
"""

import cython
import numpy as np

from ..kit.arrays import Array, whole
from ..kit.exact_sum import ExactSum
from .builder import Builder
from .edge_table import EdgeTable
from .journal import Journal
from .path_maxima import PathMaxima
from .search import ReplacementSearch
from .tours import Tours

if not cython.compiled:
    from ..kit.intrinsics import NONE

_LOOKAHEAD = 16
_ROWS_WORTH_A_BUILD = 64
_ITEMS_BUILT_PER_UPDATE = 12  # vertices and edges that a build handles in the time of one update


def _most_tokens(vertices: int, edges: int) -> int:
    return min(vertices, 2 * edges) + 2 * edges


class DynamicForest:
    def __init__(self, chunk_size: int | None) -> None:
        self.edges = EdgeTable()
        self.paths = PathMaxima(self.edges)
        self.tours = Tours(self.edges, chunk_size)
        self.search = ReplacementSearch(self.tours.chunks)
        self.weight = ExactSum()
        self.journal = Journal(self.edges)
        self.walkers = np.zeros(2 * _LOOKAHEAD, np.int32)
        self.forest_size = 0
        self.vertex_bound = 0  # above every vertex so far

    def memory_bytes(self) -> int:
        parts = self.edges, self.paths, self.tours.chunks
        return sum([part.memory_bytes() for part in parts])

    def has_room(self, vertex_bound: int, rows: int) -> bool:
        """Whether this many more edges fit without moving any array."""
        edges = self.edges.count + rows
        return self.edges.has_room(edges) and self.tours.balancer.has_room(
            vertex_bound, _most_tokens(vertex_bound, edges), rows + 1
        )

    def reserve(self, vertex_bound: int, inserts: int, steps: int) -> None:
        """Make room for vertices below the bound, and for `steps` updates."""
        vertex_bound, edges = max(vertex_bound, self.vertex_bound), self.edges.count + inserts
        self.edges.reserve(edges)
        self.paths.reserve(vertex_bound)
        self.tours.chunks.reserve_births(vertex_bound)
        # The one step to spare is for `replacement_of`.
        self.tours.balancer.reserve(vertex_bound, _most_tokens(vertex_bound, edges), steps + 1)
        self.search.reserve()
        self.vertex_bound = vertex_bound

    def _codes(self, u: Array, v: Array, key: Array) -> Array:
        """The rows' hash codes, padded for the lookahead."""
        codes: Array = np.zeros(len(u) + _LOOKAHEAD, np.uint32)
        with cython.nogil:
            for row in range(len(u)):
                codes[row] = self.edges.code(u[row], v[row], key[row])
        return codes

    def find(self, u: Array, v: Array, key: Array) -> Array:
        """The edges of these names; NONE where there is none."""
        codes = self._codes(u, v, key)
        found = np.empty(len(u), np.int32)
        with cython.nogil:
            for row in range(len(u)):
                self.edges.expect(codes[row + _LOOKAHEAD])
                found[row] = self.edges.find(codes[row], u[row], v[row], key[row])
        return whole(found)

    def connected(self, u: Array, v: Array) -> Array:
        answer = np.zeros(len(u), np.bool_)
        joined = answer.view(np.uint8)
        with cython.nogil:
            for row in range(len(u)):
                if u[row] != NONE and v[row] != NONE:
                    joined[row] = self.tours.tree_of(u[row]) == self.tours.tree_of(v[row])
        return answer

    def apply(
        self, u: Array, v: Array, weight: Array, key: Array, delete: Array, arrival: Array | None
    ) -> tuple[int, int, int]:
        """Apply the rows in order, and count the edges inserted, reweighted and deleted.

        `arrival`, if given, puts inserted edges back in the places that they once had. A batch
        that is large beside the graph only changes the edge table; a build does the rest.
        """
        rows = len(u)
        inserts = 0
        for row in range(rows):
            inserts += not delete[row]
        edge_bound = max(self.edges.used, self.edges.count + inserts)
        items = self.vertex_bound + edge_bound
        large = rows >= _ROWS_WORTH_A_BUILD and rows * _ITEMS_BUILT_PER_UPDATE >= items
        building = large and arrival is None  # an undo must manage on what is reserved
        self.reserve(0, inserts, items if building else rows)
        self.journal.reserve(2 * self.vertex_bound if building else 4 * rows)
        builder = (
            Builder(self.paths, self.tours, self.vertex_bound, edge_bound) if building else None
        )
        codes = self._codes(u, v, key)

        inserted = updated = deleted = 0
        with cython.nogil:
            if building:
                self.journal.note_forest(self.paths, False)
            for row in range(rows):
                self.edges.expect(codes[row + _LOOKAHEAD])
                if not building and row % _LOOKAHEAD == 0:
                    self._scout(u, v, delete, row)
                edge = self.edges.find(codes[row], u[row], v[row], key[row])
                if edge == NONE:
                    if delete[row]:
                        continue
                    edge = self.edges.add(codes[row], u[row], v[row], key[row], weight[row])
                    inserted += 1
                else:
                    if not delete[row] and weight[row] == self.edges.states[edge].weight:
                        continue
                    if not building:
                        self._delete(edge)
                    if delete[row]:
                        self.edges.remove(codes[row], edge)
                        deleted += 1
                        continue
                    self.edges.renew(edge, weight[row])
                    updated += 1
                if arrival is not None:
                    self.edges.states[edge].arrival = arrival[row]
                if not building:
                    self._insert(edge)
            if builder is not None:
                builder.run()
                self._weigh_forest(builder.boruvka.in_forest)
                self.journal.note_forest(self.paths, True)
        return inserted, updated, deleted

    def heaviest_between(self, u: int, v: int) -> int:
        """The heaviest edge on the forest path, or NONE."""
        heaviest = NONE
        with cython.nogil:
            if self.tours.tree_of(u) == self.tours.tree_of(v):
                heaviest = self.paths.heaviest_between(u, v)
        return heaviest

    def path(self, u: int, v: int) -> tuple[Array, Array]:
        """The vertices and edges of the forest path; none of either if there is no path."""
        vertices, edges = (
            np.empty(self.forest_size + 1, np.int32),
            np.empty(self.forest_size, np.int32),
        )
        length = NONE
        with cython.nogil:
            if self.tours.tree_of(u) == self.tours.tree_of(v):
                length = self.paths.list_path(u, v, vertices, edges)
        return whole(vertices)[: length + 1], whole(edges)[: max(length, 0)]

    def replacement_of(self, edge: int) -> int:
        """The edge that would take this forest edge's place, or NONE."""
        self.reserve(0, 0, 0)
        with cython.nogil:
            replacement = self.search.lightest_leaving(self.tours.cut(edge), edge)
            self.tours.link(edge)
            self.tours.balancer.settle()
        return replacement

    def incident(self, vertices: Array) -> Array:
        """The edges at each of the vertices in turn, once for each end."""
        found = np.empty(0, np.int32)
        for _ in range(2):  # count them, then list them
            count = 0
            with cython.nogil:
                for row in range(len(vertices)):
                    count = self.tours.list_incident(vertices[row], found, count)
            if count > len(found):
                found = np.empty(count, np.int32)
        return np.asarray(found)

    def _scout(self, u: Array, v: Array, delete: Array, start: int) -> None:
        """Start loading what the next few inserts will read."""
        count = 0
        for row in range(start, min(start + _LOOKAHEAD, len(u))):
            if not delete[row]:
                self.walkers[count], self.walkers[count + 1] = u[row], v[row]
                count += 2
        for position in range(count):
            self.tours.expect(self.walkers[position])
        self.paths.scout(self.walkers, count)

    def _insert(self, edge: int) -> None:
        u, v = self.edges.names[edge].ends[0], self.edges.names[edge].ends[1]
        self.tours.attach(edge)
        if self.tours.tree_of(u) != self.tours.tree_of(v):
            self._link(edge)
        else:
            spare = edge
            heaviest = self.paths.heaviest_between(u, v)
            if heaviest != NONE and self.edges.lighter(edge, heaviest):
                self._cut(heaviest)
                self._link(edge)
                spare = heaviest
            self.tours.release(spare)
        self.tours.balancer.settle()

    def _delete(self, edge: int) -> None:
        if self.tours.in_forest(edge):
            replacement = self.search.lightest_leaving(self._cut(edge), edge)
            if replacement != NONE:
                self.tours.claim(replacement)
                self._link(replacement)
        else:
            self.tours.claim(edge)
        self.tours.detach(edge)
        self.tours.balancer.settle()

    def _link(self, edge: int) -> None:
        self.weight.add(self.edges.states[edge].weight)
        self.forest_size += 1
        self.journal.note(edge, True)
        self.paths.link(edge)
        self.tours.link(edge)

    def _cut(self, edge: int) -> int:
        self.weight.add(-self.edges.states[edge].weight)
        self.forest_size -= 1
        self.journal.note(edge, False)
        self.paths.cut(edge)
        return self.tours.cut(edge)

    def _weigh_forest(self, in_forest: Array) -> None:
        self.weight.clear()
        self.forest_size = 0
        for edge in range(self.edges.used):
            if in_forest[edge]:
                self.weight.add(self.edges.states[edge].weight)
                self.forest_size += 1
