"""The ids themselves, stored by vertex number, for `table` to compare and hash without the GIL."""

from typing import Any

import cython
import numpy as np

from ...engines.native.kit.arrays import Array, grown, record, roomy, whole, zeros
from ...engines.native.kit.hashing import Hasher
from .columns import MAX_TEXT_BYTES, Ids, Texts

if not cython.compiled:
    from ...engines.native.kit.intrinsics import prefetch

_FEW = 10_000  # ids that take no time to move
_NO_TEXTS = Texts.of([])
_SPAN = record(start=np.int64, length=np.int64)


class Keys:
    """What a type of id must provide. `at` is a position in the column last given to `bind`."""

    def __init__(self) -> None:
        self.hasher = Hasher()

    def memory_bytes(self) -> int:
        raise NotImplementedError

    def ids_of(self, numbers: Array) -> Ids:
        raise NotImplementedError

    def has_room(self, more: int) -> bool:
        """Whether this many more ids fit without a long reorganisation."""
        return True

    def bind(self, ids: Any) -> None:
        """Read from this column; None lets go of the last one."""

    def reserve(self, used: int, capacity: int, more: int) -> None:
        """Make room for numbers below `capacity`, and for `more` ids of the column."""

    def code(self, at: int) -> int:
        return 0

    def expect(self, number: int) -> None:
        """Start loading what `matches` will read."""

    def matches(self, number: int, at: int) -> bool:
        return False

    def store(self, number: int, at: int) -> None:
        pass

    def discard(self, number: int) -> None:
        pass


class IntegerKeys(Keys):
    def __init__(self) -> None:
        super().__init__()
        self.values = zeros(0, np.int64)

    def memory_bytes(self) -> int:
        return len(self.values) * 8

    def ids_of(self, numbers: Array) -> Ids:
        return whole(self.values)[whole(numbers)]

    def bind(self, ids: Any) -> None:
        self.column = ids

    def reserve(self, used: int, capacity: int, more: int) -> None:
        if capacity > len(self.values):
            self.values = grown(self.values, used, capacity)

    def code(self, at: int) -> int:
        return self.hasher.of_word(self.column[at])

    def expect(self, number: int) -> None:
        prefetch(self.values[number])

    def matches(self, number: int, at: int) -> bool:
        return self.values[number] == self.column[at]

    def store(self, number: int, at: int) -> None:
        self.values[number] = self.column[at]


class TextKeys(Keys):
    """Ids are appended to an arena. When it is full, the live ones move to a new one."""

    def __init__(self) -> None:
        super().__init__()
        self.spans = zeros(0, _SPAN)  # of length 0 for a free number
        self.arena = zeros(0, np.uint8)
        self.filled = self.live = 0

    def memory_bytes(self) -> int:
        return len(self.spans) * _SPAN.itemsize + len(self.arena)

    def ids_of(self, numbers: Array) -> Ids:
        offsets = np.zeros(len(numbers) + 1, np.int64)
        with cython.nogil:
            for row in range(len(numbers)):
                offsets[row + 1] = offsets[row] + self.spans[numbers[row]].length
        data = np.empty(offsets[len(numbers)], np.uint8)
        with cython.nogil:
            for row in range(len(numbers)):
                self._copy(numbers[row], data, offsets[row])
        return Texts(whole(data), whole(offsets))

    def has_room(self, more: int) -> bool:
        return self.filled + more * MAX_TEXT_BYTES <= len(self.arena) or len(self.spans) < _FEW

    def bind(self, ids: Any) -> None:
        if ids is None:
            ids = _NO_TEXTS
        self.data, self.offsets = ids.data, ids.offsets
        self.longest = 0
        for at in range(len(self.offsets) - 1):
            self.longest = max(self.longest, self.offsets[at + 1] - self.offsets[at])

    def reserve(self, used: int, capacity: int, more: int) -> None:
        if capacity > len(self.spans):
            self.spans = grown(self.spans, used, capacity)
        needed = min(more * self.longest, len(self.data))
        if self.filled + needed <= len(self.arena):
            return
        arena = zeros(roomy(self.live + used + needed), np.uint8)  # `used` pays for the loop
        filled = 0
        with cython.nogil:
            for number in range(used):
                self._copy(number, arena, filled)
                self.spans[number].start = filled
                filled += self.spans[number].length
        self.arena, self.filled = arena, filled

    def code(self, at: int) -> int:
        return self.hasher.of_bytes(self.data, self.offsets[at], self.offsets[at + 1])

    def expect(self, number: int) -> None:
        prefetch(self.spans[number])

    def matches(self, number: int, at: int) -> bool:
        span, start = self.spans[number], self.offsets[at]
        if span.length != self.offsets[at + 1] - start:
            return False
        offset = 0
        while offset < span.length and self.arena[span.start + offset] == self.data[start + offset]:
            offset += 1
        return offset == span.length

    def store(self, number: int, at: int) -> None:
        length = self.offsets[at + 1] - self.offsets[at]
        self.spans[number].start, self.spans[number].length = self.filled, length
        for offset in range(length):
            self.arena[self.filled + offset] = self.data[self.offsets[at] + offset]
        self.filled += length
        self.live += length

    def discard(self, number: int) -> None:
        self.live -= self.spans[number].length
        self.spans[number].length = 0

    def _copy(self, number: int, target: Array, start: int) -> None:
        span = self.spans[number]
        for offset in range(span.length):
            target[start + offset] = self.arena[span.start + offset]
