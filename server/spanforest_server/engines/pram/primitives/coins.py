"""Random bits as a hash of who flips and when, so that a computation can be replayed."""

from dataclasses import dataclass

from ..machine import Lanes

COIN_BITS = 30

_ODD = 0x2545F4914F6CDD1D, 0x5851F42D4C957F2D, 0x369DEA0F31A53F85


@dataclass(frozen=True, slots=True)
class Coins:
    seed: int

    def flip(self, who: Lanes, turn: int) -> Lanes:
        """A number of `COIN_BITS` bits, in O(1) operations."""
        mixed = (who + (self.seed * _ODD[0] + turn) * _ODD[1] % 2**63) * _ODD[2]
        for odd in _ODD[:2]:
            mixed = (mixed ^ (mixed >> 32 & 2**32 - 1)) * odd
        return mixed >> 64 - COIN_BITS & (1 << COIN_BITS) - 1
