"""Arrays that grow.

Compiled code never allocates. Its caller first reserves room for the worst case, holding the GIL,
so a `MemoryError` comes before any change. Room that is never written is never resident.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
"""A flat array, which a `.pxd` declares as a typed memoryview of numbers or of records."""

_CACHE_LINE = 64


def record(**fields: DTypeLike) -> np.dtype[np.void]:
    """The NumPy twin of a C struct. Cython checks that the two agree."""
    return np.dtype(list(fields.items()), align=True)


def zeros(length: int, dtype: DTypeLike) -> Array:
    """Zeros that start on a cache line, so that a record straddles as few as it can."""
    size = length * np.dtype(dtype).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return memory[start : start + size].view(dtype)


def roomy(needed: int) -> int:
    """The capacity to grow to, which keeps the cost of copying constant an element."""
    return needed + needed // 4 + 8


def ample(needed: int) -> int:
    """Like `roomy`, with less copying, for an array that is written from the front only."""
    return 2 * needed + 8


def whole(view: Any) -> Array:
    """The NumPy array that a typed memoryview was made from."""
    array: Array = view.base
    return array


def grown(view: Array, used: int, capacity: int) -> Array:
    """A longer copy of the first `used` elements, with zeros after them."""
    old = whole(view)[:used]
    new = zeros(capacity, old.dtype)
    new[:used].view(np.uint8)[:] = old.view(np.uint8)  # records would copy field by field
    return new
