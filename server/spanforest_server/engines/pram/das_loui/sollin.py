"""Sollin's algorithm on all the component graphs at once (section 5.2).

In each iteration every supernode merges along its lightest outgoing edge (Lemma 4). That takes
O(log n) depth and halves the supernodes that have one, so there are at most log Δ iterations.
"""

from typing import NamedTuple

from ..machine import Array, Lanes, Machine, select
from ..primitives.groups import Groups
from ..primitives.pointers import ends
from ..primitives.records import INFINITY, NONE, Table, lesser
from ..primitives.sums import total


class Arcs(NamedTuple):
    """Arrays by arc, NONE where there is none. Within a component a rank is that of one edge."""

    tail: Array
    head: Array
    rank: Array


def sollin(machine: Machine, node: Lanes, arcs: Arcs) -> tuple[Lanes, Lanes]:
    """For each node, the representative of its component, and a rank or NONE.

    Each edge of the minimum spanning forest is given to one node: the representative that it ended.
    """
    rep = machine.array("rep", node.size)
    with machine.phase("lightest outgoing edges"):
        supernode, chosen = node, node * 0 + NONE
        arc = machine.processors(len(arcs.tail))
        tail, head, rank = (column[arc] for column in arcs)
        by_tail = Groups(machine, arc, tail)

    while arc.size:
        with machine.phase("lightest outgoing edges"):
            rep[node] = supernode
            target = rep.read(head, head != NONE)
            outgoing = rep.read(tail, tail != NONE) != target
            if not total(machine, arc, outgoing):
                break
            of_node = Table(machine, "lightest of node", node.size, 2, INFINITY)
            by_tail.write(of_node, (select(outgoing, rank, INFINITY), target), lesser)
            of_supernode = Table(machine, "lightest of supernode", node.size, 2, INFINITY)
            Groups(machine, node, supernode).write(of_supernode, of_node.read(node), lesser)

        with machine.phase("merge supernodes"):
            lightest, partner = of_supernode.read(node)
            found = lightest != INFINITY
            # Two supernodes that choose each other choose the same edge. The lower stays.
            mutual = of_supernode.columns[1].read(partner, found) == node
            merges = found & ~(mutual & (node < partner))
            chosen = select(merges, lightest, chosen)
            leader = select(supernode == node, NONE, supernode)
            supernode = ends(machine, node, select(merges, partner, leader))
    return supernode, chosen
