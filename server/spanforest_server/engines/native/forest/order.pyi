"""The total order of edges. It is defined in `order.pxd`, to be inlined."""

def precedes(weight: float, arrival: int, other_weight: float, other_arrival: int) -> bool:
    """Lighter first, and of equal weights, older first."""
