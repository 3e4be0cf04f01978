"""The state that a scenario would lead to. Its forest is Borůvka's, in O(log² n) depth."""

from dataclasses import replace

import numpy as np

from ...insights import Scenario
from ..boruvka import minimum_spanning_forest
from ..meter import Meter
from .roster import Roster, State, as_columns, as_rows
from .survey import Survey


def tried(meter: Meter, roster: Roster, scenario: Scenario, favoured: State | None) -> State:
    """With `favoured`, weights play no part: its forest edges stay, and the oldest others join."""
    roster = roster.copy()
    for edge in as_rows(scenario.remove_edges):
        roster.delete(edge)
    roster.dismiss(scenario.remove_vertices)
    roster.admit(scenario.fresh)
    for edge in as_rows(scenario.add_edges):
        roster.insert(edge)

    vertices, entries = roster.vertices(), roster.entries()
    edges = as_columns(entries)
    if favoured is not None:
        edges = replace(edges, weight=np.where(favoured.forest_among(entries), 0.0, 1.0))
    survey = Survey(meter, vertices, edges)
    with survey.run("scenario"):
        in_forest = minimum_spanning_forest(survey.machine, survey.graph)
    return State(vertices, entries, in_forest.download() == 1)
