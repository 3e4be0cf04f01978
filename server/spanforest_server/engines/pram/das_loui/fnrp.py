"""FNRP (section 5): every vertex's replacement, in O(log n log Δ) depth with O(m + n) processors.

Without v its tree falls into parts, which are the *star nodes* of v and the nodes of its component
graph CG(v). The replacement is the minimum spanning forest of CG(v) (Lemma 1), and Sollin's
algorithm finds it for every v at once. A vertex c that is not a root names two star nodes:
2c is its subtree, in the star of its parent, and 2c + 1 is the rest of its tree, in its own star.

An edge of CG(v) is of one of the two kinds of section 5.3.3. If v is the apex of its cycle, it goes
*across* from one child to another. Otherwise it goes *upward* from a child, and of those only the
lightest for each child can be chosen, which the modified FERP finds. The paper runs that in every
iteration; here it runs once, because merging changes which edges are outgoing but not these minima.
"""

from typing import NamedTuple

from ..inputs import InputGraph
from ..machine import Array, Lanes, Machine, maximum, select
from ..primitives.euler_tours import RootedForest
from ..primitives.groups import Groups
from ..primitives.merge_sort import merge_sort
from ..primitives.records import INFINITY, NONE, Record, Table, added
from .covers import least_covers
from .cycles import Cycles, find_cycles
from .sollin import Arcs, sollin


class VertexReplacements(NamedTuple):
    """Arrays by vertex, but for `edges`."""

    pieces: Array
    """How many components the rest of its component would form."""
    cut_off: Array
    """How many vertices would be outside the largest of those."""
    edge_counts: Array
    edges: Array
    """From cell 0, those that would enter the forest: by vertex, and then lightest first."""


def vertex_replacements(
    machine: Machine, graph: InputGraph, in_forest: Array
) -> VertexReplacements:
    cycles = find_cycles(machine, graph, in_forest)
    with machine.phase("component graphs"):
        arcs = _component_graphs(machine, cycles)
    node = machine.processors(2 * graph.vertices)
    supernode, rank = sollin(machine, node, arcs)
    with machine.phase("report"):
        return _report(machine, cycles, node, supernode, rank)


def _component_graphs(machine: Machine, cycles: Cycles) -> Arcs:
    """The edges of every CG(v) that can matter, each as two arcs between star nodes."""
    forest, half, n = cycles.forest, cycles.half, len(cycles.forest.root)
    child = cycles.ancestors.child_toward(cycles.apex, cycles.end)
    other_child = cycles.ancestors.child_toward(cycles.apex, cycles.other_end)
    # Cut short at `child`, a half has the edge from c to v just if it goes upward in CG(v).
    upward = least_covers(machine, forest, half, cycles.end, child, cycles.rank)

    table = Table(machine, "arcs", 2 * n + half.size, 3, NONE)
    vertex = machine.processors(n)
    rank, inner, outer = upward[vertex], 2 * vertex, 2 * forest.parent[vertex] + 1
    table.write(2 * vertex, (inner, outer, rank), rank != INFINITY)
    table.write(2 * vertex + 1, (outer, inner, rank), rank != INFINITY)
    across = (cycles.end != cycles.apex) & (cycles.other_end != cycles.apex)
    table.write(2 * n + half, (2 * child, 2 * other_child, cycles.rank), across)
    return Arcs(*table.columns)


def _report(
    machine: Machine, cycles: Cycles, node: Lanes, supernode: Lanes, rank: Lanes
) -> VertexReplacements:
    n = len(cycles.forest.root)
    owner, size = _star_nodes(cycles.forest, node)
    piece = Table(machine, "piece", node.size, 1)
    Groups(machine, node, supernode).write(piece, (size,), added)
    (piece_size,) = piece.read(node)  # 0 but at one star node of each piece

    entering, stars = rank != NONE, Table(machine, "stars", n, 4)
    tally = (node == supernode, entering, piece_size, piece_size)
    Groups(machine, node, owner).write(stars, tally, _tallied)
    pieces, edge_counts, rest, largest = stars.columns
    vertex, cut_off = machine.processors(n), machine.array("cut off", n)
    cut_off[vertex] = rest[vertex] - largest[vertex]

    order = select(entering, owner * len(cycles.edge_of_rank) + rank, INFINITY)
    _, rank = merge_sort(machine, node, (order,), (rank,))
    edges = machine.array("entering edges", node.size)
    edges[node] = cycles.edge_of_rank.read(rank, rank != NONE, NONE)
    return VertexReplacements(pieces, cut_off, edge_counts, edges)


def _star_nodes(forest: RootedForest, node: Lanes) -> tuple[Lanes, Lanes]:
    """Whose star each is in, or NONE if it is not in use; and how many vertices it stands for."""
    vertex, outer = node >> 1, node & 1
    parent, size = forest.parent[vertex], forest.size[vertex]
    owner = select(outer & (parent != NONE), vertex, parent)
    return owner, select(outer, forest.size[forest.root[vertex]] - size, size)


def _tallied(first: Record, second: Record) -> Record:
    """Sums, but a maximum in the last field."""
    return *added(first[:-1], second[:-1]), maximum(first[-1], second[-1])
