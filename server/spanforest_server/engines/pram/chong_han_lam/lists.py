"""The adjacency lists Q of section 4, each of which holds some external edges of one tree.

Edges are numbered by weight, so an edge is its own weight, and edge e has the arcs 2e and 2e + 1.
An arc in a list has a *slot*: a row of these columns, and a processor.
"""

from dataclasses import dataclass

from ..inputs import InputGraph
from ..machine import Array, Lanes, Machine, maximum, minimum, select
from ..primitives.adjacency import adjacency_lists
from ..primitives.multiway import multiway_sort
from ..primitives.records import INFINITY, NONE
from ..primitives.ticks import allot, finish


@dataclass(frozen=True, slots=True)
class Lists:
    arc: Array
    """NONE in an empty slot."""
    twin: Array
    """The slot of the edge's other arc. NONE if that is in no list: the edge is then *half*."""
    successor: Array
    """Lists are circular."""
    threshold: Array
    """The least in a list is its h, the lightest edge that was truncated from it."""


@dataclass(frozen=True, slots=True)
class SortedLists:
    """Lists that have been put in order of weight, and can be truncated to any length."""

    arc: Array
    twin: Array
    """It may name a slot that is now empty."""
    threshold: Array
    place: Array
    """How many in its list are lighter; INFINITY in an empty slot."""
    heavier: Array
    """The slot of the next in that order, or NONE."""
    name: Array
    lightest: Array
    """By name: the first slot of that list."""
    stride: int
    """The first k arcs of every list are in the first k * stride slots."""


def column(machine: Machine, name: str, me: Lanes, values: Lanes) -> Array:
    array = machine.array(name, me.size)
    array[me] = values
    return array


def sort_graph(machine: Machine, graph: InputGraph) -> tuple[SortedLists, Array]:
    """The whole list of each vertex, and the input's number for each edge. O(log m) depth.

    The paper's graph is simple, so loops, and all but the lightest of parallel edges, are dropped.
    """
    edge = machine.processors(graph.edges)
    _, given = multiway_sort(machine, edge, (graph.weight[edge],))
    u, v = graph.u[given], graph.v[given]
    pair, lightest_first = multiway_sort(
        machine, edge, (minimum(u, v) * graph.vertices + maximum(u, v),)
    )
    repeats = machine.array("repeats", edge.size)
    before = column(machine, "pair", edge, pair).read(edge - 1, edge > 0, NONE)
    repeats[lightest_first] = pair == before
    dropped, leaves = repeats[edge] | (u == v), machine.array("leaves", 2 * edge.size)
    leaves[2 * edge], leaves[2 * edge + 1] = (
        select(dropped, INFINITY, u),
        select(dropped, INFINITY, v),
    )

    me = machine.processors(len(leaves))
    vertex, arc, twin, place, last = adjacency_lists(machine, me, leaves[me])
    lists = SortedLists(
        arc=column(machine, "arc", me, arc),
        twin=column(machine, "twin", me, twin),
        threshold=machine.array("threshold", me.size, INFINITY),
        place=column(machine, "place", me, select(vertex == INFINITY, INFINITY, place)),
        heavier=column(machine, "heavier", me, select(last, NONE, me + 1)),
        name=column(machine, "name", me, me - place),
        lightest=column(machine, "lightest", me, me),
        stride=me.size,
    )
    return lists, column(machine, "given", edge, given)


def truncate(machine: Machine, lists: SortedLists, keep: int) -> Lists:
    """Step 5, and Phase 0: a copy with only the `keep` lightest arcs of each list. O(1) depth."""
    me = machine.processors(min(len(lists.arc), keep * lists.stride))
    place, twin, heavier = lists.place[me], lists.twin[me], lists.heavier[me]
    kept = place < keep
    cut = (place == keep - 1) & (heavier != NONE)
    full = lists.place.read(twin, kept & (twin != NONE), INFINITY) < keep
    last = kept & (cut | (heavier == NONE))
    successor = lists.lightest.read(lists.name[me], last, select(kept, heavier, NONE))
    threshold = select(cut, lists.arc.read(heavier, cut) >> 1, lists.threshold[me])
    return Lists(
        arc=column(machine, "arc", me, lists.arc.read(me, kept, NONE)),
        twin=column(machine, "twin", me, select(full, twin, NONE)),
        successor=column(machine, "successor", me, successor),
        threshold=column(machine, "threshold", me, threshold),
    )


def compact(machine: Machine, lists: SortedLists, keep: int, trees: int) -> SortedLists:
    """Move at most `trees` lists into (keep + 1) * trees slots, for truncation to `keep` or fewer.

    The lists have to be numbered, which takes O(log m) depth.
    """
    short = truncate(machine, lists, keep + 1)
    me = machine.processors(len(short.arc))
    place = lists.place[me]
    kept, asked = place <= keep, column(machine, "asked", me, place == 0)
    name = finish(allot(machine, short.successor, asked, keep + 1))[me]
    slot = select(kept, place, 0) * trees + select(kept, name, 0)
    twin = short.twin[me]

    def moved(label: str, values: Lanes, fill: int = NONE) -> Array:
        array = machine.array(label, (keep + 1) * trees, fill)
        array.write(slot, values, kept)
        return array

    tree = machine.processors(trees)
    return SortedLists(
        arc=moved("arc", short.arc[me]),
        twin=moved("twin", column(machine, "slot", me, slot).read(twin, twin != NONE, NONE)),
        threshold=moved("threshold", lists.threshold[me]),
        place=moved("place", place, INFINITY),
        heavier=moved("heavier", select(lists.heavier[me] == NONE, NONE, slot + trees)),
        name=moved("name", name),
        lightest=column(machine, "lightest", tree, tree),
        stride=trees,
    )
