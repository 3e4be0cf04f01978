"""What Python cannot say to the processor. The C is in `intrinsics.pxd`."""

NONE: int
"""No vertex, edge, block or other numbered thing: -1."""

def prefetch(place: object) -> None:
    """Start loading this array element into the cache."""

def bit(position: int) -> int:
    """`1 << position`, as an unsigned 64-bit word."""

def lowest_bit(word: int) -> int:
    """The position of the lowest set bit of a word that is not 0."""

def float_bits(value: float) -> int:
    """The IEEE 754 encoding of a double."""
