"""What is chosen when a graph is created. Only valid settings can be constructed."""

import math
import re
from dataclasses import dataclass

from ..engines.catalog import DYNAMIC_ENGINES, WINDOW_ENGINES
from .errors import Reason, Refused, quoted

_LONGEST_WINDOW = 200_000_000  # an engine must hold it and a batch besides
_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,127}")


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

    def __post_init__(self) -> None:
        if self.max_edges is not None and not 1 <= self.max_edges <= _LONGEST_WINDOW:
            raise _invalid(
                f"max_edges is {self.max_edges}; it must be from 1 to {_LONGEST_WINDOW:,}"
            )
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

    def __post_init__(self) -> None:
        engines = WINDOW_ENGINES if self.window else DYNAMIC_ENGINES
        if self.engine not in engines:
            known = ", ".join(map(repr, engines))
            raise _invalid(f"there is no engine {quoted(self.engine)}; choose from {known}")
        if self.capacity is not None:
            raise _invalid(f"the {self.engine} engine grows as needed; leave capacity unset")
