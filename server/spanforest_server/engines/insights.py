"""The part of the engine contract that is about failures, components and changes.

The protos of the same subjects give the meanings and the orders, and the fields here have the names
of theirs. Results may be shared between calls, so callers leave the arrays as they are.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .values import EdgeColumns, Floats, Integers, Mask, Vertices


@dataclass(frozen=True, slots=True)
class Components:
    labels: Vertices
    sizes: Integers
    members: Vertices


@dataclass(frozen=True, slots=True)
class Path:
    vertices: Vertices
    edges: EdgeColumns


@dataclass(frozen=True, slots=True)
class Bipartition:
    bipartite: bool
    vertices: Vertices | None = None
    sides: Mask | None = None
    odd_cycle: Path | None = None


@dataclass(frozen=True, slots=True)
class EdgeReplacements:
    edges: EdgeColumns
    cut_off: Integers
    added_weight: Floats
    replacements: EdgeColumns

    def rows(self, which: Integers) -> "EdgeReplacements":
        replaced = self.cut_off == 0
        places = (replaced.cumsum() - 1)[which[replaced[which]]]
        return EdgeReplacements(
            self.edges.rows(which),
            self.cut_off[which],
            self.added_weight[which],
            self.replacements.rows(places),
        )


@dataclass(frozen=True, slots=True)
class VertexReplacements:
    vertices: Vertices
    pieces: Integers
    cut_off: Integers
    weight_change: Floats
    edge_counts: Integers
    edges: EdgeColumns

    def rows(self, which: Integers) -> "VertexReplacements":
        counts = self.edge_counts[which]
        shifts = self.edge_counts.cumsum()[which] - counts.cumsum()
        return VertexReplacements(
            self.vertices[which],
            self.pieces[which],
            self.cut_off[which],
            self.weight_change[which],
            counts,
            self.edges.rows(np.arange(counts.sum()) + shifts.repeat(counts)),
        )


@dataclass(frozen=True, slots=True)
class Regrouping:
    old_labels: Vertices
    old_sizes: Integers
    new_labels: Vertices
    new_sizes: Integers


@dataclass(frozen=True, slots=True)
class Report:
    entered: EdgeColumns
    left: EdgeColumns
    regrouping: Regrouping
    added_vertices: Vertices
    removed_vertices: Vertices


@dataclass(frozen=True, slots=True)
class Scenario:
    """Removals and then additions. What is removed exists; repeats are allowed."""

    remove_edges: EdgeColumns
    remove_vertices: Vertices
    fresh: Vertices
    """The vertices that only `add_edges` names, oldest first."""
    add_edges: EdgeColumns


@dataclass(frozen=True, slots=True)
class Outcome:
    msf_weight: float
    components: int
    entered: EdgeColumns
    left: EdgeColumns
    cut_off: Components


class Insights(Protocol):
    """None of these changes a later answer. `max_weight` is infinite to use every edge."""

    def component(self, vertex: int, max_weight: float) -> tuple[int, int]:
        """Its label and size."""

    def members(self, vertex: int, max_weight: float) -> Vertices: ...

    def components(self, max_weight: float) -> Components: ...

    def path(self, u: int, v: int) -> Path: ...

    def bipartition(self) -> Bipartition: ...

    def edge_replacements(self) -> EdgeReplacements: ...

    def vertex_replacements(self) -> VertexReplacements: ...

    def vertex_replacement(self, vertex: int) -> VertexReplacements: ...

    def removable(self, edges: EdgeColumns) -> Mask:
        """For each row of a scenario's `remove_edges`, whether it names an edge."""

    def what_if(self, scenario: Scenario) -> Outcome: ...

    def whole_report(self) -> Report:
        """The report of one write that built the present graph."""

    def start_report(self) -> None:
        """Record the engine's next write. The caller leaves its arrays alone until the report."""

    def finish_report(self) -> Report:
        """What that write did. After a `MemoryError` from here, the write stands."""
