"""A sum of doubles with no rounding error (Kulisch's long accumulator), on arbitrary CRCW.

It is a fixed-point number in units of 2^-1074, in base 2^32 with its carries put off. A term falls
on three digits. A batch takes one reduction for each digit that it touches, of which there are at
most 66, so O(log p) depth and O(p) work.
"""

import math
from fractions import Fraction

from ..machine import Lanes, Machine, Operand, select
from .packing import Items, distinct, joined
from .records import stored
from .sums import total

_DIGITS = 66
_DIGIT = 2**32 - 1


class LongSum:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._digits = machine.array("digits", _DIGITS)

    def memory_bytes(self) -> int:
        return self._digits.memory_bytes()

    def add(self, me: Lanes, bits: Lanes, sign: Operand) -> None:
        """Each processor adds `sign` times the finite double that has these bits."""
        machine, exponent = self._machine, bits >> 52 & 0x7FF
        normal = exponent > 0
        significand, exponent = bits & 2**52 - 1 | normal << 52, exponent - normal
        first, shift, sign = exponent >> 5, exponent & 31, select(bits < 0, -sign, sign)
        upper = significand >> 32 - shift
        pieces = significand << shift & _DIGIT, upper & _DIGIT, upper >> 32
        me, place, piece = joined(
            machine, [(me, first + i, sign * piece) for i, piece in enumerate(pieces)]
        )
        touched = distinct(machine, [Items(me, place)], machine.array("touched", _DIGITS))
        places = stored(machine, "places", touched.me, (touched.item,))
        for turn in range(touched.size):
            (digit,) = places.read(turn)
            self._digits[digit] += total(machine, me, select(place == digit, piece, 0))

    def value(self) -> float:
        """Between runs: the number in memory as the nearest double; infinite if beyond them all."""
        units = sum(digit << 32 * i for i, digit in enumerate(self._digits.download().tolist()))
        try:
            return float(Fraction(units, 2**1074))
        except OverflowError:
            return math.inf if units > 0 else -math.inf
