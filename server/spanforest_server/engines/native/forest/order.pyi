"""The total order of edges. It is defined in `order.pxd`, to be inlined."""

class Bound:
    """A place in the order, and the edge that had it."""

    weight: float
    arrival: int
    edge: int

def bound_at(weight: float, arrival: int, edge: int) -> Bound: ...
def is_below(bound: Bound, other: Bound) -> bool:
    """Lighter first, and of equal weights, older first."""
