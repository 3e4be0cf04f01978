"""A processor's arithmetic, and storage for registers. Defined in `words.pxd`, to be inlined."""

from typing import Any

ADD: int
SUBTRACT: int
MULTIPLY: int
DIVIDE: int
MODULO: int
AND: int
OR: int
XOR: int
LEFT: int
RIGHT: int
EQUAL: int
UNEQUAL: int
LESS: int
AT_MOST: int
LEAST: int
MOST: int
BITS: int

def operate(operator: int, a: int, b: int) -> int:
    """On 64 bits, wrapping round. Division floors, and gives 0 unless `b` is above 0."""

def allocate(count: int) -> Any: ...
def release(words: Any) -> None: ...
