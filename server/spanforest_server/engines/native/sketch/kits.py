"""The native parts, for a window and for a graph that only grows."""

from ...sketches import parts
from ...sketches.forest_stack import ForestStack
from .counting_forest import CountingForest
from .edge_forest import BYTES_A_VERTEX, EdgeForest, MinimumForest
from .piled_certificate import PiledCertificate
from .roll import Roll
from .union_forest import UnionEdgeForest, UnionForest

_TALLEST_STACK = 4  # a stack never pauses to peel, but costs more an edge with each forest


class WindowKit:
    forest_bytes = 24

    def forest(self) -> parts.Forest:
        return CountingForest()

    def certificate(self, k: int) -> parts.Certificate:
        return self._stack(k) if k <= _TALLEST_STACK else PiledCertificate(k)

    def deep_certificate(self, k: int) -> parts.Certificate:
        return PiledCertificate(k)

    def minimum_forest(self) -> parts.MinimumForest:
        return MinimumForest()

    def roll(self) -> parts.Roll:
        return Roll()

    def _stack(self, k: int) -> parts.Certificate:
        return ForestStack(k, EdgeForest, BYTES_A_VERTEX)


class GrowingKit(WindowKit):
    forest_bytes = 8

    def forest(self) -> parts.Forest:
        return UnionForest()

    def _stack(self, k: int) -> parts.Certificate:
        return ForestStack(k, UnionEdgeForest, UnionEdgeForest.BYTES_A_VERTEX)
