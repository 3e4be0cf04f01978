"""Columns of user data, turned into the arrays that go on the wire.

`_scalars` decides what a value may be. Each converter here first tries a bulk operation that
accepts nothing more than that rule does, and only if it fails goes row by row, which either
converts an unusual column or finds the row at fault.
"""

import contextlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeAlias, TypeVar

import numpy as np
from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message
from numpy.typing import NDArray

from spanforest import _scalars
from spanforest._errors import Refusal

T = TypeVar("T")


class _SupportsArray(Protocol):
    def __array__(self) -> NDArray[Any]: ...


Column: TypeAlias = Iterable[T] | _SupportsArray
Ids: TypeAlias = NDArray[np.int64] | list[str]
_Rows: TypeAlias = NDArray[Any] | list[Any]

_LENGTH_DELIMITED = 2
_PACKED_DTYPES = {
    FieldDescriptor.TYPE_SFIXED64: np.dtype("<i8"),
    FieldDescriptor.TYPE_DOUBLE: np.dtype("<f8"),
    FieldDescriptor.TYPE_BOOL: np.dtype("?"),
}


def fill(message: Message, field_name: str, array: NDArray[Any]) -> None:
    """Append an array to a repeated sfixed64, double or bool field, at the speed of a copy.

    The packed encoding of such a field is a tag, a length and the little-endian array itself.
    """
    field = message.DESCRIPTOR.fields_by_name[field_name]
    packed = np.ascontiguousarray(array, _PACKED_DTYPES[field.type])
    header = _varint(field.number << 3 | _LENGTH_DELIMITED) + _varint(packed.nbytes)
    message.MergeFromString(header + packed.data)


def ids(name: str, values: object) -> Ids:
    rows = _rows(name, values, "INVALID_ID")
    if isinstance(rows, list) and _is_text(rows):
        return rows
    if (integers := _as_integers(rows)) is not None:
        return integers
    checked = _row_by_row(_scalars.vertex_id, name, rows)
    for row, vertex in enumerate(checked):
        if isinstance(vertex, str) != isinstance(checked[0], str):
            way_out = f"row 0 has {checked[0]!r}, and ids must be all integers or all strings"
            raise _scalars.refusal("INVALID_ID", name, vertex, way_out, row)
    return np.array(checked, np.int64)


def keys(name: str, values: object) -> NDArray[np.int64]:
    rows = _rows(name, values, "INVALID_KEY")
    if (integers := _as_integers(rows)) is not None:
        return integers
    return np.array(_row_by_row(_scalars.key, name, rows), np.int64)


def weights(
    name: str, values: object, unused: NDArray[np.bool_] | None = None
) -> NDArray[np.float64]:
    """The rows marked `unused` may hold anything."""
    rows = _rows(name, values, "INVALID_WEIGHT")
    if (reals := _as_reals(rows)) is not None:
        return reals
    if unused is not None:
        require_length(name, len(rows), len(unused))
        rows = [0.0 if skip else value for value, skip in zip(rows, unused, strict=True)]
    return np.array(_row_by_row(_scalars.weight, name, rows), np.float64)


def times(name: str, values: object) -> NDArray[np.float64]:
    rows = _rows(name, values, "INVALID_TIME")
    if isinstance(rows, np.ndarray) and rows.dtype.kind == "M" and not np.isnat(rows).any():
        return _scalars.epoch_seconds(rows)
    if (reals := _as_reals(rows)) is not None:
        return reals
    return np.array(_row_by_row(_scalars.time, name, rows), np.float64)


def flags(name: str, values: object) -> NDArray[np.bool_]:
    rows = _uniform(_rows(name, values, "INVALID_REQUEST"))
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "biu":
        mask = rows.astype(np.bool_)
        if np.array_equal(mask, rows):
            return mask
    return np.array(_row_by_row(_scalars.flag, name, rows), np.bool_)


def is_column(value: object) -> bool:
    if isinstance(value, str | bytes | bytearray | np.generic):
        return False
    return isinstance(value, Iterable) or hasattr(value, "__array__")


def require_length(name: str, length: int, expected: int) -> None:
    if length != expected:
        problem = f"{name} has length {length} and u has length {expected}; they must be equal"
        raise Refusal("RAGGED_COLUMNS", problem, row=min(length, expected))


def _rows(name: str, values: Any, reason: str) -> _Rows:
    """A 1-D array of a numeric or time type, or else a list of the values as they were given."""
    if not is_column(values):
        raise _scalars.refusal(reason, name, values, "pass a column, such as a list or an array")
    if isinstance(values, set | frozenset | Mapping):
        raise _scalars.refusal(reason, name, values, "pass a column, whose rows have an order")
    if not hasattr(values, "__array__"):
        return values if type(values) is list else list(values)
    if hasattr(values, "to_pylist") and getattr(values, "null_count", None):
        return list(values.to_pylist())  # PyArrow may turn a dictionary's nulls into values.
    array = _as_array(values)
    if array.ndim != 1:
        problem = f"{name} has shape {array.shape}; pass one column, with one value in each row"
        raise Refusal(reason, problem, row=0 if array.ndim else None)
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        return [None if row is np.ma.masked else row for row in values]
    return array.tolist() if array.dtype.kind in "OUT" else array


def _as_array(values: Any) -> NDArray[Any]:
    dtype = getattr(values, "dtype", None)
    if dtype is None or not hasattr(values, "to_numpy"):
        return np.asarray(values)
    if getattr(dtype, "tz", None) is not None:
        return np.asarray(values.to_numpy(dtype.base))  # pandas: UTC, not an object for each row.
    return np.asarray(values.to_numpy())  # Polars' __array__ trims NULs from text.


def _uniform(rows: _Rows) -> _Rows:
    """A list as an array, if its values are numbers of one type, so that none is coerced."""
    if isinstance(rows, list) and len(types := set(map(type, rows))) == 1:
        (only,) = types
        if only in (bool, int, float) or issubclass(only, np.bool_ | np.integer | np.floating):
            with contextlib.suppress(OverflowError):
                return np.array(rows, only)
    return rows


def _is_text(rows: list[Any]) -> bool:
    try:
        "".join(rows).encode()
    except (TypeError, UnicodeEncodeError):
        return False
    return True


def _as_integers(rows: _Rows) -> NDArray[np.int64] | None:
    rows = _uniform(rows)
    if isinstance(rows, list):
        return None
    match rows.dtype.kind:
        case "i":
            exact = True
        case "u":
            exact = int(rows.max(initial=0)) <= _scalars.INT64_MAX
        case "f":
            small = np.abs(rows) < _scalars.exact_float_limit(rows.dtype)
            exact = bool(small.all()) and np.array_equal(rows, np.trunc(rows))
        case _:
            exact = False
    return rows.astype(np.int64, copy=False) if exact else None


def _as_reals(rows: _Rows) -> NDArray[np.float64] | None:
    if isinstance(rows, np.ndarray):
        numeric = rows.dtype.kind in "iuf"
    else:
        numeric = set(map(type, rows)) <= {int, float, np.int64, np.float64}
    if numeric:
        # A long double that overflows becomes infinite, which the server refuses.
        with contextlib.suppress(OverflowError), np.errstate(over="ignore"):
            return np.asarray(rows, np.float64)
    return None


def _row_by_row(rule: Callable[[str, object], T], name: str, rows: _Rows) -> list[T]:
    def convert(row: int) -> T:
        try:
            return rule(name, rows[row])
        except Refusal as refusal:
            refusal.row = row
            raise

    if isinstance(rows, np.ndarray) and rows.dtype.kind == "f" and len(rows):
        # One missing value turns a dataframe's integers into floats: blame it, not them.
        convert(int(np.isnan(rows).argmax()))
    return [convert(row) for row in range(len(rows))]


def _varint(number: int) -> bytes:
    septets = bytearray()
    while number > 0x7F:
        septets.append(number & 0x7F | 0x80)
        number >>= 7
    septets.append(number)
    return bytes(septets)
