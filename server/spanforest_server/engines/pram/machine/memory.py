"""Shared memory. Each access is one step, in which every cell is checked against the model.

A cell remembers the serial numbers of its last read and write. That finds two processors on it in
one step, and also two branches. Branches are held to more than lockstep would need: at no time may
one touch what another writes, nor, under exclusive read, what another reads.
"""

from typing import Any

import cython
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...native.kit.arrays import record, whole
from .clock import Clock
from .registers import Operand, Register

if not cython.compiled:
    from .registers import like, team, word

_CELL = record(value=np.int64, read_at=np.int64, written_at=np.int64)  # value: XOR the fill


class Array:
    """Cells that start as `fill` at no cost, which a time stamp on each cell would achieve."""

    def __init__(self, clock: Clock, name: str, size: int, fill: int) -> None:
        self.clock, self.name = clock, name
        self.cells = np.zeros(size, _CELL)
        self.size, self.fill = size, fill

    def __len__(self) -> int:
        return self.size

    def extend(self, size: int) -> None:
        """Take more of the address space, if it has fewer cells than this. That is not a step."""
        if size > len(self.cells):
            cells = np.zeros(max(size, 2 * len(self.cells)), _CELL)
            cells[: self.size] = whole(self.cells)[: self.size]
            self.cells = cells
        self.size = max(self.size, size)

    def memory_bytes(self) -> int:
        return self.size * _CELL.itemsize

    def upload(self, values: ArrayLike, at: Any = None) -> None:
        """Between runs only: put input in the cells `at`, or in the first ones."""
        self._require_idle()
        words = np.asarray(values).astype(
            np.int64, casting="same_kind" if np.size(values) else "unsafe"
        )
        whole(self.cells)["value"][: self.size][slice(len(words)) if at is None else at] = (
            words ^ self.fill
        )

    def download(self) -> NDArray[np.int64]:
        """Between runs only: a copy of every cell."""
        self._require_idle()
        return whole(self.cells)["value"][: self.size] ^ self.fill

    def _require_idle(self) -> None:
        if self.clock.running:
            raise self.clock.violation(f"the host touched {self.name} during a run")

    def __getitem__(self, index: Operand) -> Register:
        return self.read(index)

    def __setitem__(self, index: Operand, value: Operand) -> None:
        self.write(index, value)

    def read(self, index: Operand, where: Operand = 1, otherwise: Operand = 0) -> Register:
        """Each processor for which `where` holds reads its cell; the others get `otherwise`."""
        result = like(self._processors(index, where, otherwise))
        places, active = result.operand(index), result.operand(where)
        fallback = result.operand(otherwise)
        self.clock.step(result.width)
        now = self.clock.serial
        for lane in range(result.width):
            if not active.at(lane):
                result.put(lane, fallback.at(lane))
                continue
            cell = places.at(lane)
            self._require_inside(cell, lane)
            if self.clock.exclusive_read and self.cells[cell].read_at == now:
                raise self._clash("read", cell, places, active, result.width)
            if self.clock.forks and self.clock.is_rival(self.cells[cell].written_at):
                raise self._race("reads", cell, lane, "writes")
            if not (self.clock.forks and self.clock.is_rival(self.cells[cell].read_at)):
                self.cells[cell].read_at = now  # but a rival's read must stay known to a writer
            elif self.clock.exclusive_read:
                raise self._race("reads", cell, lane, "reads")
            result.put(lane, self.cells[cell].value ^ self.fill)
        return result

    def write(self, index: Operand, value: Operand, where: Operand = 1) -> None:
        """Each processor for which `where` holds writes its cell."""
        shape = self._processors(index, where, value)
        places, active, values = shape.operand(index), shape.operand(where), shape.operand(value)
        self.clock.step(shape.width)
        now, contested = self.clock.serial, False
        for lane in range(shape.width):
            if not active.at(lane):
                continue
            cell = places.at(lane)
            self._require_inside(cell, lane)
            stored = values.at(lane) ^ self.fill
            if self.cells[cell].written_at == now:
                if self.clock.exclusive_write:
                    raise self._clash("write", cell, places, active, shape.width)
                if stored != self.cells[cell].value:
                    if self.clock.common_write:
                        raise self._clash(
                            "write unequal values to", cell, places, active, shape.width
                        )
                    contested = True
            elif self.clock.forks:
                if self.clock.is_rival(self.cells[cell].written_at):
                    raise self._race("writes", cell, lane, "writes")
                if self.clock.is_rival(self.cells[cell].read_at):
                    raise self._race("writes", cell, lane, "reads")
            self.cells[cell].value, self.cells[cell].written_at = stored, now
        if contested:  # write again in a random order, so that any contender may come last
            order = self.clock.random.permutation(shape.width)
            for turn in range(shape.width):
                if active.at(order[turn]):
                    self.cells[places.at(order[turn])].value = values.at(order[turn]) ^ self.fill

    def _processors(self, index: Any, where: Any, value: Any) -> Register:
        """A register of those that take the step: a team, if any operand is lanes."""
        for operand in (index, where, value):
            if isinstance(operand, Register) and cython.cast(Register, operand).team:
                if cython.cast(Register, operand).clock is not self.clock:
                    raise self.clock.violation(f"{self.name} belongs to another machine")
                return operand
        return word(self.clock, 0)

    def _require_inside(self, cell: int, lane: int) -> int:
        if not 0 <= cell < self.size:
            problem = f"processor {lane} reaches {self.name}[{cell}], of {self.size} cells"
            raise self.clock.violation(problem)
        return 0

    def _clash(self, what: str, cell: int, places: Register, active: Register, width: int) -> Any:
        lanes = [lane for lane in range(width) if active.at(lane) and places.at(lane) == cell]
        named = ", ".join(map(str, lanes[:8])) + (
            f" and {len(lanes) - 8} more" if lanes[8:] else ""
        )
        return self.clock.violation(f"processors {named} {what} {self.name}[{cell}]")

    def _race(self, what: str, cell: int, lane: int, earlier: str) -> Any:
        problem = f"processor {lane} {what} {self.name}[{cell}], which a branch beside it {earlier}"
        return self.clock.violation(problem)


def broadcast(clock: Clock, me: Register, value: Register) -> Register:
    """Copy a word to a team with no concurrent read: those that know it double in each round."""
    relay = Array(clock, "broadcast", me.width + 1, 0)
    relay.write(0, value)
    informed = 1
    while informed < me.width:
        copiers = team(clock, min(informed, me.width - informed))
        relay.write(copiers + informed, relay.read(copiers))
        informed *= 2
    return relay.read(me)
