"""The values in single cells. Each parser raises ValueError, whose text completes a sentence."""

import math
import re
import reprlib
from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from spanforest import _scalars
from spanforest._readers.table import ReadError

T = TypeVar("T")

# A count that a file merely declares must not be able to exhaust the machine's memory.
_MOST_DECLARED_VERTICES = 100_000_000
# The year 5138 in seconds, but 1973 in milliseconds.
_LATEST_TIME = 1e11
_COUNT = re.compile(r"[0-9]{1,18}")
_NUMBER_WITH_COMMA = re.compile(r"[-+]?\d[\d.\s]*,[\d.,]+")


def parse(parser: Callable[[str], T], role: str, cell: str, line: int) -> T:
    try:
        return parser(cell)
    except ValueError as error:
        raise ReadError(f"the {role} {reprlib.repr(cell)} {error}", line) from None


def is_count(cell: str) -> bool:
    return _COUNT.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    try:
        number(cell)
    except ValueError:
        return False
    return True


def count(cell: str) -> int:
    if not is_count(cell):
        raise ValueError("is not a whole number")
    return int(cell)


def vertex_count(cell: str) -> int:
    if (declared := count(cell)) > _MOST_DECLARED_VERTICES:
        raise ValueError(f"is above the limit of {_MOST_DECLARED_VERTICES:,}")
    return declared


def number(cell: str) -> float:
    try:
        value = float(cell)
    except ValueError:
        if _NUMBER_WITH_COMMA.fullmatch(cell):
            raise ValueError("has a comma; write numbers as 1234.5") from None
        value = math.nan
    # float() reads "1_2" as 12.
    if not math.isfinite(value) or "_" in cell:
        raise ValueError("is not a finite number")
    return value


def time(cell: str) -> float:
    """Seconds since the epoch, from seconds or from ISO 8601, in UTC unless it has a zone."""
    try:
        seconds = number(cell)
    except ValueError:
        try:
            return _scalars.time("time", datetime.fromisoformat(cell))
        except ValueError:
            raise ValueError("is neither seconds nor an ISO 8601 date") from None
    if abs(seconds) >= _LATEST_TIME:
        raise ValueError("looks like milliseconds or finer; convert the times to seconds")
    return seconds
