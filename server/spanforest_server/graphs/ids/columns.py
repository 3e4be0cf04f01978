"""Columns of user ids: an int64 array, or `Texts`."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...engines.values import Integers

Id: TypeAlias = int | str

MAX_TEXT_BYTES = 1024

_SLICE = 1 << 16  # strings handled in one call, which holds the GIL throughout


@dataclass(frozen=True, slots=True)
class Texts:
    """Strings laid end to end as UTF-8: string i is `data[offsets[i] : offsets[i + 1]]`."""

    data: NDArray[np.uint8]
    offsets: Integers

    @classmethod
    def of(cls, strings: Sequence[str]) -> Self:
        pieces = []
        offsets = np.zeros(len(strings) + 1, np.int64)
        for start in range(0, len(strings), _SLICE):
            some = strings[start : start + _SLICE]
            joined = "".join(some)
            pieces.append(joined.encode())
            lengths = map(len, some if joined.isascii() else map(str.encode, some))
            offsets[start + 1 : start + 1 + len(some)] = np.fromiter(lengths, np.int64, len(some))
        return cls(np.frombuffer(b"".join(pieces), np.uint8), offsets.cumsum())

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def nbytes(self) -> int:
        return self.data.nbytes + self.offsets.nbytes

    def strings(self, start: int, stop: int) -> list[str]:
        offsets = self.offsets[start : stop + 1]
        data = self.data[offsets[0] : offsets[-1]].tobytes()
        return [
            data[begin:end].decode() for begin, end in pairwise((offsets - offsets[0]).tolist())
        ]


Ids: TypeAlias = Integers | Texts


def single(vertex: Id) -> Ids:
    return Texts.of([vertex]) if isinstance(vertex, str) else np.array([vertex], np.int64)


def id_at(ids: Ids, row: int) -> Id:
    return ids.strings(row, row + 1)[0] if isinstance(ids, Texts) else int(ids[row])


def concatenate(first: Ids, second: Ids) -> Ids:
    """Two columns of one type, end to end."""
    if isinstance(first, Texts):
        assert isinstance(second, Texts)
        offsets = np.concatenate([first.offsets, second.offsets[1:] + len(first.data)])
        return Texts(np.concatenate([first.data, second.data]), offsets)
    assert not isinstance(second, Texts)
    return np.concatenate([first, second])
