"""SipHash-1-3 (Aumasson and Bernstein, "SipHash: a fast short-input PRF").

The key is secret, so no choice of ids can crowd a hash table or cancel a fingerprint. The
interpreter's own copy of this function cannot be called without the GIL.
"""

import secrets

from .arrays import Array


def _rotate(word: int, by: int) -> int:
    return (word << by) | (word >> (64 - by))


def _round(state: tuple[int, int, int, int]) -> tuple[int, int, int, int]:
    a, b, c, d = state
    a += b
    c += d
    b = _rotate(b, 13) ^ a
    d = _rotate(d, 16) ^ c
    a = _rotate(a, 32) + d
    c += b
    return a, _rotate(b, 17) ^ c, _rotate(c, 32), _rotate(d, 21) ^ a


def _absorb(state: tuple[int, int, int, int], word: int) -> tuple[int, int, int, int]:
    a, b, c, d = state
    a, b, c, d = _round((a, b, c, d ^ word))
    return a ^ word, b, c, d


def _finish(state: tuple[int, int, int, int], tail: int, length: int) -> int:
    a, b, c, d = _absorb(state, tail | length << 56)
    a, b, c, d = _round(_round(_round((a, b, c ^ 0xFF, d))))
    return a ^ b ^ c ^ d


class Hasher:
    """A keyed hash function. Words are hashed as their little-endian bytes."""

    def __init__(self, key: tuple[int, int] | None = None) -> None:
        low, high = key or (secrets.randbits(64), secrets.randbits(64))
        self.start = (
            low ^ int.from_bytes(b"somepseu"),
            high ^ int.from_bytes(b"dorandom"),
            low ^ int.from_bytes(b"lygenera"),
            high ^ int.from_bytes(b"tedbytes"),
        )

    def of_word(self, word: int) -> int:
        return _finish(_absorb(self.start, word), 0, 8)

    def of_pair(self, first: int, second: int) -> int:
        return _finish(_absorb(_absorb(self.start, first), second), 0, 16)

    def of_bytes(self, data: Array, start: int, end: int) -> int:
        state = self.start
        word = 0
        for offset in range(end - start):
            byte = data[start + offset]
            word |= byte << 8 * (offset & 7)
            if offset & 7 == 7:
                state = _absorb(state, word)
                word = 0
        return _finish(state, word, end - start)
