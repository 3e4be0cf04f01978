"""A window's edges, its vertices and its components, moved along together without the GIL."""

import cython
import numpy as np

from ..kit.arrays import Array, grown, roomy, whole, zeros
from .edge_queue import EdgeQueue
from .recency_forest import TIE, RecencyForest

if not cython.compiled:
    from ..kit.intrinsics import prefetch

_LOOKAHEAD = 16


class Stream:
    def __init__(self) -> None:
        self.queue = EdgeQueue()
        self.recency = RecencyForest()
        self.spanning = zeros(0, np.uint8)  # by slot: whether a tie has the edge's stamp
        self.degrees = zeros(0, np.int32)  # a vertex exists while its degree is not 0
        self.births = zeros(0, np.int64)  # rising with each new vertex
        self.vertex_count = self.born = 0

    def memory_bytes(self) -> int:
        return (
            self.queue.memory_bytes()
            + self.recency.memory_bytes()
            + len(self.degrees) * 12
            + len(self.spanning)
        )

    def has_room(self, rows: int) -> bool:
        """Whether this many more edges fit without moving any array, if numbers are dense."""
        vertices = self.vertex_count + 2 * rows
        return self.queue.has_room(self.queue.count + rows) and vertices <= len(self.degrees)

    def _reserve(self, vertex_bound: int, edges: int) -> None:
        self.queue.reserve(edges)
        self.recency.reserve(vertex_bound)
        if edges > len(self.spanning):
            self.spanning = grown(self.spanning, len(self.spanning), roomy(edges))
        if vertex_bound > len(self.degrees):
            self.births = grown(self.births, len(self.degrees), roomy(vertex_bound))
            self.degrees = grown(self.degrees, len(self.degrees), roomy(vertex_bound))

    def slide(
        self, u: Array, v: Array, weight: Array, stamp: Array, floor: float
    ) -> tuple[Array, Array, Array, Array]:
        """Insert the rows, none of which is below `floor`, and expire the edges that are.

        Returns the slots of the rows, the vertices that arrived, the slots of the expired edges,
        and the vertices that departed.
        """
        rows = len(u)
        vertex_bound = 0
        with cython.nogil:
            for row in range(rows):
                vertex_bound = max(vertex_bound, u[row] + 1, v[row] + 1)
            leaving = self.queue.count_below(floor, self.queue.count)
        self._reserve(vertex_bound, self.queue.count + rows)
        added, arrived = np.empty(rows, np.int32), np.empty(2 * rows, np.int32)
        expired, departed = np.empty(leaving, np.int32), np.empty(2 * leaving, np.int32)

        dropped = np.empty(rows, TIE)
        with cython.nogil:
            arrivals = self._push(u, v, weight, stamp, added, arrived)
            departures = self._pop(floor, expired, departed)
            self.recency.floor = floor
            for position in range(self.recency.insert(u, v, stamp, added, dropped)):
                self.spanning[dropped[position].tag >> 1] = False
            self.vertex_count += arrivals - departures
        return whole(added), whole(arrived)[:arrivals], whole(expired), whole(departed)[:departures]

    def _push(
        self, u: Array, v: Array, weight: Array, stamp: Array, added: Array, arrived: Array
    ) -> int:
        count = 0
        for row in range(len(u)):
            added[row] = self.queue.push(u[row], v[row], weight[row], stamp[row])
            self.spanning[added[row]] = True
            ahead = min(row + _LOOKAHEAD, len(u) - 1)
            for end in range(2):
                prefetch(self.degrees[v[ahead] if end else u[ahead]])
                vertex = v[row] if end else u[row]
                self.degrees[vertex] += 1
                if self.degrees[vertex] == 1:
                    self.births[vertex] = self.born
                    self.born += 1
                    arrived[count] = vertex
                    count += 1
        return count

    def _pop(self, floor: float, expired: Array, departed: Array) -> int:
        for position in range(len(expired)):
            expired[position] = self.queue.pop_below(floor)
            self.recency.size -= self.spanning[expired[position]]
        count = 0
        for position in range(len(expired)):
            ahead = expired[min(position + _LOOKAHEAD, len(expired) - 1)]
            for end in range(2):
                prefetch(self.degrees[self.queue.entries[ahead].ends[end]])
                vertex = self.queue.entries[expired[position]].ends[end]
                self.degrees[vertex] -= 1
                if self.degrees[vertex] == 0:
                    departed[count] = vertex
                    count += 1
        return count
