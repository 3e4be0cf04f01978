"""Rooting a forest by Euler tours (Tarjan and Vishkin), on CREW: O(log n) depth, linear processors.

Each forest edge is two arcs. A tour that comes to a vertex leaves it by the arc after the one that
leads back, so each tree is one cycle. Cut before an arc of the root, it is a depth-first search.
"""

from typing import NamedTuple

from ..inputs import InputGraph
from ..machine import Array, Lanes, Machine, select
from .merge_sort import merge_sort
from .pointers import fold_paths, list_ranks
from .records import NONE, Table, added, lesser, stored
from .sums import sums_before, total


class RootedForest(NamedTuple):
    """Arrays by vertex."""

    root: Array
    parent: Array
    """NONE at a root, like `parent_edge`."""
    parent_edge: Array
    level: Array
    """0 at a root."""
    preorder: Array
    """Of the whole forest, from 0, with the trees in order of their roots."""
    size: Array
    """Of its subtree, which has that many preorder numbers from its own on."""


def root_forest(machine: Machine, graph: InputGraph, in_forest: Array) -> RootedForest:
    """Root each tree at its lowest-numbered vertex. `in_forest` is 1 or 0 for each edge."""
    n = graph.vertices
    fills = {"root": 0, "parent": NONE, "parent_edge": NONE, "level": 0, "preorder": 0, "size": 1}
    forest = RootedForest(*(machine.array(name, n, fill) for name, fill in fills.items()))
    vertex = machine.processors(n)
    forest.root[vertex] = vertex
    if graph.edges:
        _follow_tours(machine, graph, in_forest, forest)

    # So far `preorder` counts the vertices of the same tree that come later.
    root, size = forest.root[vertex], forest.size[vertex]
    is_root = root == vertex
    last = machine.array("last of tree", n)
    last[vertex] = sums_before(machine, vertex, is_root * size) + size - 1
    forest.preorder[vertex] = last[root] - select(is_root, size - 1, forest.preorder[vertex])
    return forest


def _follow_tours(
    machine: Machine, graph: InputGraph, in_forest: Array, forest: RootedForest
) -> None:
    arc, tail, edge, twin = _arcs_by_tail(machine, graph, in_forest)
    tails = _shown(machine, arc, tail)
    first_arc = machine.array("first arc", graph.vertices)
    first_arc.write(tail, arc, tails.read(arc - 1, arc > 0, NONE) != tail)
    head = tails[twin]
    wraps = tails.read(twin + 1, twin + 1 < arc.size, NONE) != head
    successor = select(wraps, first_arc[head], twin + 1)

    # The least arc of a cycle leaves its lowest vertex. Going round twice does no harm.
    (start,) = fold_paths(machine, arc, successor, (arc,), lesser)
    successor = select(successor == start, NONE, successor)
    later = list_ranks(machine, arc, successor)
    inside = later - _shown(machine, arc, later)[twin]
    down = inside > 0
    later_down = fold_paths(machine, arc, successor, (down,), added)[0] - down

    forest.root.write(head, tails[start], down)
    forest.parent.write(head, tail, down)
    forest.parent_edge.write(head, edge, down)
    forest.level.write(head, later - 2 * later_down, down)
    forest.preorder.write(head, later_down, down)
    forest.size.write(head, inside + 1 >> 1, down)
    forest.size.write(tail, later_down + 2, arc == start)


def _arcs_by_tail(
    machine: Machine, graph: InputGraph, in_forest: Array
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """A team with a processor for each arc, and that arc's tail, edge and opposite arc."""
    edge = machine.processors(graph.edges)
    chosen = in_forest[edge]
    count, pair = 2 * total(machine, edge, chosen), 2 * sums_before(machine, edge, chosen)
    unsorted = Table(machine, "arcs", count, 2)
    unsorted.write(pair, (graph.u[edge], edge), chosen)
    unsorted.write(pair + 1, (graph.v[edge], edge), chosen)

    arc = machine.processors(count)
    tail, origin = merge_sort(machine, arc, (unsorted.columns[0][arc],), (arc,))
    place = machine.array("place of arc", count)
    place[origin] = arc
    return arc, tail, unsorted.columns[1][origin], place[origin ^ 1]


def _shown(machine: Machine, arc: Lanes, values: Lanes) -> Array:
    return stored(machine, "tour", arc, (values,)).columns[0]
