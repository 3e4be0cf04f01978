"""Components under a threshold, on CREW: O(log n) depth with linear processors.

The edges up to a weight have the same components as the minimum forest's edges up to it.
"""

import math
from functools import cached_property

import numpy as np

from ...insights import Components
from ...values import Vertices
from ..inputs import encode_weights
from ..machine import Lanes, Machine, Operand, select
from ..primitives.euler_tours import RootedForest, root_forest
from ..primitives.merge_sort import merge_sort
from ..primitives.records import NONE
from .survey import Survey, SurveyedForest, listed, marked


def standing(trees: RootedForest, vertex: Lanes) -> Lanes:
    """A number for each one's component: lower for the larger, and then for the older label."""
    root = trees.root[vertex]
    return root - trees.size[root] * vertex.size


class Listing:
    """Made within a run: the components of the `chosen` vertices, in the order of `Components`."""

    def __init__(
        self, machine: Machine, trees: RootedForest, vertex: Lanes, chosen: Operand = 1
    ) -> None:
        self._members, self._labels, self._sizes = (
            machine.array(name, vertex.size, NONE) for name in ("members", "labels", "sizes")
        )
        key, offered = standing(trees, vertex), select(vertex * 0 + chosen, vertex, NONE)
        _, member = merge_sort(machine, vertex, (key,), (offered,))
        self._members[vertex] = member
        is_label = trees.root.read(member, member != NONE) == member
        self._labels.write(vertex, member, is_label)
        self._sizes.write(vertex, trees.size.read(member, is_label), is_label)

    def download(self, survey: Survey) -> Components:
        labels, members = (survey.vertices[listed(each)] for each in (self._labels, self._members))
        return Components(labels, listed(self._sizes), members)


class Clusters:
    """The components of the edges up to `max_weight`."""

    def __init__(self, survey: SurveyedForest, max_weight: float) -> None:
        self._survey, self.max_weight = survey, max_weight
        with survey.run("components"):
            self._trees = survey.rooted if max_weight == math.inf else self._root_light_edges()

    def component(self, vertex: int) -> tuple[int, int]:
        survey = self._survey
        answer = survey.machine.array("label and size", 2)
        with survey.run("components"):
            answer[0] = root = self._trees.root[survey.given(vertex)]
            answer[1] = self._trees.size[root]
        label, size = answer.download().tolist()
        return int(survey.vertices[label]), size

    def members(self, vertex: int) -> Vertices:
        survey, root = self._survey, self._trees.root
        is_member = survey.machine.array("is member", len(root))
        with survey.run("components"):
            me = survey.machine.processors(len(root))
            is_member[me] = root[me] == root[survey.given(vertex)]
        return survey.vertices[marked(is_member)]

    @cached_property
    def components(self) -> Components:
        survey, machine = self._survey, self._survey.machine
        with survey.run("components"):
            listing = Listing(machine, self._trees, machine.processors(survey.graph.vertices))
        return listing.download(survey)

    def _root_light_edges(self) -> RootedForest:
        machine, graph = self._survey.machine, self._survey.graph
        limit = machine.given(int(encode_weights(np.array([self.max_weight]))[0]))
        edge, light = machine.processors(graph.edges), machine.array("light", graph.edges)
        light[edge] = self._survey.in_forest[edge] & (graph.weight[edge] <= limit)
        with machine.phase("root the forest"):
            return root_forest(machine, graph, light)
