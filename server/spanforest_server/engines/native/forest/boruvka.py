"""The minimum spanning forest from scratch, by Borůvka's rounds: O(m log n), with no sort.

Each round, every tree takes the lightest edge that leaves it. The trees are then renumbered from 0,
so that later rounds work within the cache.
"""

import cython
import numpy as np

from ..kit.arrays import record, zeros
from .edge_table import EdgeTable

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch

_LOOKAHEAD = 16
_PENDING = record(trees=(np.int32, 2), edge=np.int32)
_CHOICE = record(weight=np.float64, edge=np.int32, towards=np.int32)


class Boruvka:
    """Room for one run, over vertices and edges numbered below these bounds."""

    def __init__(self, edges: EdgeTable, vertex_bound: int, edge_bound: int) -> None:
        self.edges = edges
        self.in_forest = zeros(edge_bound, np.uint8)
        self.pending = zeros(edge_bound + _LOOKAHEAD, _PENDING)  # the edges between two trees
        self.choices = zeros(vertex_bound, _CHOICE)
        self.renamed = zeros(vertex_bound, np.int32)

    def run(self) -> None:
        """Fill `in_forest`."""
        count = 0
        for edge in range(self.edges.used):
            u, v = self.edges.names[edge].ends[0], self.edges.names[edge].ends[1]
            if self.edges.states[edge].arrival != NONE and u != v:
                self.pending[count].trees[0], self.pending[count].trees[1] = u, v
                self.pending[count].edge = edge
                count += 1
        trees = len(self.choices)
        while count:
            self._choose(trees, count)
            trees = self._join(trees)
            count = self._contract(count)

    def _choose(self, trees: int, count: int) -> None:
        for tree in range(trees):
            self.choices[tree].edge = NONE
        for position in range(count):
            edge = self.pending[position].edge
            weight = self.edges.states[edge].weight
            for end in range(2):
                prefetch(self.choices[self.pending[position + _LOOKAHEAD].trees[end]])
                tree = self.pending[position].trees[end]
                held = self.choices[tree]
                if (
                    held.edge == NONE
                    or weight < held.weight
                    or (weight == held.weight and self.edges.lighter(edge, held.edge))
                ):
                    self.choices[tree].weight = weight
                    self.choices[tree].edge = edge
                    self.choices[tree].towards = self.pending[position].trees[1 - end]

    def _join(self, trees: int) -> int:
        """Add the chosen edges, fill `renamed`, and count the new trees.

        The choices lead from every tree of a group to the one pair that chose each other.
        """
        joined = 0
        for tree in range(trees):
            self.renamed[tree] = NONE
            if self.choices[tree].edge != NONE:
                self.in_forest[self.choices[tree].edge] = True
                partner = self.choices[tree].towards
                if tree < partner and self.choices[partner].towards == tree:
                    self.renamed[tree] = joined
                    joined += 1
        for tree in range(trees):
            if self.choices[tree].edge != NONE:
                named = tree
                while self.renamed[named] == NONE:
                    named = self.choices[named].towards
                unnamed = tree
                while unnamed != named:
                    self.renamed[unnamed] = self.renamed[named]
                    unnamed = self.choices[unnamed].towards
        return joined

    def _contract(self, count: int) -> int:
        """Rename the ends of the pending edges, and keep those that still join two trees."""
        kept = 0
        for position in range(count):
            edge = self.pending[position]
            first, second = self.renamed[edge.trees[0]], self.renamed[edge.trees[1]]
            self.pending[kept].trees[0], self.pending[kept].trees[1] = first, second
            self.pending[kept].edge = edge.edge
            kept += first != second
        return kept
