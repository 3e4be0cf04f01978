"""Seeded histories in users' ids: a remote graph, an embedded one and a model must agree."""

import random
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from operator import methodcaller

import networkx as nx
import pytest

import spanforest
from spanforest import Window
from spanforest_server import embedded
from tests.server.graphs.model import COUNTS, Counted, Dynamic, Rejected, Row, Timed

IDS = {
    "integer": [0, 1, -1, 7, 2**31, 2**32, 2**53, 2**53 + 1, 2**63 - 1, -(2**63)],
    "text": ["007", "7", "NAN", "", "\0", "7\0", "\xe9", "e\u0301", "森🌲", "x" * 1024],
}
WINDOWS = {"dynamic": None, "counted": Window(max_edges=9), "timed": Window(max_age=6, max_jump=4)}
WEIGHTS = [-2.0, 0.0, 0.1, 1.0, 1.0, 1.0, 1e100]

for_each_kind = pytest.mark.parametrize("kind", WINDOWS)
for_each_id_type = pytest.mark.parametrize("id_type", IDS)


class History:
    """Draws writes, each as a call on a graph and the same call on the model."""

    def __init__(self, kind, id_type, seed):
        self.kind, self.ids, self.random = kind, IDS[id_type], random.Random(seed)
        window = WINDOWS[kind]
        self.model = {"counted": Counted, "timed": Timed}[kind](window) if window else Dynamic()

    def now(self):
        return max(self.model.now, -20.0)

    def row(self):
        draw = self.random
        row = Row(draw.choice(self.ids), draw.choice(self.ids), draw.choice(WEIGHTS))
        if self.kind == "timed":
            return row._replace(time=self.now() + draw.randint(-7, 5))
        if self.kind == "counted":
            return row
        if self.model.rows and draw.random() < 0.5:
            held = draw.choice(self.model.rows)
            return Row(held.v, held.u, row.weight, held.key, delete=draw.random() < 0.7)
        return row._replace(key=draw.choice([0, 0, 2**63 - 1]), delete=draw.random() < 0.1)

    def batch(self, rows, missing_ok=False):
        u, v, weight, key, time, delete = map(list, zip(*rows, strict=True))
        if self.kind != "dynamic":
            call = methodcaller("insert_many", u, v, weight, time=None if None in time else time)
            return call, partial(self.model.write, "apply", rows)
        call = methodcaller("apply", u, v, weight, delete, key=key, missing_ok=missing_ok)
        return call, partial(self.model.write, "apply", rows, missing_ok=missing_ok)

    def write(self):
        draw, write = self.random, self.model.write
        missing_ok = draw.random() < 0.5
        if draw.random() < 0.8:
            return self.batch([self.row() for _ in range(draw.choice([1, 2, 4, 12]))], missing_ok)
        if self.kind == "counted":
            count = draw.randint(0, 10)
            return methodcaller("expire", count=count), partial(write, "expire", [count])
        if self.kind == "timed":
            before = self.now() + draw.randint(-7, 1)
            return methodcaller("expire", before=before), partial(write, "expire", [before])
        step, flags = draw.choice(
            [("add_vertices", {}), ("remove_vertices", {"missing_ok": missing_ok})]
        )
        ids = draw.choices(self.ids, k=2)
        return methodcaller(step, ids, **flags), partial(write, step, ids, **flags)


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
