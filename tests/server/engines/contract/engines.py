"""The engines under test. To put another through the whole suite, add a line to `SUBJECTS`."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import pytest

from spanforest_server.engines.contract import Engine
from spanforest_server.engines.native import NativeDynamic, NativeWindow


class Budget(NamedTuple):
    """How many histories an engine has time for. `seeded.SCALES` gives their sizes."""

    tiny: int
    """Seeds for each shape, as are `small` and `medium`."""
    small: int
    medium: int
    examples: int
    """Histories from Hypothesis, no larger than the tiny ones."""


class Subject(NamedTuple):
    name: str
    kind: Literal["dynamic", "window"]
    create: Callable[[], Engine]
    budget: Budget


COMPILED = Budget(tiny=16, small=4, medium=1, examples=40)

# With small chunks, small graphs take the paths that are meant for large ones.
SUBJECTS = (
    Subject("native", "dynamic", NativeDynamic, COMPILED),
    Subject("native-chunk8", "dynamic", partial(NativeDynamic, chunk_size=8), COMPILED),
    Subject("native-chunk64", "dynamic", partial(NativeDynamic, chunk_size=64), COMPILED),
    Subject("native", "window", NativeWindow, COMPILED),
    Subject("native-chunk8", "window", partial(NativeWindow, chunk_size=8), COMPILED),
    Subject("native-chunk64", "window", partial(NativeWindow, chunk_size=64), COMPILED),
)


def for_each_subject(kind=None):
    """Run a test on every engine, or on every engine of one kind."""
    subjects = [subject for subject in SUBJECTS if kind in (None, subject.kind)]
    ids = [f"{subject.kind}-{subject.name}" for subject in subjects]
    return pytest.mark.parametrize("subject", subjects, ids=ids)
