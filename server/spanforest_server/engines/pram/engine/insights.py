"""Failures, components and changes, by static programs on the graph as it stands.

None touches the dynamic structure. What they find is kept until the next write, so a question
costs only the steps that are new. Where the forest is not the minimum one, they hold for the
forest that there is.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...insights import (
    Bipartition,
    Components,
    EdgeReplacements,
    Outcome,
    Path,
    Report,
    Scenario,
    VertexReplacements,
)
from ...values import EdgeColumns, Mask, Vertices
from ..meter import Meter
from . import proofs, replacements
from .changes import Comparison
from .components import Clusters
from .roster import EMPTY, Roster, State, as_columns
from .survey import SurveyedForest
from .trial import tried


class _Findings:
    """About one state, each worked out when first wanted."""

    def __init__(self, meter: Meter, state: State) -> None:
        self.state, self._meter = state, meter
        self._clusters: Clusters | None = None

    @cached_property
    def survey(self) -> SurveyedForest:
        vertices, entries, in_forest = self.state
        return SurveyedForest(self._meter, vertices, as_columns(entries), in_forest)

    def clusters(self, max_weight: float) -> Clusters:
        if self._clusters is None or self._clusters.max_weight != max_weight:
            self._clusters = Clusters(self.survey, max_weight)
        return self._clusters

    @cached_property
    def bipartition(self) -> Bipartition:
        return proofs.bipartition(self.survey)

    @cached_property
    def edge_replacements(self) -> EdgeReplacements:
        return replacements.edge_replacements(self.survey)

    @cached_property
    def vertex_replacements(self) -> VertexReplacements:
        return replacements.vertex_replacements(self.survey)


class PramInsights:
    """`state` gives that of the graph whose names are in `roster`."""

    def __init__(
        self, meter: Meter, roster: Roster, state: Callable[[], State], *, weighted: bool
    ) -> None:
        self._meter, self._roster, self._state, self._weighted = meter, roster, state, weighted
        self._before = EMPTY

    @cached_property
    def _now(self) -> _Findings:
        return _Findings(self._meter, self._state())

    def forget(self) -> None:
        """To be called at each write."""
        vars(self).pop("_now", None)

    def survey(self) -> SurveyedForest:
        return self._now.survey

    def component(self, vertex: int, max_weight: float) -> tuple[int, int]:
        return self._now.clusters(max_weight).component(vertex)

    def members(self, vertex: int, max_weight: float) -> Vertices:
        return self._now.clusters(max_weight).members(vertex)

    def components(self, max_weight: float) -> Components:
        return self._now.clusters(max_weight).components

    def path(self, u: int, v: int) -> Path:
        return proofs.path(self.survey(), u, v)

    def bipartition(self) -> Bipartition:
        return self._now.bipartition

    def edge_replacements(self) -> EdgeReplacements:
        return self._now.edge_replacements

    def vertex_replacements(self) -> VertexReplacements:
        return self._now.vertex_replacements

    def vertex_replacement(self, vertex: int) -> VertexReplacements:
        found = self.vertex_replacements()
        return found.rows(np.flatnonzero(found.vertices == vertex))

    def removable(self, edges: EdgeColumns) -> Mask:
        return self._roster.contains(edges.u, edges.v, edges.key)

    def what_if(self, scenario: Scenario) -> Outcome:
        now = self._now.state
        then = tried(self._meter, self._roster, scenario, None if self._weighted else now)
        return Comparison(self._meter, now, then).outcome()

    def whole_report(self) -> Report:
        return Comparison(self._meter, EMPTY, self._now.state).report()

    def start_report(self) -> None:
        self._before = self._now.state

    def finish_report(self) -> Report:
        before, self._before = self._before, EMPTY
        return Comparison(self._meter, before, self._now.state).report()
