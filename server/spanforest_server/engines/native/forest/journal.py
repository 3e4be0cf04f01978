"""The edges that enter and leave the forest, noted whole, since their slots may be reused."""

import cython
import numpy as np

from ..kit.arrays import Array, grown, record, whole, zeros
from .edge_table import EdgeTable
from .path_maxima import PathMaxima

if not cython.compiled:
    from ..kit.intrinsics import NONE

_NOTE = record(
    weight=np.float64, arrival=np.int64, key=np.int64, ends=(np.int32, 2), entered=np.int32
)


class Journal:
    def __init__(self, edges: EdgeTable) -> None:
        self.edges = edges
        self.notes = zeros(0, _NOTE)
        self.count = 0
        self.recording = False

    def start(self) -> None:
        self.recording = True

    def stop(self) -> Array:
        """The notes since `start`, in order."""
        notes = whole(self.notes)[: self.count]
        self.recording = False
        self.count = 0
        self.notes = zeros(0, _NOTE)
        return notes

    def reserve(self, more: int) -> None:
        if self.recording:
            self.notes = grown(self.notes, self.count, self.count + more)

    def note(self, edge: int, entered: bool) -> None:
        if self.recording:
            self.notes[self.count].weight = self.edges.states[edge].weight
            self.notes[self.count].arrival = self.edges.states[edge].arrival
            self.notes[self.count].key = self.edges.names[edge].key
            self.notes[self.count].ends[0] = self.edges.names[edge].ends[0]
            self.notes[self.count].ends[1] = self.edges.names[edge].ends[1]
            self.notes[self.count].entered = entered
            self.count += 1

    def note_forest(self, paths: PathMaxima, entered: bool) -> None:
        if self.recording:
            for vertex in range(len(paths.nodes)):
                if paths.nodes[vertex].edge != NONE:
                    self.note(paths.nodes[vertex].edge, entered)
