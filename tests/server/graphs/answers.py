"""The client's answers in the oracle's form, and a copy of a graph that is built from reports."""

from collections import Counter
from dataclasses import fields, is_dataclass

import numpy as np

from spanforest import Edges


def plain(answer, revision):
    """Checks that every part is of this revision. An edge has its time if it was given one."""
    if isinstance(answer, np.ndarray):
        return answer.tolist()
    if not is_dataclass(answer):
        return answer
    assert answer.revision == revision
    if isinstance(answer, Edges):
        if answer.time is None:
            return list(answer)
        return [(*edge, time) for edge, time in zip(answer, answer.time.tolist(), strict=True)]
    names = [field.name for field in fields(answer) if field.name != "revision"]
    return {name: plain(getattr(answer, name), revision) for name in names}


def shown(expected):
    """An oracle's answer about a model, with its rows as the service shows edges."""
    if isinstance(expected, dict):
        return {name: shown(value) for name, value in expected.items()}
    if isinstance(expected, list):
        return [shown(value) for value in expected]
    if isinstance(expected, tuple):
        return expected[:4] if getattr(expected, "time", None) is None else expected[:5]
    return expected


class Replica:
    """Knows nothing but the reports that it is given, and checks each against the last."""

    def __init__(self, revision=None):
        self.revision = revision
        self.forest = Counter()
        self.vertices = {}  # A dict keeps the order of age.
        self.sizes = {}

    def replay(self, report):
        assert self.revision in (None, report.revision - 1)
        self.revision = report.revision
        assert Counter(report.left) <= self.forest
        self.forest -= Counter(report.left)
        self.forest += Counter(report.entered)
        for vertex in report.added_vertices.tolist():
            assert vertex not in self.vertices
            self.vertices[vertex], self.sizes[vertex] = None, 1
        for label, size in {row[:2] for row in report.regrouping}:
            assert self.sizes.pop(label) == size
        self.sizes |= {row.new_label: row.new_size for row in report.regrouping}
        for vertex in report.removed_vertices.tolist():
            del self.vertices[vertex]
            assert self.sizes.pop(vertex) == 1

    def follow(self, watch, until):
        while self.revision != until:
            self.replay(next(watch))

    def check(self, graph):
        assert self.revision == graph.stats().revision
        assert self.forest == Counter(graph.forest())
        assert list(self.vertices) == graph.vertex_replacements().vertices.tolist()
        assert self.sizes == {found.label: found.size for found in graph.components()}
