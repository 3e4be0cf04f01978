"""The seeded histories can fail: they catch each of these twins with one plausible fault."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
import pytest

from spanforest_server.engines.values import NO_VERTEX
from tests.server.engines.contract.forms import edge_columns, edge_rows
from tests.server.engines.contract.history import MismatchError
from tests.server.engines.contract.seeded import seeded_history
from tests.server.engines.contract.shapes import SHAPES
from tests.server.engines.contract.snapshot import Snapshot
from tests.server.engines.contract.twin_insights import NaiveInsights
from tests.server.engines.contract.twins import NaiveDynamic, NaiveWindow, ends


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


class LowestNumberIsTheLabel(NaiveDynamic):
    def apply(self, *batch):
        applied = super().apply(*batch)
        self.vertices.sort()
        return applied


class ThresholdLeavesOutItsOwnWeight(NaiveDynamic):
    class Insights(NaiveInsights):
        def components(self, max_weight):
            return super().components(math.nextafter(max_weight, -math.inf))


class WhatIfReinsertsWhatItRemoved(NaiveDynamic):
    class Insights(NaiveInsights):
        def what_if(self, scenario):
            outcome, twin = super().what_if(scenario), self.twin
            for u, v, _, key in edge_rows(scenario.remove_edges):
                twin.reweigh(name := twin.name(u, v, key), twin.named[name])
            twin.forget()
            return outcome


class ReplacementsOutliveAWrite(NaiveDynamic):
    class Insights(NaiveInsights):
        kept = None

        def vertex_replacements(self):
            if self.kept is None or self.kept.vertices.tolist() != self.twin.vertices:
                self.kept = super().vertex_replacements()
            return self.kept


class ReportsMissNewWeights(NaiveDynamic):
    class Insights(NaiveInsights):
        def finish_report(self):
            report = super().finish_report()
            left = {edge[:2] for edge in edge_rows(report.left)}
            entered = [edge for edge in edge_rows(report.entered) if edge[:2] not in left]
            return replace(report, entered=edge_columns(entered))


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
    def columns(self, indices):
        edges = super().columns(indices)
        with np.errstate(over="ignore"):
            return replace(edges, stamp=edges.stamp.astype(np.float32).astype(np.float64))


class AgeFollowsLiveEdges(NaiveWindow):
    def slide(self, *batch):
        slid = super().slide(*batch)
        self.vertices = list(dict.fromkeys(ends(self.held)))
        return slid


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
