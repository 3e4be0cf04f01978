"""The entries of a tour, 32 bits each. They are defined in `tokens.pxd`, to be inlined.

A token is a vertex or one half of an edge:

    bits 31..4              3           2     1           0
    vertex or edge number   IS_VERTEX   end   IN_FOREST   COLOUR
"""

COLOUR: int
IN_FOREST: int
IS_VERTEX: int

def vertex_token(vertex: int) -> int: ...
def half_token(edge: int, end: int) -> int: ...
def number_of(token: int) -> int: ...
def end_of(token: int) -> int: ...
def same_item(token: int, other: int) -> bool:
    """Whether they differ at most in IN_FOREST and COLOUR."""
