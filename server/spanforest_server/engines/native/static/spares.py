"""The edges outside the forest, lightest first, with their ends as places. O(m log m)."""

from typing import NamedTuple

import numpy as np

from ...values import Integers, Vertices
from .ordering import lightest_first
from .rooted_forest import RootedForest
from .snapshot import Snapshot


class Spares(NamedTuple):
    """No self-loops, which replace nothing: so `earlier < later` throughout."""

    rows: Integers
    earlier: Vertices
    later: Vertices


def sorted_spares(snapshot: Snapshot, forest: RootedForest) -> Spares:
    rows = np.flatnonzero(~snapshot.in_forest & (snapshot.u != snapshot.v))
    rows = lightest_first(snapshot, rows)
    u, v = forest.place.take(snapshot.u[rows]), forest.place.take(snapshot.v[rows])
    return Spares(rows, np.minimum(u, v), np.maximum(u, v))
