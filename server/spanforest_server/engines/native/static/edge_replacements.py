"""The replacement of every forest edge, in O(m log m).

This is FER, from Das and Loui, "Algorithms for All Single Deletions in a Minimum Spanning Tree,
Simultaneously". The spare edges are taken lightest first. Each replaces the forest edges still left
on its cycle, which are then contracted; those left at the end are the bridges.

A contracted part is a connected piece of a tree, so its least place is its top.
"""

from typing import NamedTuple

import cython
import numpy as np

from ...values import Integers
from ..kit.arrays import whole
from ..kit.union_find import UnionFind
from .ordering import stable_order
from .rooted_forest import RootedForest, rooted_forest
from .snapshot import Snapshot
from .spares import Spares, sorted_spares

if not cython.compiled:
    from ..kit.intrinsics import NONE

_LOOKAHEAD = 16


class EdgeReplacements(NamedTuple):
    rows: Integers
    """The forest's edges, in order of arrival."""
    replacements: Integers
    """For each, the row that would take its place; -1 for a bridge."""
    cut_off: Integers
    """For a bridge, the number of vertices on its smaller side; otherwise 0."""


def edge_replacements(snapshot: Snapshot) -> EdgeReplacements:
    forest = rooted_forest(snapshot)
    contraction = _Contraction(forest, sorted_spares(snapshot, forest))
    with cython.nogil:
        contraction.run()
    replacements = whole(contraction.replacements)
    smaller_side = np.minimum(forest.size, forest.tree_sizes() - forest.size, dtype=np.int64)
    cut_off = np.where(replacements == NONE, smaller_side, 0)

    places = np.flatnonzero(forest.row != NONE)
    places = places[stable_order(snapshot.arrival[forest.row[places]])]
    rows = forest.row[places].astype(np.int64)
    return EdgeReplacements(rows, replacements[places], cut_off[places])


class _Contraction:
    """Room for one run. A forest edge goes by the place of its lower end."""

    def __init__(self, forest: RootedForest, spares: Spares) -> None:
        self.parent = forest.parent
        self.rows, self.earlier, self.later = spares
        self.parts = UnionFind(len(forest.parent))
        self.replacements = np.full(len(forest.parent), NONE, np.int64)

    def run(self) -> None:
        for spare in range(len(self.rows)):
            if spare + _LOOKAHEAD < len(self.rows):
                self.parts.expect(self.earlier[spare + _LOOKAHEAD])
                self.parts.expect(self.later[spare + _LOOKAHEAD])
            top, other = self.parts.find(self.earlier[spare]), self.parts.find(self.later[spare])
            while top != other:
                if top < other:
                    top, other = other, top
                # The later top is no ancestor of the other, so the edge above it is on the cycle.
                self.replacements[top] = self.rows[spare]
                top = self.parts.link(top, self.parts.find(self.parent[top]))
