"""Adjacency lists from a list of edges, by one sort. Edge e has the arcs 2e and 2e + 1."""

from typing import NamedTuple

from ..machine import Lanes, Machine
from .multiway import multiway_sort
from .records import NONE, added, stored
from .sums import segmented_scan


class Adjacency(NamedTuple):
    """A processor for each arc, in order of the vertex that it leaves, and then of its number."""

    vertex: Lanes
    arc: Lanes
    twin: Lanes
    """The processor that has the edge's other arc."""
    place: Lanes
    """How many arcs of its vertex come before it."""
    last: Lanes


def adjacency_lists(machine: Machine, me: Lanes, leaves: Lanes) -> Adjacency:
    """Processor a gives the vertex that arc a leaves."""
    vertex, arc = multiway_sort(machine, me, (leaves,))
    vertices, holder = stored(machine, "vertex", me, (vertex,)), machine.array("holder", me.size)
    holder[arc] = me
    first = vertices.read(me - 1, me > 0, [NONE])[0] != vertex
    last = vertices.read(me + 1, me + 1 < me.size, [NONE])[0] != vertex
    (place,) = segmented_scan(machine, me, first, (~first,), added)
    return Adjacency(vertex, arc, holder[arc ^ 1], place, last)
