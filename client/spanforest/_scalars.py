"""What counts as an id, a weight, a key or a time.

Each rule takes the argument's name and one value, and returns the value as the wire wants it or
raises `Refusal`. The client refuses only what the wire could not carry unchanged; ranges,
finiteness and the lengths of ids are the server's to judge.
"""

import math
import numbers
import reprlib
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from spanforest._errors import Refusal

VertexId: TypeAlias = int | str | np.integer[Any]
Integer: TypeAlias = int | np.integer[Any]
Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
Time: TypeAlias = Number | date | np.datetime64
Duration: TypeAlias = Number | timedelta | np.timedelta64

INT64_MIN, INT64_MAX = -(2**63), 2**63 - 1

_SECOND = np.timedelta64(1, "s")
# Python and NumPy class these as integers.
_NOT_NUMBERS = (bool, np.timedelta64)


def vertex_id(name: str, value: object) -> int | str:
    if isinstance(value, str):
        return text(name, value, "INVALID_ID")
    return integer(name, value, "INVALID_ID", "an integer or a string")


def key(name: str, value: object) -> int:
    return integer(name, value, "INVALID_KEY")


def weight(name: str, value: object) -> float:
    return real(name, value, "INVALID_WEIGHT", "a number")


def time(name: str, value: object) -> float:
    """Seconds since the epoch. A date or datetime with no time zone is in UTC."""
    if isinstance(value, date | np.datetime64) and value == value:  # NaT equals nothing.
        if isinstance(value, np.datetime64):
            return float(epoch_seconds(np.asarray(value)))
        if not isinstance(value, datetime):
            value = datetime(value.year, value.month, value.day)
        return (value.replace(tzinfo=UTC) if value.utcoffset() is None else value).timestamp()
    return real(name, value, "INVALID_TIME", "seconds or a datetime")


def duration(name: str, value: object) -> float:
    """Seconds."""
    if isinstance(value, timedelta):
        return value.total_seconds()
    # Months and years have no fixed length.
    if isinstance(value, np.timedelta64) and np.can_cast(value.dtype, "m8[ns]", "same_kind"):
        return float(value / _SECOND)
    return real(name, value, "INVALID_SETTINGS", "seconds or a timedelta")


def flag(name: str, value: object) -> bool:
    if isinstance(value, int | np.bool_ | np.integer) and value in (0, 1):
        return bool(value)
    raise refusal("INVALID_REQUEST", name, value, "pass True or False")


def text(name: str, value: object, reason: str) -> str:
    if not isinstance(value, str):
        raise refusal(reason, name, value, "pass a string")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise refusal(reason, name, value, "pass text that UTF-8 can encode") from None
    return value


def integer(name: str, value: object, reason: str, expected: str = "an integer") -> int:
    if isinstance(value, int | np.integer) and not isinstance(value, _NOT_NUMBERS):
        whole = int(value)
    elif isinstance(value, float | np.floating) and value.is_integer():
        whole = int(value)
        if abs(whole) >= exact_float_limit(np.asarray(value).dtype):
            raise refusal(reason, name, value, "pass an integer: so large a float may be rounded")
    else:
        raise refusal(reason, name, value, f"pass {expected}")
    if not INT64_MIN <= whole <= INT64_MAX:
        raise refusal(reason, name, value, "integers must fit in 64 bits, signed")
    return whole


def exact_float_limit(dtype: np.dtype[Any]) -> int:
    """The least integer that this float type confuses with the next: 2**53 for a double."""
    return 1 << min(np.finfo(dtype).nmant + 1, 63)


def epoch_seconds(times: NDArray[np.datetime64]) -> NDArray[np.float64]:
    # A count of nanoseconds does not fit a double, so the fraction is converted apart.
    whole = times.astype("datetime64[s]")
    seconds: NDArray[np.float64] = whole.astype(np.int64) + (times - whole) / _SECOND
    return seconds


def refusal(reason: str, name: str, value: object, way_out: str, row: int | None = None) -> Refusal:
    return Refusal(reason, f"{name} is {_shown(value)}; {way_out}", row)


def real(name: str, value: object, reason: str, expected: str = "a number") -> float:
    if type(value) is float:
        return value
    if not isinstance(value, numbers.Real | Decimal) or isinstance(value, _NOT_NUMBERS):
        raise refusal(reason, name, value, f"pass {expected}")
    try:
        return float(value)
    except (OverflowError, ValueError):
        raise refusal(reason, name, value, "pass a number that fits in a double") from None


def _shown(value: object) -> str:
    if isinstance(value, int) and value.bit_length() > 128:  # repr() refuses the longest.
        return f"an integer of {value.bit_length()} bits"
    if isinstance(value, float | np.floating) and math.isnan(value):
        return "missing (NaN)"
    if isinstance(value, np.generic) and value.dtype.kind in "biufSU":
        value = value.item()
    return reprlib.repr(value)
