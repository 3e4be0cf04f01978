"""Borůvka's minimum spanning forest on EREW: at most log n rounds, each of O(log m) depth.

It is the baseline for Chong, Han and Lam, their procedure Iterative-MST. The arcs that leave the
vertices of a tree form one ring, with a processor for each arc. It stops as soon as it is done.
"""

from .inputs import InputGraph
from .machine import Array, Lanes, Machine, select
from .primitives.adjacency import adjacency_lists
from .primitives.pointers import fold_paths
from .primitives.records import INFINITY, choose, lesser
from .primitives.sums import total


def minimum_spanning_forest(machine: Machine, graph: InputGraph) -> Array:
    """By edge: 1 or 0."""
    in_forest = machine.array("in forest", graph.edges)
    if not graph.edges:
        return in_forest

    with machine.phase("adjacency lists"):
        me = machine.processors(2 * graph.edges)
        leaves = graph.v.read(me >> 1, me & 1, otherwise=graph.u.read(me >> 1, ~(me & 1)))
        _, arc, twin, place, last = adjacency_lists(machine, me, leaves)
        mail, edge, forward = machine.array("mail", me.size), arc >> 1, ~(arc & 1)

        def at_twin(value: Lanes) -> Lanes:
            mail[me] = value
            return mail[twin]

        weight = graph.weight.read(edge, forward)
        weight = select(forward, weight, at_twin(weight))
        ring = select(last, me - place, me + 1)

    for _ in range(graph.vertices.bit_length() - 1):
        with machine.phase("name the trees"):
            (tree,) = fold_paths(machine, me, ring, (me,), lesser)
            external = tree != at_twin(tree)
            if not total(machine, me, external):
                break
        with machine.phase("lightest external edges"):
            offer = choose(external, (weight, edge), (INFINITY, INFINITY))
            chosen = fold_paths(machine, me, ring, offer, lesser)[1] == edge
        with machine.phase("join the trees"):
            chosen = chosen | at_twin(chosen)
            ring = select(chosen, at_twin(ring), ring)
            in_forest.write(edge, 1, chosen & forward)
    return in_forest
