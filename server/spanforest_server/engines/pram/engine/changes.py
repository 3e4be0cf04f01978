"""What differs between two states of a graph, on CREW: O(log n) depth with linear processors.

Both forests are laid over one graph, of all the vertices and edges that either state has. So a
vertex that one state lacks is a component of its own there, which is how a report counts it.
"""

import numpy as np

from ...insights import Outcome, Regrouping, Report
from ..machine import Lanes, select
from ..meter import Meter
from ..primitives.euler_tours import root_forest
from ..primitives.groups import Groups
from ..primitives.merge_sort import merge_sort
from ..primitives.records import NONE, Table
from ..primitives.sums import total
from .components import Listing, standing
from .exact_sums import ExactSums
from .roster import State, as_columns
from .survey import Survey, listed, marked


class Comparison:
    """No vertex number stands for one vertex `before` and for another `after`."""

    def __init__(self, meter: Meter, before: State, after: State) -> None:
        self._added = after.vertices[~np.isin(after.vertices, before.vertices)]
        everyone = np.concatenate([before.vertices, self._added])
        self._stays = np.isin(everyone, after.vertices)
        entries = list({entry.arrival: entry for entry in before.entries + after.entries}.values())
        self._survey = survey = Survey(meter, everyone, as_columns(entries))
        machine, graph = survey.machine, survey.graph
        old_forest = survey.upload("old forest", before.forest_among(entries))
        self._new_forest = survey.upload("new forest", after.forest_among(entries))
        entered, left = machine.array("entered", graph.edges), machine.array("left", graph.edges)
        with survey.run("compare forests"):
            edge = machine.processors(graph.edges)
            change = self._new_forest[edge] - old_forest[edge]
            entered[edge], left[edge] = change > 0, change < 0
            with machine.phase("root the forest"):
                self._old = root_forest(machine, graph, old_forest)
                self._new = root_forest(machine, graph, self._new_forest)
        self._entered, self._left = (survey.edges.rows(marked(each)) for each in (entered, left))

    def report(self) -> Report:
        removed = self._survey.vertices[~self._stays]
        return Report(self._entered, self._left, self._regrouping(), self._added, removed)

    def outcome(self) -> Outcome:
        survey, machine, graph = self._survey, self._survey.machine, self._survey.graph
        weight, count = ExactSums(machine, "weight", 1), machine.array("components", 1)
        staying = survey.upload("stays", self._stays)
        with survey.run("outcome"):
            edge = machine.processors(graph.edges)
            weight.gather(edge, select(self._new_forest[edge], 0, NONE), graph.weight[edge])
            vertex = machine.processors(graph.vertices)
            stays = staying[vertex]
            if graph.vertices:
                count[0] = total(machine, vertex, stays & (self._new.root[vertex] == vertex))
            cut_off = Listing(machine, self._new, vertex, self._is_cut_off(vertex, stays))
        return Outcome(
            weight.rounded().item(),
            count.download().item(),
            self._entered,
            self._left,
            cut_off.download(survey),
        )

    def _regrouping(self) -> Regrouping:
        """Sorted by their two labels, the vertices that two components share form a run."""
        survey, machine, n = self._survey, self._survey.machine, self._survey.graph.vertices
        pairs, rows = machine.array("label pairs", n), Table(machine, "regrouping", n, 4, NONE)
        with survey.run("regrouping"):
            me = machine.processors(n)
            (pair,) = merge_sort(machine, me, (self._old.root[me] * n + self._new.root[me],))
            pairs[me] = pair
            old, new = pair // n, pair % n
            old_size, new_size = self._old.size[old], self._new.size[new]
            first = pairs.read(me - 1, me > 0, NONE) != pair
            last = me + old_size - 1
            kept = (old_size == new_size) & (pairs.read(last, last < n, NONE) == pair)
            rows.write(me, (old, old_size, new, new_size), first & ~kept)
        old_labels, old_sizes, new_labels, new_sizes = map(listed, rows.columns)
        names = survey.vertices
        return Regrouping(names[old_labels], old_sizes, names[new_labels], new_sizes)

    def _is_cut_off(self, vertex: Lanes, stays: Lanes) -> Lanes:
        """Whether its new component is an heir of some old one, but not the foremost heir."""
        machine = self._survey.machine
        foremost, lesser = (machine.array(name, vertex.size) for name in ("foremost", "lesser"))
        old, new, rank = self._old.root[vertex], self._new.root[vertex], standing(self._new, vertex)
        Groups(machine, vertex, select(stays, old, NONE)).write_least(foremost, rank)
        behind = stays & (rank != foremost[old])
        Groups(machine, vertex, select(behind, new, NONE)).write_least(lesser, behind)
        return lesser[new]
