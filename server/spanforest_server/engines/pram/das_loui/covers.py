"""The least path over each forest edge, by tree contraction with vector labels (sections 4.3, 4.4).

O(log n) depth with O(p + n) processors, for p paths that each climb from a vertex to an ancestor.

The paper's label b(v, i) is the least path from below v that climbs to level i. It is kept as a
sorted list, and the paper does not say how a rake or a compress merges two of those in O(1) time.
Here i counts rounds of the contraction instead, so a label has O(log n) entries, and labels merge
entry by entry. When a node is compressed, a path that starts there moves its start up, and one that
stops there moves its stop down; either leaves its value on the edge that it steps off. A path's
*last round* is that of the node where its two ends meet. Before each round:

- `starting[x, i]` is the least path that starts at x's parent, having come from x's side, and whose
  last round is i or later. This is the paper's b, and at first its f.
- `stopping[x, i]` is the least such path that stops at x.

Undoing the contraction hands what was left on each edge to the two that it was made from.
"""

from ..machine import Array, Lanes, Machine, minimum, select
from ..primitives.euler_tours import RootedForest
from ..primitives.groups import Groups
from ..primitives.records import INFINITY, NONE, Table
from ..primitives.tree_contraction import Contraction


def least_covers(
    machine: Machine, forest: RootedForest, me: Lanes, low: Lanes, high: Lanes, value: Lanes
) -> Array:
    """By vertex, the least value of a path that has the edge to its parent, or INFINITY.

    Each processor has the path from `low` up to `high`, which is empty if they are equal.
    """
    with machine.phase("contract the forest"):
        tree = Contraction(machine, forest)
        vertex = machine.processors(tree.vertices)
        left = tree.left[vertex]

    with machine.phase("label the nodes"):
        # In the binary tree a path goes from the left child of `low` to the left child of `high`.
        # Its first edge is seen to here, so that both of its ends are vertices.
        real = low != high
        stop = select(real, tree.left[high], low)
        last = select(real, _last_round(tree, low, stop), NONE)
        starting = _labels(machine, tree, me, tree.left[low], last, value)
        stopping = _labels(machine, tree, me, stop, last, value)
        first_edge = starting[left * tree.rounds]

    with machine.phase("rake and compress"):
        left_behind = _contract(machine, tree, starting, stopping)

    with machine.phase("expand"):
        cover = machine.array("cover", tree.vertices)
        cover[vertex] = minimum(first_edge, _expand(machine, tree, left_behind)[left])
    return cover


def _last_round(tree: Contraction, start: Lanes, stop: Lanes) -> Lanes:
    """Follow each path's ends until they meet. Each move takes the earlier to a later round."""
    for _ in range(tree.rounds):
        apart, start_goes, stop_goes = start != stop, tree.round[start], tree.round[stop]
        start = tree.above.read(start, apart & (start_goes <= stop_goes), start)
        stop = tree.below.read(stop, apart & (stop_goes <= start_goes), stop)
    return tree.round[start]


def _labels(
    machine: Machine, tree: Contraction, me: Lanes, node: Lanes, last: Lanes, value: Lanes
) -> Array:
    """Section 4.4: sort the paths, keep the least for each entry, and take running minima."""
    labels = machine.array("labels", tree.nodes * tree.rounds, INFINITY)
    cell = select(last == NONE, NONE, node * tree.rounds + last)
    Groups(machine, me, cell).write_least(labels, value)
    label = machine.processors(tree.nodes) * tree.rounds
    least = label * 0 + INFINITY
    for entry in reversed(range(tree.rounds)):
        least = minimum(least, labels[label + entry])
        labels[label + entry] = least
    return labels


def _contract(machine: Machine, tree: Contraction, starting: Array, stopping: Array) -> Table:
    """By compressed node, what was left on the edge above it and on the edge below it."""
    left_behind = Table(machine, "left behind", tree.vertices, 2, INFINITY)
    for now in range(tree.rounds - 1):
        # As shunts get fewer each gets more processors, so all rounds take O(log n) steps in all.
        share = min(tree.vertices // tree.width(now), tree.rounds - now - 1)
        me = machine.processors(tree.width(now) * share)
        shunt = tree.shunts(now, me // share)
        for first in range(now + 1, tree.rounds, share):
            entry = first + me % share
            active = shunt.active & (entry < tree.rounds)
            leaf, node, below = (x * tree.rounds + entry for x in shunt[1:])
            rising = minimum(starting.read(leaf, active), starting.read(below, active))
            starting.write(below, minimum(rising, starting.read(node, active)), active)
            falling = stopping.read(node, active)
            stopping.write(below, minimum(falling, stopping.read(below, active)), active)
            if first == now + 1:
                left_behind.write(shunt.node, (rising, falling), active & (entry == first))
    return left_behind


def _expand(machine: Machine, tree: Contraction, left_behind: Table) -> Array:
    """By node, the least value that was left on the edge above it, or on one made from that."""
    cover = machine.array("cover of node", tree.nodes, INFINITY)
    for now in reversed(range(tree.rounds)):
        active, _, node, below = tree.shunts(now, machine.processors(tree.width(now)))
        whole, (upper, lower) = cover[below], left_behind.read(node)
        cover.write(node, minimum(whole, upper), active)
        cover.write(below, minimum(whole, lower), active)
    return cover
