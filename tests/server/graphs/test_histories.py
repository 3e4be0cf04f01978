"""Seeded histories in users' ids: a remote graph, an embedded one and a model must agree."""

from concurrent.futures import ThreadPoolExecutor
from operator import methodcaller

import networkx as nx
import pytest

import spanforest
from spanforest_server import embedded
from tests.server.graphs.history import WINDOWS, History, for_each_id_type, for_each_kind
from tests.server.graphs.model import COUNTS, Rejected, Timed


def outcome(call, graph):
    try:
        return call(graph)
    except spanforest.Error as error:
        return error.reason, error.row, error.graph, type(error), str(error)


def contents(graph):
    edges = graph.edges()
    return list(edges), None if edges.time is None else edges.time.tolist(), list(graph.forest())


def check_reads(graph, model, u, v):
    forest = sorted(model.forest())
    assert contents(graph) == (
        [model.edge(index) for index in range(len(model.rows))],
        [row.time for row in model.rows] if isinstance(model, Timed) else None,
        [model.edge(index) for index in forest],
    )
    stats = graph.stats()
    assert (stats.revision, stats.vertices) == (model.revision, len(model.vertices))
    assert graph.component_count() == len(model.vertices) - len(forest)
    assert graph.is_bipartite() == nx.is_bipartite(model.graph())
    assert graph.has_cycle() == (len(model.rows) > len(forest))
    assert graph.msf_weight() == model.msf_weight()
    expected = [model.connected(u, v), u in model.vertices]
    assert graph.connected_many([u, u], [v, u]).tolist() == expected
    if {u, v} <= model.vertices:
        assert graph.bottleneck(u, v) == model.bottleneck(u, v)
    else:
        assert outcome(methodcaller("bottleneck", u, v), graph)[0] == "VERTEX_NOT_FOUND"
    for row in model.rows[:2]:
        answer = graph.replacement(row.v, row.u)
        assert (answer.status, answer.edge) == model.replacement(row.u, row.v)


@for_each_kind
@for_each_id_type
@pytest.mark.parametrize("seed", range(2))
def test_remote_and_embedded_graphs_follow_the_model(client, kind, id_type, seed):
    history = History(kind, id_type, f"{id_type} {seed}")
    with embedded() as local:
        graphs = [each.create_graph("g", window=WINDOWS[kind]) for each in (client, local)]
        for step in range(90):
            call, on_model = history.write()
            remote_outcome, local_outcome = (outcome(call, graph) for graph in graphs)
            assert remote_outcome == local_outcome
            try:
                expected = on_model()
            except Rejected as rejection:
                expected, remote_outcome = rejection.args, remote_outcome[:2]
            assert remote_outcome == expected
            if step % 6 == 5:
                ends = history.random.choices(history.ids, k=2)
                for graph in graphs:
                    check_reads(graph, history.model, *ends)


@for_each_kind
@for_each_id_type
def test_a_batch_equals_its_rows_one_by_one(client, kind, id_type):
    history = History(kind, id_type, seed=0)
    batched, single = (client.create_graph(name, window=WINDOWS[kind]) for name in "bs")
    for _ in range(6):
        rows = [history.row() for _ in range(20)]
        if kind == "timed":  # A jump would fail the whole batch, but only one of the single rows.
            now = history.now()
            rows = [row._replace(time=min(row.time, now + 4)) for row in rows]
            rows[0] = rows[0]._replace(time=now)
        call, on_model = history.batch(rows, missing_ok=True)
        whole, _ = call(batched), on_model()
        parts = [
            single.delete(row.u, row.v, key=row.key, missing_ok=True)
            if row.delete
            else single.insert(row.u, row.v, row.weight, key=row.key, time=row.time)
            for row in rows
        ]
        for name in COUNTS:
            assert getattr(whole, name) == sum(getattr(part, name) for part in parts)
        assert whole.components == parts[-1].components
        assert contents(batched) == contents(single)


@pytest.mark.parametrize("kind", ["dynamic", "counted"])
def test_concurrent_writes_take_effect_in_the_order_of_their_revisions(client, kind):
    history = History(kind, "text", seed=0)
    graph = client.create_graph("g", window=WINDOWS[kind])
    # Short writes run on the event loop and long ones on threads, so this mixes the two.
    sizes = history.random.choices([1, 30], k=120)
    writes = [history.batch([history.row() for _ in range(size)], True) for size in sizes]
    with ThreadPoolExecutor(6) as threads:
        done = list(threads.map(lambda write: (write[0](graph), write[1]), writes))
    for change, on_model in sorted(done, key=lambda pair: pair[0].revision):
        assert change == on_model()
    check_reads(graph, history.model, *history.ids[:2])
