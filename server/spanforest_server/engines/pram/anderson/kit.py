"""The parts that the reductions of section 5 are written over, all on one machine."""

from functools import partial

from ...sketches import parts
from ...sketches.forest_stack import OnDemandForestStack
from ..machine import Cost
from .console import Console
from .forests import BYTES_A_VERTEX, CountingForest, EdgeForest, MinimumForest
from .roll import Roll


class PramKit:
    """Vertex numbers are below `capacity`. `seed` picks the coins and the winners of writes."""

    forest_bytes = BYTES_A_VERTEX

    def __init__(self, capacity: int, seed: int = 0) -> None:
        self.capacity, self.console = capacity, Console(seed)

    def take_cost(self) -> Cost:
        """Of all runs since the last call, one after another."""
        return self.console.take_cost()

    def forest(self) -> parts.Forest:
        return CountingForest(self.console)

    def certificate(self, k: int) -> parts.Certificate:
        return OnDemandForestStack(k, partial(EdgeForest, self.console), BYTES_A_VERTEX)

    deep_certificate = certificate

    def minimum_forest(self) -> parts.MinimumForest:
        return MinimumForest(self.console)

    def roll(self) -> parts.Roll:
        return Roll(self.console, self.capacity)
