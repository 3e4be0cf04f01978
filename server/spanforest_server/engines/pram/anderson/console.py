"""The host's side of one machine: input goes in, answers come out, and the runs' costs add up.

Nothing is computed here. Columns cross as they are, a double as its bits.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...sketches.parts import Arrivals
from ..machine import Cost, Lanes, Machine, Model, Word
from ..meter import Meter
from ..primitives.coins import Coins
from ..primitives.records import Record, Table, stored
from .edges import Edges


class Console:
    def __init__(self, seed: int) -> None:
        self.machine, self.coins = Machine(Model.ARBITRARY_CRCW, seed), Coins(seed)
        self._arrivals = self.machine.array("arrivals", 1)
        self._meter = Meter()

    def take_cost(self) -> Cost:
        return self._meter.take()

    @contextmanager
    def run(self, phase: str, *columns: NDArray[Any]) -> Iterator[Record]:
        """Gives a team with a processor for each row of the columns, and then their values."""
        rows = len(columns[0]) if columns else 0
        table = Table(self.machine, "input", rows, len(columns))
        for array, column in zip(table.columns, columns, strict=True):
            array.upload(column.view(np.int64) if column.dtype == np.float64 else column)
        with self._meter.run(self.machine, phase):
            me = self.machine.processors(rows)
            yield me, *table.read(me)

    def given(self, value: float) -> Word:
        return self.machine.given(int(np.float64(value).view(np.int64)))

    def arrivals(self, me: Lanes) -> Lanes:
        """A number for each processor, above all that were given out before."""
        first = self._arrivals[0]
        self._arrivals[0] = first + me.size
        return first + me

    def output(self, me: Lanes, record: Record | Edges) -> Table:
        return stored(self.machine, "output", me, record)


def as_arrivals(output: Table) -> Arrivals:
    """Between runs: the `Edges` that were put out."""
    u, v, weight, stamp, arrival = (column.download() for column in output.columns)
    doubles = weight.view(np.float64), stamp.view(np.float64)
    return Arrivals(u.astype(np.int32), v.astype(np.int32), *doubles, arrival)
