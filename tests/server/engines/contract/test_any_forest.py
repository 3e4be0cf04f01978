"""The check by validity passes an engine that chooses for itself, and catches wrong choices."""

import numpy as np
import pytest

from spanforest_server.engines.values import Replacement, Unanswerable
from tests.server.engines.contract import any_forest, oracle
from tests.server.engines.contract.history import MismatchError
from tests.server.engines.contract.seeded import seeded_history


class PrefersTheNewest(any_forest.Follower):
    def apply(self, *batch):
        applied = super().apply(*batch)
        self.choose()
        return applied

    def remove_vertices(self, vertices):
        removed = super().remove_vertices(vertices)
        self.choose()
        return removed

    def choose(self):
        edges = self.graph.edges
        self.adopt([edges[index] for index in self.graph.kruskal(reversed(range(len(edges))))])

    def bottleneck(self, u, v):
        raise Unanswerable


class DoesNotSpan(PrefersTheNewest):
    def forest(self):
        return super().forest().rows(np.s_[1:])


class KeepsCycles(PrefersTheNewest):
    def forest(self):
        return self.edges()


class OffersAnySpareEdge(PrefersTheNewest):
    def replacement(self, u, v):
        status, edge = super().replacement(u, v)
        spare = (edge for edge in self.graph.edges if edge not in oracle.forest(self.graph))
        return Replacement(status, edge and next(spare))


class KeepsTheReplacement(PrefersTheNewest):
    def replacement(self, u, v):
        answer = super().replacement(u, v)
        if answer.edge:
            self.adopt([answer.edge, *(e for e in self.adopted if {e.u, e.v} != {u, v})])
        return answer


def replay_on(create):
    for seed in range(3):
        any_forest.replay(seeded_history("dynamic", "dense", "tiny", seed), create())


def test_any_spanning_forest_passes():
    replay_on(PrefersTheNewest)


@pytest.mark.parametrize(
    "faulty", [DoesNotSpan, KeepsCycles, OffersAnySpareEdge, KeepsTheReplacement]
)
def test_a_wrong_choice_is_caught(faulty):
    with pytest.raises(MismatchError):
        replay_on(faulty)
