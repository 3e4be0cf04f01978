"""The writes, as plain data in users' ids: what a log records and replays.

Constructing one checks all that does not depend on the graph.
"""

import math
import zlib
from collections.abc import Sized
from dataclasses import dataclass, fields
from typing import TypeAlias

import numpy as np

from ..engines.contract import Floats, Integers, Mask
from .errors import Reason, Refused
from .ids.columns import Ids, Texts


def first_row(faulty: Mask) -> int | None:
    row = int(faulty.argmax()) if len(faulty) else None
    return row if row is not None and faulty[row] else None


def require_rows(rows: int, **columns: Sized | None) -> None:
    """Refuse a column that is not as long as `u`, which has this many rows."""
    for name, column in columns.items():
        if column is not None and len(column) != rows:
            problem = f"{name} has length {len(column)} and u has length {rows}; they must be equal"
            raise Refused(Reason.RAGGED_COLUMNS, problem, min(len(column), rows))


@dataclass(frozen=True, slots=True)
class EdgeBatch:
    """Inserts and deletes, in order. The weight of a row that deletes means nothing."""

    u: Ids
    v: Ids
    weight: Floats
    key: Integers
    time: Floats | None
    delete: Mask
    missing_ok: bool = False

    def __post_init__(self) -> None:
        require_rows(
            len(self),
            v=self.v,
            weight=self.weight,
            key=self.key,
            time=self.time,
            delete=self.delete,
        )
        if (row := first_row(~(np.isfinite(self.weight) | self.delete))) is not None:
            problem = f"the weight is {self.weight[row]}; it must be finite"
            raise Refused(Reason.INVALID_WEIGHT, problem, row)
        if self.time is not None and (row := first_row(~np.isfinite(self.time))) is not None:
            problem = f"the time is {self.time[row]}; it must be finite"
            raise Refused(Reason.INVALID_TIME, problem, row)

    def __len__(self) -> int:
        return len(self.u)


@dataclass(frozen=True, slots=True)
class ExpireOldest:
    count: int

    def __post_init__(self) -> None:
        if self.count < 0:
            raise Refused(Reason.INVALID_REQUEST, f"count is {self.count}; it must be 0 or more")


@dataclass(frozen=True, slots=True)
class ExpireBefore:
    time: float

    def __post_init__(self) -> None:
        if not math.isfinite(self.time):
            raise Refused(Reason.INVALID_TIME, f"before is {self.time}; it must be finite")


@dataclass(frozen=True, slots=True)
class AddVertices:
    ids: Ids


@dataclass(frozen=True, slots=True)
class RemoveVertices:
    ids: Ids
    missing_ok: bool = False


Write: TypeAlias = EdgeBatch | ExpireOldest | ExpireBefore | AddVertices | RemoveVertices


def checksum(write: Write) -> int:
    """Tells a retry from a different write that was given the same request id by mistake."""
    crc = zlib.crc32(type(write).__name__.encode())
    for field in fields(write):
        value = getattr(write, field.name)
        for part in (value.data, value.offsets) if isinstance(value, Texts) else (value,):
            crc = zlib.crc32(
                part.data if isinstance(part, np.ndarray) else repr(part).encode(), crc
            )
    return crc


@dataclass(frozen=True, slots=True)
class Conditions:
    if_revision: int | None = None
    request_id: str = ""

    def __post_init__(self) -> None:
        if len(self.request_id.encode()) > 128:
            raise Refused(Reason.INVALID_REQUEST, "the request id is over 128 bytes; shorten it")


@dataclass
class Change:
    """What a write did. `writes.proto` gives the meanings."""

    revision: int = 0
    inserted: int = 0
    updated: int = 0
    deleted: int = 0
    expired: int = 0
    dropped: int = 0
    missing: int = 0
    vertices_added: int = 0
    vertices_removed: int = 0
    components: int = 0
