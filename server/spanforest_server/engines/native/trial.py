"""What a scenario would do, found by doing it and then undoing it, order of ties included."""

from dataclasses import replace

import numpy as np

from ..insights import Components, Outcome, Regrouping, Scenario
from ..values import EdgeColumns, Integers, Mask, Vertices, no_way_back
from .kit.arrays import Array
from .recording import Recording, apply
from .view import View


def _pairs(edges: EdgeColumns) -> Integers:
    low, high = np.minimum(edges.u, edges.v), np.maximum(edges.u, edges.v)
    pairs: Integers = low.astype(np.int64) << 32 | high
    return pairs


def _joined(first: EdgeColumns, second: EdgeColumns) -> tuple[EdgeColumns, Mask]:
    """A batch that deletes the first and inserts the second."""
    names = ("u", "v", "weight", "key")
    rows = EdgeColumns(*(np.concatenate([getattr(first, n), getattr(second, n)]) for n in names))
    return rows, np.arange(len(rows.u)) < len(first.u)


def named(view: View, rows: EdgeColumns) -> tuple[Array, Mask]:
    """The edges that the rows name, and for each row whether it names any."""
    if view.stamps is None:
        edges = view.forest.find(rows.u, rows.v, rows.key)
        return edges[edges >= 0], edges >= 0
    nearby = view.forest.incident(np.unique(rows.u[rows.u >= 0]))
    have, wanted = _pairs(view.stored(nearby)), _pairs(rows)
    return nearby[np.isin(have, wanted)], np.isin(wanted, have)


def heaviest_first(view: View, edges: Array) -> Array:
    """Each edge once, in the order to delete them in: none is then chosen as a replacement."""
    edges = np.unique(edges)
    states = view.states().take(edges)
    return edges[np.lexsort((states["arrival"], states["weight"]))[::-1]]


def run(view: View, scenario: Scenario) -> tuple[Outcome, Regrouping]:
    """The outcome has its edges as stored."""
    forest, added = view.forest, scenario.add_edges
    if view.stamps is not None:  # every edge of a window is distinct
        added = replace(added, key=-1 - np.arange(len(added.u)))
    gone = np.unique(scenario.remove_vertices)
    doomed = np.concatenate([named(view, scenario.remove_edges)[0], forest.incident(gone)])
    doomed = heaviest_first(view, doomed)
    overwritten = forest.find(added.u, added.v, added.key)
    saved = heaviest_first(view, np.concatenate([doomed, overwritten[overwritten >= 0]]))[::-1]
    undo = _joined(added, view.stored(saved))
    arrivals = np.concatenate([np.zeros(len(added.u), np.int64), view.states()["arrival"][saved]])

    view.admit(scenario.fresh)
    try:
        forest.reserve(0, len(added.u) + len(saved), len(doomed) + len(added.u) + len(arrivals))
        recording = Recording(view, *_joined(view.stored(doomed), added))
        try:
            regrouping = recording.regrouping()
            outcome = Outcome(
                forest.weight.value(),
                view.vertex_count - len(gone) - forest.forest_size,
                *recording.forest_changes(),
                _cut_off(view, regrouping, gone),
            )
        finally:
            with no_way_back():
                apply(view, *undo, arrivals)
    finally:
        view.dismiss(scenario.fresh)
    return outcome, regrouping


def _cut_off(view: View, regrouping: Regrouping, gone: Vertices) -> Components:
    """Of the heirs of each old component, all but the largest."""
    remaining = ~np.isin(regrouping.new_labels, gone)
    labels, sizes = regrouping.new_labels[remaining], regrouping.new_sizes[remaining]
    order = np.lexsort((view.ages(labels), -sizes))
    largest = np.unique(regrouping.old_labels[remaining][order], return_index=True)[1]
    lesser = np.delete(order, largest)
    lesser = lesser[np.sort(np.unique(labels[lesser], return_index=True)[1])]
    return Components(labels[lesser], sizes[lesser], view.members(labels[lesser], sizes[lesser]))
