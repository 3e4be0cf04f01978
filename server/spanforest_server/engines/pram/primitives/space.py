"""Memory for records that come and go. Taking or giving back a record is O(1) steps."""

from operator import index

from ..machine import Array, Machine, Operand, Word
from .records import NONE


class Space:
    """Names the arrays of a structure and of its parts, and adds up their sizes."""

    def __init__(self, machine: Machine, name: str) -> None:
        self.machine, self.name = machine, name
        self._contents: list[Array | Space] = []

    def part(self, name: str) -> "Space":
        part = Space(self.machine, f"{self.name}.{name}")
        self._contents.append(part)
        return part

    def array(self, name: str, size: int, fill: int = 0) -> Array:
        array = self.machine.array(f"{self.name}.{name}", size, fill)
        self._contents.append(array)
        return array

    def memory_bytes(self) -> int:
        return sum(item.memory_bytes() for item in self._contents)


class Columns:
    """Arrays that grow together. In each, a record has `width` cells in a row."""

    def __init__(self, space: Space) -> None:
        self.room = 0
        self._space = space
        self._columns: list[tuple[Array, int]] = []

    def column(self, name: str, fill: int = 0, width: int = 1) -> Array:
        array = self._space.array(name, self.room * width, fill)
        self._columns.append((array, width))
        return array

    def reserve(self, records: Operand) -> None:
        """Take address space for that many, and a little more, since the host copies to grow."""
        if index(records) > self.room:
            self.room = index(records) * 17 // 16 + 4
            for array, width in self._columns:
                array.extend(self.room * width)


class Pool(Columns):
    """Hands out the numbers of records. One that is used again still holds what it held."""

    def __init__(self, space: Space) -> None:
        super().__init__(space)
        self._made = space.array("made", 1)
        self._first_spare = space.array("first spare", 1, NONE)
        self._next_spare = self.column("next spare")

    def load(self, records: int) -> None:
        """Take the first so many."""
        self.reserve(records)
        self._made.upload([records])

    def take(self) -> Word:
        record = self._first_spare[0]
        if record != NONE:
            self._first_spare[0] = self._next_spare[record]
            return record
        record = self._made[0]
        self._made[0] = made = record + 1
        self.reserve(made)
        return record

    def give(self, record: Operand) -> None:
        self._next_spare[record] = self._first_spare[0]
        self._first_spare[0] = record
