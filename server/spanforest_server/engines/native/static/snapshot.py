"""A graph at one moment, as flat arrays."""

from dataclasses import dataclass

from ...values import Floats, Integers, Mask, Vertices


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A row is an edge. Rows are in no particular order; `(weight, arrival)` orders the edges."""

    vertices: Vertices
    """Those that exist, from longest-standing to newest."""
    vertex_bound: int
    """Above every vertex."""
    u: Vertices
    v: Vertices
    weight: Floats
    arrival: Integers
    in_forest: Mask
