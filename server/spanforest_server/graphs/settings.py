"""What is chosen when a graph is created. Only valid settings can be constructed."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

from ..engines.catalog import DYNAMIC_ENGINES, INSERT_ONLY_KITS, SKETCH_KITS, WINDOW_ENGINES
from ..engines.sketches.options import Sketch
from .errors import Reason, Refused, quoted

_LONGEST_WINDOW = 200_000_000  # an engine must hold it and a batch besides
_LONGEST_SKETCH = 2**52  # arrival numbers are doubles
_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,127}")

RANGES = {
    "certificate": (1, 10_000),
    "msf_epsilon": (0.001, 1),
    "sparsifier_epsilon": (0.01, 1),
    "sparsifier_oversampling": (1, 10**6),
}


def check_range(reason: Reason, name: str, value: float | None, ends: tuple[float, float]) -> None:
    if value is not None and not ends[0] <= value <= ends[1]:
        raise Refused(reason, f"{name} is {value}; it must be from {ends[0]:,} to {ends[1]:,}")


def check_name(name: str) -> None:
    if not _NAME.fullmatch(name):
        raise Refused(
            Reason.INVALID_NAME,
            "a name is 1 to 128 ASCII letters, digits, '_', '-' and '.', "
            "and does not start with '-' or '.'",
        )


def _invalid(problem: str) -> Refused:
    return Refused(Reason.INVALID_SETTINGS, problem)


@dataclass(frozen=True, slots=True)
class Window:
    max_edges: int | None = None
    max_age: float | None = None
    max_jump: float | None = None
    sketch: Sketch | None = None

    def __post_init__(self) -> None:
        longest = _LONGEST_SKETCH if self.sketch else _LONGEST_WINDOW
        check_range(Reason.INVALID_SETTINGS, "max_edges", self.max_edges, (1, longest))
        for name, seconds in (("max_age", self.max_age), ("max_jump", self.max_jump)):
            if seconds is None:
                continue
            if not 0 < seconds < math.inf:
                raise _invalid(f"{name} is {seconds}; it must be finite and above 0")
            if self.max_edges is not None:
                raise _invalid(f"max_edges makes a window counted and {name} timed; choose one")


@dataclass(frozen=True, slots=True)
class Settings:
    window: Window | None = None
    engine: str = "native"
    capacity: int | None = None
    insert_only: Sketch | None = None

    def __post_init__(self) -> None:
        if self.window and self.insert_only:
            raise _invalid("the edges of an insert-only graph never expire; leave window unset")
        engines: Collection[str] = WINDOW_ENGINES if self.window else DYNAMIC_ENGINES
        if sketch := self.window.sketch if self.window else self.insert_only:
            engines = SKETCH_KITS if self.window else INSERT_ONLY_KITS
            for name, ends in RANGES.items():
                check_range(Reason.INVALID_SETTINGS, name, getattr(sketch, name), ends)
            if sketch.sparsifier_oversampling and not sketch.sparsifier_epsilon:
                raise _invalid("sparsifier_oversampling needs sparsifier_epsilon; set that too")
        if self.engine not in engines:
            known = ", ".join(map(repr, engines))
            raise _invalid(f"there is no engine {quoted(self.engine)}; choose from {known}")
        if self.capacity is not None:
            raise _invalid(f"the {self.engine} engine grows as needed; leave capacity unset")
