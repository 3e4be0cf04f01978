"""Certificates and k-connectivity on every kind of graph, against NetworkX and brute force."""

import math
import random
import subprocess
from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest

import spanforest
from spanforest import Sketch, Window
from spanforest_server import embedded
from spanforest_server.engines import edge_connectivity
from tests.server.engines.sketches.recomputed import capacities, cut_weights, triples
from tests.server.rpc.wire import pair, vertex

KINDS = {
    "dynamic": {},
    "window": {"window": Window()},
    "stack": {"window": Window(sketch=Sketch(certificate=4))},
    "piled": {"window": Window(sketch=Sketch(certificate=6))},
    "insert_only": {"insert_only": Sketch(certificate=4)},
}


def loaded(client, kind, pairs, weight=None):
    client.drop_graph("g", missing_ok=True)
    graph = client.create_graph("g", **KINDS[kind])
    u, v = zip(*pairs, strict=True)
    graph.insert_many(u, v, weight, key=range(len(u)) if kind == "dynamic" else None)
    return graph


@pytest.mark.parametrize("kind", KINDS)
def test_every_cut_of_a_small_multigraph(kind):
    rng = random.Random(kind)
    with embedded() as client:
        for _ in range(15):
            count = rng.randint(2, 7)
            pairs = [rng.choices(range(count), k=2) for _ in range(rng.randint(1, 5 * count))]
            pairs += [[vertex, vertex] for vertex in range(count)]
            weight = [float(rng.randint(-2, 2)) for _ in pairs]
            graph = loaded(client, kind, pairs, weight)
            given = Counter((*ends, w) for ends, w in zip(pairs, weight, strict=True))
            sides = np.array(list(product([0, 1], repeat=count))[1:-1]).T
            cuts = cut_weights(*np.array(pairs).T, 1, sides)
            for k in range(1, 5):
                kept = graph.certificate(k)
                assert len(kept) <= k * (count - 1)
                assert Counter(triples(kept)) <= given
                assert (cut_weights(kept.u, kept.v, 1, sides) >= np.minimum(cuts, k)).all()
                assert graph.is_k_connected(k) == (cuts.min() >= k)
                u, v = rng.sample(range(count), 2)
                assert graph.is_k_connected(k, u, v) == (cuts[sides[u] != sides[v]].min() >= k)


@pytest.mark.parametrize("kind", ["dynamic", "piled"])
@pytest.mark.parametrize(("degree", "links"), [(3, 2), (3, 3), (4, 3), (5, 4), (5, 6), (9, 5)])
def test_a_cut_hidden_between_two_regular_graphs(client, kind, degree, links):
    halves = [nx.random_regular_graph(degree, 24, seed) for seed in (1, 2)]
    pairs = [*nx.disjoint_union(*halves).edges, *((end, end + 24) for end in range(links))]
    random.Random(0).shuffle(pairs)
    graph, whole = loaded(client, kind, pairs), capacities(pairs)
    least = nx.stoer_wagner(whole)[0]
    flows = {v: nx.maximum_flow_value(whole, 0, v, capacity="weight") for v in (1, 20, 24, 40)}
    for k in range(1, 7):
        assert graph.is_k_connected(k) == (least >= k)
        for v, flow in flows.items():
            assert graph.is_k_connected(k, 0, v) == (flow >= k)


@pytest.mark.parametrize("kind", KINDS)
def test_the_smallest_cases(client, kind):
    graph = client.create_graph("g", **KINDS[kind])
    assert (graph.is_k_connected(3), len(graph.certificate(3))) == (True, 0)
    assert not graph.is_k_connected(1, "a", "a")
    graph.insert("a", "a")
    assert (graph.is_k_connected(3), len(graph.certificate(3))) == (True, 0)
    assert graph.is_k_connected(3, "a", "a")
    assert not graph.is_k_connected(1, "a", "b")
    graph.insert("b", "c")
    assert (graph.is_k_connected(1), graph.is_k_connected(1, "b", "c")) == (False, True)
    assert not graph.is_k_connected(1, "a", "b")


def test_a_graph_that_keeps_its_edges_prefers_the_lighter_and_follows_deletes(client):
    graph = loaded(client, "dynamic", [(1, 2), (1, 2), (1, 2), (2, 3)], [3.0, 1.0, 2.0, 9.0])
    assert triples(graph.certificate(1)) == triples(graph.forest())
    assert graph.certificate(2).key.tolist() == [1, 2, 3]
    graph.delete(1, 2, key=1)
    assert graph.certificate(2).key.tolist() == [0, 2, 3]
    assert (graph.is_k_connected(2, 1, 2), graph.is_k_connected(3, 1, 2)) == (True, False)


@pytest.mark.parametrize("sketch", [None, Sketch(certificate=2, sparsifier_epsilon=1)])
def test_a_timed_window_gives_the_times_of_its_live_edges(client, sketch):
    graph = client.create_graph("g", window=Window(max_age=10, sketch=sketch))
    graph.insert_many([1, 2, 3, 4], [2, 3, 1, 1], time=[0, 5, 4, 12])
    assert graph.certificate(2).time.tolist() == graph.sparsifier(1).time.tolist() == [5, 4, 12]


def test_long_flows_run_in_a_process_of_their_own(monkeypatch):
    runs, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda *a, **k: runs.append(a) or run(*a, **k))
    prism = nx.circular_ladder_graph(200)
    with embedded() as client:
        assert loaded(client, "dynamic", prism.edges).is_k_connected(3)
        twins = [*nx.disjoint_union(prism, prism).edges, (0, 400), (100, 500)]
        assert not loaded(client, "dynamic", twins).is_k_connected(3)
    assert len(runs) == 2


def test_flows_that_overrun_are_stopped(monkeypatch):
    monkeypatch.setattr(edge_connectivity, "_MOST_SECONDS", 0)
    with embedded() as client:
        graph = loaded(client, "dynamic", nx.circular_ladder_graph(200).edges)
        with pytest.raises(spanforest.ResourceExhausted, match="not decided in 0 s") as caught:
            graph.is_k_connected(3)
    assert caught.value.reason == "TOO_COSTLY"


def test_too_many_flows_are_refused_but_a_pair_is_answered(client):
    rungs = math.isqrt(edge_connectivity._MOST_STEPS // 6) + 200
    ring = np.arange(2 * rungs)
    graph = client.create_graph("g")
    graph.insert_many(np.r_[ring, ring[:rungs]], np.r_[np.roll(ring, 1), ring[rungs:]])
    with pytest.raises(spanforest.ResourceExhausted, match="ask about pairs") as caught:
        graph.is_k_connected(3)
    assert caught.value.reason == "TOO_COSTLY"
    assert graph.is_k_connected(3, 0, 5)
    assert (graph.is_k_connected(2), graph.is_k_connected(4)) == (True, False)


@pytest.mark.parametrize(
    ("method", "fields", "named"),
    [
        *(
            (method, {"k": k}, "k")
            for method in ("ExportCertificate", "IsKConnected")
            for k in (0, -1, 10_001, 2**40)
        ),
        *(("ExportSparsifier", {"epsilon": e}, "epsilon") for e in (0, 0.009, 1.01, math.nan)),
        *(
            ("ExportSparsifier", {"epsilon": 1, "oversampling": value}, "oversampling")
            for value in (0, 2e6, math.nan)
        ),
    ],
)
def test_a_request_out_of_range_is_refused(dynamic, method, fields, named):
    refusal = dynamic.refused(method, **fields)
    assert refusal.reason == "INVALID_REQUEST"
    assert f"{named} is " in refusal.message


def test_half_a_pair_or_one_of_the_wrong_type_is_refused(dynamic):
    dynamic.insert([1], [2])
    for fields in ({"u": vertex(1)}, {"v": vertex(1)}, pair("a", "b")):
        assert dynamic.refused("IsKConnected", k=1, **fields).reason == "INVALID_ID"


def test_a_sparsifier_of_negative_weights_is_refused(dynamic):
    dynamic.insert([1, 2], [2, 3], weight=[1, -2.5])
    refusal = dynamic.refused("ExportSparsifier", epsilon=0.5)
    assert refusal.reason == "UNANSWERABLE"
    assert "-2.5" in refusal.message
