"""One batch of updates, applied so that its net effect can be told afterwards.

A part of a component that is split off was joined to the rest by an edge that the batch deleted,
and a part that is merged is joined by one that it inserted. So comparing the components of the
batch's own vertices, before and after, finds every merge and split.
"""

import numpy as np

from ..insights import Regrouping
from ..values import NO_VERTEX, Applied, EdgeColumns, Integers, Mask
from .kit.arrays import Array
from .view import View, columns_of


def apply(view: View, rows: EdgeColumns, delete: Mask, arrival: Integers | None = None) -> Applied:
    flags = delete.view(np.uint8)
    return Applied(*view.forest.apply(rows.u, rows.v, rows.weight, rows.key, flags, arrival))


class Recording:
    """Constructing it applies the batch. Ask it before the forest changes again."""

    def __init__(self, view: View, rows: EdgeColumns, delete: Mask) -> None:
        self._view = view
        ends = np.concatenate([rows.u, rows.v])
        self._ends = ends[ends != NO_VERTEX]
        self._before = view.census.components_of(self._ends)
        view.forest.journal.start()
        try:
            self.applied = apply(view, rows, delete)
        finally:
            self._notes = view.forest.journal.stop()

    def forest_changes(self) -> tuple[EdgeColumns, EdgeColumns]:
        """The edges that entered and that left, as stored, in order of arrival."""
        # An edge's notes alternate, so an odd number of them is a change, of the first one's kind.
        _, first, count = np.unique(self._notes["arrival"], return_index=True, return_counts=True)
        net = self._notes.take(first[count % 2 == 1])
        entered, left = net[net["entered"] != 0], net[net["entered"] == 0]
        return columns_of(entered, entered["weight"]), columns_of(left, left["weight"])

    def regrouping(self) -> Regrouping:
        old, old_sizes = self._before
        new, new_sizes = self._view.census.components_of(self._ends)
        pairs = np.unique(old.astype(np.int64) << 32 | new, return_index=True)[1]
        pairs = pairs[_repeated(old[pairs]) | _repeated(new[pairs])]
        pairs = pairs[np.lexsort((self._view.ages(new[pairs]), self._view.ages(old[pairs])))]
        return Regrouping(old[pairs], old_sizes[pairs], new[pairs], new_sizes[pairs])


def _repeated(values: Array) -> Mask:
    _, index, count = np.unique(values, return_inverse=True, return_counts=True)
    return count[index] > 1
