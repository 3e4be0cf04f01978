"""The seeded histories can fail: they catch each of these twins with one plausible fault."""

import math
from functools import cached_property

import numpy as np
import pytest

from spanforest_server.engines.values import NO_VERTEX
from tests.server.engines.contract.history import MismatchError
from tests.server.engines.contract.seeded import seeded_history
from tests.server.engines.contract.shapes import SHAPES
from tests.server.engines.contract.twins import NaiveDynamic, NaiveWindow, Snapshot


class NewerEdgeWinsTies(NaiveDynamic):
    class Reversed(Snapshot):
        def rank(self, index):
            return self.edges[index].weight, -index

    @cached_property
    def graph(self):
        return self.Reversed(self.vertices, list(self.named.values()))


class NewWeightKeepsAge(NaiveDynamic):
    def reweigh(self, name, edge):
        self.named[name] = self.named[name]._replace(weight=edge.weight)


class NewWeightTurnsEdge(NaiveDynamic):
    def reweigh(self, name, edge):
        del self.named[name]
        self.named[name] = edge


class KeysAreTruncated(NaiveDynamic):
    def name(self, u, v, key):
        return super().name(u, v, key % 2**32)


class SumsAreRoundedAtEachStep(NaiveDynamic):
    def msf_weight(self):
        total = 0.0
        for weight in self.forest().weight.tolist():
            total += weight
        return total


class OverflowIsForEver(NaiveDynamic):
    total = 0.0

    def msf_weight(self):
        if math.isfinite(self.total):
            self.total = super().msf_weight()
        return self.total


class SelfLoopsAreEven(NaiveDynamic):
    def is_bipartite(self):
        places = self.graph.places
        return all(u == v or (places[u][1] + places[v][1]) % 2 for u, v, _, _ in self.graph.edges)


class UnknownVertexReachesItself(NaiveDynamic):
    def connected(self, u, v):
        return super().connected(u, v) | ((u == NO_VERTEX) & (v == NO_VERTEX))


class ReplacementReinsertsTheEdge(NaiveDynamic):
    def replacement(self, u, v):
        answer = super().replacement(u, v)
        if (name := self.name(u, v, 0)) in self.named:
            self.reweigh(name, self.named[name])
            self.forget()
        return answer


class BacklogOfWritesOverflows(NaiveDynamic):
    """Right for as long as a read follows every few writes."""

    pending = 0

    def apply(self, *batch):
        self.pending += 1
        return super().apply(*batch)

    def component_count(self):
        stale, self.pending = self.pending > 10, 0
        return super().component_count() + stale


class EdgeOnTheFloorExpires(NaiveWindow):
    def slide(self, u, v, weight, stamp, floor):
        return super().slide(u, v, weight, stamp, math.nextafter(floor, math.inf))


class ArrivalFollowsStamps(NaiveWindow):
    def slide(self, *batch):
        slid = super().slide(*batch)
        self.held.sort(key=lambda row: row.stamp)
        return slid


class ExpiryComesBeforeInsertion(NaiveWindow):
    def slide(self, u, v, weight, stamp, floor):
        slid = super().slide(u[:0], v[:0], weight[:0], stamp[:0], floor)
        super().slide(u, v, weight, stamp, floor)
        return slid


class StampsAreNarrowed(NaiveWindow):
    def stamps(self, indices):
        with np.errstate(over="ignore"):
            return super().stamps(indices).astype(np.float32).astype(np.float64)


def replay_tiny_histories(engine):
    kind = "dynamic" if issubclass(engine, NaiveDynamic) else "window"
    for seed in range(5):
        for shape in SHAPES:
            seeded_history(kind, shape, "tiny", seed).replay(engine())


@pytest.mark.parametrize("engine", NaiveDynamic.__subclasses__() + NaiveWindow.__subclasses__())
def test_a_fault_is_caught(engine):
    with pytest.raises(MismatchError, match=r"seed \d+, step \d+"):
        replay_tiny_histories(engine)


@pytest.mark.parametrize("twin", [NaiveDynamic, NaiveWindow])
def test_it_is_the_fault_that_is_caught(twin):
    replay_tiny_histories(twin)  # Raises at the first answer that differs.
