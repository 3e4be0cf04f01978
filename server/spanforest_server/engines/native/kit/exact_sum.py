"""A sum of doubles with no rounding error (Kulisch's long accumulator).

The sum is a fixed-point number in units of 2^-1074, the least double, written in base 2^32.
Carries are put off until it is read: adding `-x` exactly undoes adding `x`, so a digit is the sum
of under 2^31 terms of 32 bits however long the history. Adding is O(1).
"""

import math

import cython
import numpy as np

if not cython.compiled:
    from .intrinsics import bit, float_bits

_UNITS_IN_ONE = 1 << 1074


class ExactSum:
    def __init__(self) -> None:
        self.digits = np.zeros(2048 // 32 + 2, np.int64)

    def clear(self) -> None:
        for place in range(len(self.digits)):
            self.digits[place] = 0

    def add(self, value: float) -> None:
        """Add a finite double."""
        bits = float_bits(value)
        sign = -1 if bits >> 63 else 1
        exponent = bits >> 52 & 0x7FF
        significand = bits & bit(52) - 1
        if exponent:  # normal: restore the hidden bit
            significand |= bit(52)
            exponent -= 1
        place, shift = exponent >> 5, exponent & 31
        low = significand << shift & bit(32) - 1
        middle = significand >> 32 - shift & bit(32) - 1
        high = significand >> 32 >> 32 - shift
        self.digits[place] += sign * low
        self.digits[place + 1] += sign * middle
        self.digits[place + 2] += sign * high

    def value(self) -> float:
        """The sum, rounded once to the nearest double; infinite if it is beyond them all."""
        digits = np.asarray(self.digits).tolist()
        units = sum([digit << 32 * place for place, digit in enumerate(digits) if digit])
        try:
            return units / _UNITS_IN_ONE
        except OverflowError:
            return math.inf if units > 0 else -math.inf
