"""FERP (section 4): every forest edge's replacement, in O(log n) depth with O(m + n) processors.

The replacement is the lightest nontree edge that has the forest edge on its cycle.
"""

from typing import NamedTuple

from ..inputs import InputGraph
from ..machine import Array, Machine, minimum
from ..primitives.records import INFINITY, NONE
from .covers import least_covers
from .cycles import find_cycles


class EdgeReplacements(NamedTuple):
    """Arrays by edge."""

    replacement: Array
    """NONE for a bridge, and for an edge that is not in the forest."""
    cut_off: Array
    """For a bridge, the vertices on its smaller side; else 0."""


def edge_replacements(machine: Machine, graph: InputGraph, in_forest: Array) -> EdgeReplacements:
    cycles = find_cycles(machine, graph, in_forest)
    forest = cycles.forest
    cover = least_covers(machine, forest, cycles.half, cycles.end, cycles.apex, cycles.rank)

    with machine.phase("report"):
        found = EdgeReplacements(
            machine.array("replacement", graph.edges, NONE), machine.array("cut off", graph.edges)
        )
        vertex = machine.processors(graph.vertices)
        edge, rank, below = forest.parent_edge[vertex], cover[vertex], forest.size[vertex]
        covered = rank != INFINITY
        found.replacement.write(edge, cycles.edge_of_rank.read(rank, covered), covered)
        above = forest.size[forest.root[vertex]] - below
        found.cut_off.write(edge, minimum(below, above), (edge != NONE) & ~covered)
    return found
