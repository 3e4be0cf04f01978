"""What is particular to graphs on the simulated PRAM: its limits, and the cost in each reply."""

from dataclasses import asdict

from ..engines.catalog import Metered
from ..engines.pram.machine import Cost
from .answers import Answer
from .errors import Reason, Refused

MOST_VERTICES = 8192
MOST_EDGES = 32_768  # the sparsification trees take up to 100 KB an edge
MOST_COUNTED_UPDATES = 4096
"""In one write to a dynamic graph. Each takes a good part of a second to simulate."""


def too_large(problem: str, reason: Reason = Reason.GRAPH_FULL) -> Refused:
    return Refused(reason, f"{problem}; the native engine has no such limit")


def described(cost: Cost, *, uncounted: bool = False) -> Answer:
    return asdict(cost) | {"uncounted_build": uncounted}


def take_cost(meter: Metered | None) -> Answer | None:
    if meter is None:
        return None
    take_uncounted = getattr(meter, "take_uncounted", bool)
    return described(meter.take_cost(), uncounted=take_uncounted())
