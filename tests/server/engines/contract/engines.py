"""The engines under test. To put another through the whole suite, add a line to `SUBJECTS`."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import pytest

from spanforest_server.engines.contract import Engine
from spanforest_server.engines.native import NativeDynamic, NativeWindow
from spanforest_server.engines.pram.engine import erew
from spanforest_server.engines.pram.schmidt_schwentick.engines import crcw_arbitrary, crcw_common
from tests.server.engines.contract import any_forest
from tests.server.engines.contract.shapes import SHAPES
from tests.server.engines.pram.engine.naive import on_any_forest, on_minimum_forest


class Budget(NamedTuple):
    """How many histories an engine has time for. `seeded.SCALES` gives their sizes."""

    tiny: int
    """Seeds for each shape, as are `small` and `medium`."""
    small: int
    medium: int
    examples: int
    """Histories from Hypothesis, no larger than the tiny ones."""
    large: int = len(SHAPES)
    """How many of the shapes take the large writes."""


class Subject(NamedTuple):
    name: str
    kind: Literal["dynamic", "window"]
    create: Callable[..., Engine]
    budget: Budget
    bounded: bool = False
    """Whether `create` takes a capacity."""
    weighted: bool = True
    """If not, it is given only unit weights, and may keep any spanning forest."""

    def engine(self, capacity):
        return self.create(capacity) if self.bounded else self.create()

    def replay(self, history):
        __tracebackhide__ = True
        engine = self.engine(history.capacity)
        if self.weighted:
            history.replay(engine)
        else:
            any_forest.replay(history, engine)


COMPILED = Budget(tiny=16, small=4, medium=1, examples=40)
SIMULATED = Budget(tiny=1, small=0, medium=0, examples=10, large=0)
NAIVE = SIMULATED._replace(large=2)
UNWEIGHTED = {"bounded": True, "weighted": False}

# With small chunks, small graphs take the paths that are meant for large ones.
SUBJECTS = (
    Subject("native", "dynamic", NativeDynamic, COMPILED),
    Subject("native-chunk8", "dynamic", partial(NativeDynamic, chunk_size=8), COMPILED),
    Subject("native-chunk64", "dynamic", partial(NativeDynamic, chunk_size=64), COMPILED),
    Subject("native", "window", NativeWindow, COMPILED),
    Subject("native-chunk8", "window", partial(NativeWindow, chunk_size=8), COMPILED),
    Subject("native-chunk64", "window", partial(NativeWindow, chunk_size=64), COMPILED),
    Subject("pram-erew", "dynamic", erew, SIMULATED, bounded=True),
    Subject("pram-crcw-common", "dynamic", crcw_common, SIMULATED, **UNWEIGHTED),
    Subject("pram-crcw-arbitrary", "dynamic", crcw_arbitrary, SIMULATED, **UNWEIGHTED),
    # On naive structures, the PRAM engine itself has time for larger graphs.
    Subject("pram-naive", "dynamic", on_minimum_forest, NAIVE, bounded=True),
    Subject("pram-naive-any", "dynamic", on_any_forest, NAIVE, **UNWEIGHTED),
)


def for_each_subject(kind=None, weighted=None):
    """Run a test on every engine, or on every engine of one kind."""
    subjects = [s for s in SUBJECTS if kind in (None, s.kind) and weighted in (None, s.weighted)]
    ids = [f"{subject.kind}-{subject.name}" for subject in subjects]
    return pytest.mark.parametrize("subject", subjects, ids=ids)
