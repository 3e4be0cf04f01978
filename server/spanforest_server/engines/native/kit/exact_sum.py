"""A sum of doubles with no rounding error (Kulisch's long accumulator).

The sum is a fixed-point number in units of 2^-1074, the least double, written in base 2^32.
Carries are put off until it is read: adding `-x` exactly undoes adding `x`, so a digit is the sum
of under 2^31 terms of 32 bits however long the history. Adding is O(1). Reading and clearing
cost only the span of digits in use, which is a few for terms of like magnitude.
"""

import cython
import numpy as np

if not cython.compiled:
    from math import ldexp

    from .intrinsics import bit, float_bits

_PLACES = 2048 // 32 + 3


class ExactSum:
    def __init__(self) -> None:
        self.digits = np.zeros(_PLACES, np.int64)
        self.carried = np.zeros(_PLACES, np.int64)  # scratch: the magnitude, after carrying
        self.start, self.stop = _PLACES, 0  # the digits in use, and one more for their carry

    def clear(self) -> None:
        for place in range(self.start, self.stop):
            self.digits[place] = self.carried[place] = 0
        self.start, self.stop = _PLACES, 0

    def add(self, value: float) -> None:
        """Add a finite double."""
        if value == 0:
            return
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
        self.start, self.stop = min(self.start, place), max(self.stop, place + 4)

    def value(self) -> float:
        """The sum, rounded once to the nearest double; infinite if it is beyond them all."""
        negative = self._carry(1) < 0
        if negative:
            self._carry(-1)
        for top in range(self.stop - 1, self.start - 1, -1):
            if self.carried[top]:
                magnitude = self._rounded(top)
                return -magnitude if negative else magnitude
        return 0.0

    def _carry(self, sign: int) -> int:
        """Write `sign` times the sum to `carried`. The carry left over is -1 if it is negative."""
        carry = 0
        for place in range(self.start, self.stop):
            carry += sign * self.digits[place]
            self.carried[place] = carry & bit(32) - 1
            carry >>= 32
        return carry

    def _rounded(self, top: int) -> float:
        """The double nearest to `carried`, whose leading digit is at `top`.

        Three digits hold over 64 significant bits, so those below can only break a tie, and one
        sticky bit stands for them. The 97 bits fit two doubles, whose addition is the one rounding.
        Scaling adds none, since a subnormal sum is a whole number of units.
        """
        second = self.carried[top - 1] if top >= 1 else 0
        third = self.carried[top - 2] if top >= 2 else 0
        sticky = 0
        for place in range(self.start, top - 2):
            sticky |= self.carried[place] != 0
        upper = self.carried[top] << 16 | second >> 16
        lower = (second & 0xFFFF) << 33 | third << 1 | sticky
        return ldexp(ldexp(upper, 49) + lower, 32 * (top - 2) - 1 - 1074)
