"""Steps 1 to 3 of FERP (section 4.2), which FNRP shares: O(log n) depth with O(m + n) processors.

A nontree edge closes a cycle, whose two *halves* climb from its ends to their lowest common
ancestor. From here on an edge is known by its *rank* in order of weight, which is one word.
"""

from typing import NamedTuple

from ..inputs import InputGraph
from ..machine import Array, Lanes, Machine, select
from ..primitives.ancestors import Ancestors
from ..primitives.euler_tours import RootedForest, root_forest
from ..primitives.merge_sort import merge_sort
from ..primitives.records import INFINITY
from ..primitives.sums import total


class Cycles(NamedTuple):
    forest: RootedForest
    ancestors: Ancestors
    edge_of_rank: Array
    half: Lanes
    """A team, in which processors 2r and 2r + 1 have the halves of the edge of rank r."""
    rank: Lanes
    end: Lanes
    other_end: Lanes
    apex: Lanes


def find_cycles(machine: Machine, graph: InputGraph, in_forest: Array) -> Cycles:
    """Self-loops are left out, since they replace nothing."""
    with machine.phase("root the forest"):
        forest = root_forest(machine, graph, in_forest)

    with machine.phase("sort by weight"):
        edge = machine.processors(graph.edges)
        nontree = ~in_forest[edge] & (graph.u[edge] != graph.v[edge])
        weight = select(nontree, graph.weight[edge], INFINITY)
        edge_of_rank = machine.array("edge of rank", graph.edges)
        edge_of_rank[edge] = merge_sort(machine, edge, (weight,), (edge,))[1]
        half = machine.processors(2 * total(machine, edge, nontree) if graph.edges else 0)

    with machine.phase("common ancestors"):
        ancestors, rank = Ancestors(machine, forest), half >> 1
        edge = edge_of_rank[rank]
        u, v = graph.u[edge], graph.v[edge]
        end, other_end = select(half & 1, v, u), select(half & 1, u, v)
        apex = ancestors.lowest_common(u, v)
    return Cycles(forest, ancestors, edge_of_rank, half, rank, end, other_end, apex)
