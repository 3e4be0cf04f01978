"""An answer's columns into messages, cut as `exports.proto` says."""

from collections.abc import Iterator
from functools import reduce
from typing import Any, TypeAlias, TypeVar

import numpy as np
from google.protobuf.message import Message

from spanforest._columns import fill

from ..graphs.answers import Answer, leaves, size_of
from ..graphs.ids.columns import Texts
from ..graphs.ids.directory import IdType

M = TypeVar("M", bound=Message)
_Leaves: TypeAlias = list[tuple[tuple[str, ...], Any]]

_PIECE_BYTES = 1 << 20
_VALUE_BYTES = 8  # enough for a number, or for the framing of a text


def id_type(name: IdType | None) -> str:
    return f"ID_TYPE_{(name or 'unspecified').upper()}"


def fill_whole(message: Message, answer: Answer) -> None:
    _fill(message, list(leaves(answer)), slice(None))


def pieces(message_class: type[M], answer: Answer) -> Iterator[tuple[M, bool]]:
    """Messages of about `_PIECE_BYTES` at most, each with whether more follow."""
    if size_of(answer) <= _PIECE_BYTES:
        message = message_class()
        fill_whole(message, answer)
        yield message, False
        return
    scalars: _Leaves = []
    tables: dict[int, _Leaves] = {}
    for path, value in leaves(answer):
        is_column = isinstance(value, np.ndarray | Texts)
        (tables.setdefault(len(value), []) if is_column else scalars).append((path, value))
    parts = [(table, rows) for length, table in tables.items() for rows in _runs(table, length)]
    for number, (table, rows) in enumerate(parts, 1):
        message = message_class()
        _fill(message, scalars + table, rows)
        yield message, number < len(parts)


def _runs(table: _Leaves, length: int) -> Iterator[slice]:
    texts = [column for _, column in table if isinstance(column, Texts)]
    row_bytes, start = _VALUE_BYTES * len(table), 0
    while start < length:
        stop = min(length, start + _PIECE_BYTES // row_bytes)
        if texts:
            sizes = np.arange(stop - start + 1) * row_bytes
            sizes += sum(ids.offsets[start : stop + 1] - ids.offsets[start] for ids in texts)
            stop = min(stop, start + int(np.searchsorted(sizes, _PIECE_BYTES)))
        yield slice(start, stop)
        start = stop


def _fill(message: Message, values: _Leaves, rows: slice) -> None:
    for (*path, name), value in values:
        owner = reduce(getattr, path, message)
        if isinstance(value, Texts):
            getattr(owner, name).texts.extend(value.strings(*rows.indices(len(value))[:2]))
        elif not isinstance(value, np.ndarray):
            setattr(owner, name, id_type(value) if name == "id_type" else value)
        elif owner.DESCRIPTOR.fields_by_name[name].message_type is not None:
            fill(getattr(owner, name), "integers", value[rows])
        else:
            fill(owner, name, value[rows])
