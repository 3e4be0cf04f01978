"""The reduction to linear processors, which the paper only sketches, at the end of section 5.

A stage finds B_(s+1) to B_2s in O(s) depth, so all take O(log n). Its processes share their first
phase, that of Process 2s, which is the only one to look at the whole graph. That leaves at most
n / 2^s lists, of which Process i needs under 2^(i-s) arcs each: fewer than 2n for all the processes
together. A sort of lists of length L multiplies the processors by L^(1/5), where Cole's would not.
"""

from ..inputs import InputGraph
from ..machine import Array, Machine
from ..primitives.records import NONE
from ..primitives.ticks import finish
from .lists import SortedLists, column, compact, sort_graph, truncate
from .phase import run_phase
from .processes import run_processes
from .schedule import capacity


def minimum_spanning_forest(machine: Machine, graph: InputGraph) -> Array:
    """By edge: 1 or 0. The cost depends only on the numbers of vertices and edges."""
    in_forest = machine.array("in forest", graph.edges)
    if not graph.edges:
        return in_forest
    with machine.phase("adjacency lists"):
        whole, given = sort_graph(machine, graph)

    chosen = machine.array("chosen", 2 * graph.edges)
    start, rounds = 0, graph.vertices.bit_length() - 1  # Lemma 2.1: no two trees exceed n / 2
    while start < rounds:
        stop = min(max(2 * start, 1), rounds)
        lists = _shared_phase(machine, whole, chosen, stop) if start else whole
        # Only the last O(1) stages are long enough to hide a prefix sum. In those before them,
        # each process keeps a processor for each arc of the graph.
        if 8 * start >= len(chosen).bit_length():
            with machine.phase("compact"):
                lists = compact(machine, lists, capacity(stop, start), graph.vertices >> start)
        run_processes(machine, lists, start, stop, chosen)
        start = stop

    with machine.phase("collect"):
        edge = machine.processors(graph.edges)
        in_forest[given[edge]] = chosen[2 * edge]
    return in_forest


def _shared_phase(machine: Machine, whole: SortedLists, chosen: Array, stop: int) -> SortedLists:
    with machine.phase("shared phase"):
        lists = truncate(machine, whole, capacity(stop, 0))
        me = machine.processors(len(lists.arc))
        arc = lists.arc[me]
        arrived = column(machine, "arrived", me, chosen.read(arc, arc != NONE))
        return finish(run_phase(machine, lists, arrived, capacity(stop, 0)))
