"""The orders of a snapshot's edges and vertices, each in O(m log m) at worst.

NumPy sorts plain words with vector instructions, several times faster than it does a stable
`argsort`. So each key is packed into one word with its position, and the words are sorted.
"""

import numpy as np
from numpy.typing import NDArray

from ...values import NO_VERTEX, Floats, Integers, Vertices
from .snapshot import Snapshot


def stable_order(keys: NDArray[np.signedinteger]) -> Integers:
    """The positions of the keys from least to greatest, and equal keys from first to last."""
    if np.all(keys[:-1] <= keys[1:]):
        return np.arange(len(keys))
    least = int(keys.min())
    position_bits = len(keys).bit_length()
    dropped_bits = max((int(keys.max()) - least).bit_length() + position_bits - 64, 0)

    words = np.subtract(keys, least, dtype=np.int64).view(np.uint64)
    words >>= dropped_bits
    words <<= position_bits
    words |= np.arange(len(keys), dtype=np.uint64)
    words.sort()
    order = (words & (1 << position_bits) - 1).view(np.int64)

    if dropped_bits:  # keys that agree in the bits that were kept may yet differ
        words >>= position_bits
        same = words[:-1] == words[1:]
        doubtful = np.append(same, False) | np.append(False, same)
        positions = order[doubtful]
        order[doubtful] = positions[np.argsort(keys[positions], kind="stable")]
    return order


def oldest_first(snapshot: Snapshot, rows: Integers) -> Integers:
    return rows[stable_order(snapshot.arrival[rows])]


def lightest_first(snapshot: Snapshot, rows: Integers) -> Integers:
    rows = oldest_first(snapshot, rows)
    return rows[stable_order(_sort_keys(snapshot.weight[rows]))]


def seniority(snapshot: Snapshot) -> Vertices:
    """By vertex number: its position in `snapshot.vertices`, or `NO_VERTEX`."""
    positions = np.full(snapshot.vertex_bound, NO_VERTEX, np.int32)
    positions[snapshot.vertices] = np.arange(len(snapshot.vertices), dtype=np.int32)
    return positions


def _sort_keys(weights: Floats) -> Integers:
    """Integers that compare as the weights do. Both zeros become 0."""
    keys = np.abs(weights).view(np.int64)
    return np.negative(keys, out=keys, where=weights < 0)
