"""A k-certificate as a stack of forests (section 5.4): what one turns away goes to the next."""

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
