"""An engine's results in users' terms: vertex numbers become ids, and stamps become times."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any, TypeAlias

import numpy as np

from .ids.columns import Texts
from .ids.directory import Directory

Answer: TypeAlias = dict[str, Any]
"""Columns, scalars and nested answers, by the names in the protos. Later writes leave it alone."""

_OVERHEAD_BYTES = 200  # of a Python object that holds a column


def translated(result: Any, ids: Directory, *, timed: bool) -> Any:
    """A result's `Vertices` are its only int32 arrays, which is how they are told apart."""
    if isinstance(result, np.ndarray) and result.dtype == np.int32:
        return ids.ids_of(np.ascontiguousarray(result))
    if is_dataclass(result):
        result = {field.name: getattr(result, field.name) for field in fields(result)}
    if not isinstance(result, dict):
        return result
    return {
        "time" if name == "stamp" else name: translated(value, ids, timed=timed)
        for name, value in result.items()
        if value is not None and (timed or name != "stamp")
    }


def leaves(answer: Answer, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    for name, value in answer.items():
        if isinstance(value, dict):
            yield from leaves(value, (*path, name))
        else:
            yield (*path, name), value


def size_of(answer: Answer) -> int:
    """About how many bytes it holds."""
    columns = (value for _, value in leaves(answer) if isinstance(value, np.ndarray | Texts))
    return sum(column.nbytes + _OVERHEAD_BYTES for column in columns)
