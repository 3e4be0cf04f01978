"""Sums of doubles with no rounding error, in the machine's memory (Kulisch's long accumulator).

A sum is a fixed-point number in units of 2^-1074, the least double. A term is three digits of 32
bits, at a place that its exponent gives, so adding one is O(1) steps. Nothing is ever carried:
adding -x undoes adding x, so a cell holds the digits of the present terms, whatever came and went.
"""

import math

import numpy as np

from ...values import Floats
from ..machine import Lanes, Machine, Operand, select
from ..primitives.groups import Groups
from ..primitives.records import NONE, Record, Table, added

_PLACES = 2048 // 32
_DIGIT = 2**32 - 1


class ExactSums:
    """`count` sums, which start at 0. Terms are as `encode_weights` gives them, and `-` negates."""

    def __init__(self, machine: Machine, name: str, count: int) -> None:
        self._machine, self._count = machine, count
        self._digits = Table(machine, name, count * _PLACES, 3)

    def memory_bytes(self) -> int:
        return sum(column.memory_bytes() for column in self._digits.columns)

    def add(self, which: Operand, term: Lanes, where: Operand = 1) -> None:
        """Each processor adds to a sum of its own."""
        place, digits = _split(term)
        cell = which * _PLACES + place
        self._digits.write(cell, added(self._digits.read(cell, where), digits), where)

    def gather(self, me: Lanes, which: Lanes, term: Lanes) -> None:
        """Fill new sums: each processor gives a term to one, or to NONE. O(log p) depth on CREW."""
        place, digits = _split(term)
        cell = select(which == NONE, NONE, which * _PLACES + place)
        Groups(self._machine, me, cell).write(self._digits, digits, added)

    def rounded(self) -> Floats:
        """Between runs: the double nearest to each sum, or an infinity if it is beyond them all."""
        units = [0] * self._count
        for higher, column in enumerate(self._digits.columns):
            digits = column.download()
            for cell in np.flatnonzero(digits).tolist():
                which, place = divmod(cell, _PLACES)
                units[which] += int(digits[cell]) << 32 * (place + higher)
        return np.array([_nearest(total) for total in units], np.float64)


def _split(term: Lanes) -> tuple[Lanes, Record]:
    """Its place, and its signed digits from that place up."""
    sign = select(term < 0, -1, 1)
    bits = sign * term
    scale = (bits >> 52) - (bits >> 52 > 0)
    significand = bits - (scale << 52)  # what is left of the exponent is the hidden bit
    shift = scale & 31
    upper = significand >> 32 - shift
    digits = significand << shift & _DIGIT, upper & _DIGIT, upper >> 32
    return scale >> 5, tuple(sign * digit for digit in digits)


def _nearest(units: int) -> float:
    try:
        return units / (1 << 1074)
    except OverflowError:
        return math.inf if units > 0 else -math.inf
