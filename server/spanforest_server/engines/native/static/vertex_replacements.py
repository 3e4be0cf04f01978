"""What the failure of each vertex would do to the forest, in O(m log m).

`biconnection` finds the edges that would enter, and the graph's blocks. The pieces that a vertex
leaves apart are the blocks at it, each with all that lies beyond: one for each block that it heads,
and the rest of its tree unless it is the root.
"""

from typing import NamedTuple

import cython
import numpy as np

from ...values import Floats, Integers
from ..kit.arrays import Array, whole, zeros
from ..kit.exact_sum import ExactSum
from .biconnection import Biconnection, biconnect
from .ordering import stable_order
from .rooted_forest import RootedForest, rooted_forest
from .snapshot import Snapshot
from .spares import sorted_spares

if not cython.compiled:
    from ..kit.intrinsics import NONE


class VertexReplacements(NamedTuple):
    """All but `rows` are aligned with the snapshot's vertices."""

    pieces: Integers
    """How many components the rest of its component would form."""
    cut_off: Integers
    """How many vertices would be outside the largest of those."""
    edge_counts: Integers
    """How many edges would enter the forest."""
    weight_change: Floats
    """The weights that would enter less those that would leave, rounded once."""
    rows: Integers
    """The entering edges: the first vertex's, lightest first, then the second's, and so on."""


def vertex_replacements(snapshot: Snapshot) -> VertexReplacements:
    forest = rooted_forest(snapshot)
    found = biconnect(forest, sorted_spares(snapshot, forest))
    tally = _Tally(snapshot, forest, found)
    with cython.nogil:
        tally.run()

    places = forest.place[snapshot.vertices]
    position_at = np.empty_like(places)
    position_at[places] = np.arange(len(places))
    owners = position_at[found.places]
    return VertexReplacements(
        pieces=whole(tally.pieces)[places],
        cut_off=whole(tally.cut_off)[places],
        edge_counts=np.bincount(owners, minlength=len(places)),
        weight_change=whole(tally.weight_change)[places],
        rows=found.rows[stable_order(owners)],
    )


def _weights_above(snapshot: Snapshot, forest: RootedForest) -> Array:
    """By place: the weight of the edge to the parent, or 0 at a root."""
    weights, has_parent = np.zeros(len(forest.row)), forest.row != NONE
    weights[has_parent] = snapshot.weight[forest.row[has_parent]]
    return weights


class _Tally:
    """Room for one pass over the places, each of which looks at its children."""

    def __init__(self, snapshot: Snapshot, forest: RootedForest, found: Biconnection) -> None:
        count = len(forest.size)
        self.size, self.tree_size, self.leaders = forest.size, forest.tree_sizes(), found.leaders
        self.weight_above = _weights_above(snapshot, forest)
        self.entering = snapshot.weight[found.rows[stable_order(found.places)]]  # place by place
        self.edge_counts = np.bincount(found.places, minlength=count)
        self.total = ExactSum()
        self.beyond = zeros(count, np.int32)  # by leader: the vertices in and below its block
        self.pieces = zeros(count, np.int64)
        self.cut_off = zeros(count, np.int64)
        self.weight_change = zeros(count, np.float64)

    def run(self) -> None:
        start = 0
        for place in range(len(self.size)):
            self._count_pieces(place)
            self._weigh(place, start, start + self.edge_counts[place])
            start += self.edge_counts[place]

    def _count_pieces(self, place: int) -> None:
        others = self.tree_size[place] - 1
        above, largest = others, 0
        child = place + 1
        while child < place + self.size[place]:
            block = self.leaders[child]
            if block != self.leaders[place]:
                self.pieces[place] += block == child
                self.beyond[block] += self.size[child]
                largest = max(largest, self.beyond[block])
                above -= self.size[child]
            child += self.size[child]
        self.pieces[place] += above > 0
        self.cut_off[place] = others - max(largest, above)

    def _weigh(self, place: int, start: int, stop: int) -> None:
        self.total.clear()
        for position in range(start, stop):
            self.total.add(self.entering[position])
        self.total.add(-self.weight_above[place])
        child = place + 1
        while child < place + self.size[place]:
            self.total.add(-self.weight_above[child])
            child += self.size[child]
        self.weight_change[place] = self.total.value()
