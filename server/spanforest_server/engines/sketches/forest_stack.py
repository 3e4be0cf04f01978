"""A k-certificate as a stack of forests (section 5.4): what one turns away goes to the next."""

import math
from collections.abc import Callable

from .parts import Arrivals, EdgeForest


class ForestStack:
    def __init__(self, k: int, new_forest: Callable[[], EdgeForest], forest_bytes: int) -> None:
        self._forests = [new_forest() for _ in range(k)]
        self._forest_bytes = forest_bytes

    def memory_bytes(self) -> int:
        return sum(forest.memory_bytes() for forest in self._forests)

    def bytes_after(self, vertex_bound: int, rows: int) -> int:
        return len(self._forests) * vertex_bound * self._forest_bytes

    def reserve(self, vertex_bound: int, rows: int) -> None:
        for forest in self._forests:
            forest.reserve(vertex_bound, rows)  # none turns away more than it is given

    def expire(self, floor: float) -> None:
        for forest in self._forests:
            forest.expire(floor)

    def insert(self, edges: Arrivals) -> None:
        for forest in self._forests:
            if len(edges):
                edges = forest.insert(edges)

    def edges(self, k: int) -> Arrivals:
        return Arrivals.joined([forest.edges() for forest in self._forests[:k]])


class OnDemandForestStack(ForestStack):
    """Makes a forest only when edges reach it, so k may be huge. `insert` then takes memory."""

    def __init__(self, k: int, new_forest: Callable[[], EdgeForest], forest_bytes: int) -> None:
        super().__init__(0, new_forest, forest_bytes)
        self._k, self._new_forest = k, new_forest
        self._vertex_bound, self._floor = 0, -math.inf

    def bytes_after(self, vertex_bound: int, rows: int) -> int:
        """For forests whose memory follows their edges."""
        return self.memory_bytes() + min(rows, self._k * vertex_bound) * self._forest_bytes

    def reserve(self, vertex_bound: int, rows: int) -> None:
        self._vertex_bound = vertex_bound
        super().reserve(vertex_bound, rows)

    def expire(self, floor: float) -> None:
        self._floor = floor
        super().expire(floor)

    def insert(self, edges: Arrivals) -> None:
        depth = 0
        while len(edges) and depth < self._k:
            if depth == len(self._forests):
                self._forests.append(self._new_forest())
                self._forests[depth].reserve(self._vertex_bound, len(edges))
                self._forests[depth].expire(self._floor)
            edges, depth = self._forests[depth].insert(edges), depth + 1
