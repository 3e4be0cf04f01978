"""The two CRCW engines for dynamic graphs. They keep a spanning forest, not the minimum one."""

from functools import partial

from ..engine import PramDynamic
from ..machine import Model
from .sparsification import DEFAULT_EPSILON, SpanningForest


def crcw_common(capacity: int, *, epsilon: float = DEFAULT_EPSILON) -> PramDynamic:
    return _engine(Model.COMMON_CRCW, capacity, 0, epsilon)


def crcw_arbitrary(
    capacity: int, seed: int = 0, *, epsilon: float = DEFAULT_EPSILON
) -> PramDynamic:
    """`seed` picks the winners of writes, and so which edge replaces another."""
    return _engine(Model.ARBITRARY_CRCW, capacity, seed, epsilon)


def _engine(model: Model, capacity: int, seed: int, epsilon: float) -> PramDynamic:
    structure = partial(SpanningForest, epsilon=epsilon)
    return PramDynamic(capacity, model=model, new_structure=structure, weighted=False, seed=seed)
