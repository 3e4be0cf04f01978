"""Both clients against a real server: each call reaches its RPC, and its reply is decoded."""

import asyncio
import inspect
import pydoc
from dataclasses import astuple
from datetime import datetime, timedelta
from unittest.mock import ANY

import numpy as np
import pytest

import spanforest
from spanforest import Change, Edge, GraphInfo, Replacement, Window


def test_graphs_are_created_found_and_dropped(either):
    either.create_graph("b")
    either.create_graph("a", window=Window(max_age=timedelta(hours=1), max_jump=60))
    assert either.create_graph("b", exist_ok=True).name == "b"
    with pytest.raises(spanforest.AlreadyExists):
        either.create_graph("b")
    assert [graph.name for graph in either.list_graphs()] == ["a", "b"]
    assert either.graph("a").info() == GraphInfo(
        "a", "timed_window", None, Window(max_age=3600, max_jump=60), "native", None, 0, 0, 0, ANY
    )
    assert either.drop_graph("a") is True
    assert either.drop_graph("a", missing_ok=True) is False
    with pytest.raises(spanforest.NotFound) as caught:
        either.graph("a")
    assert (caught.value.reason, caught.value.graph) == ("GRAPH_NOT_FOUND", "a")


@pytest.mark.parametrize(
    "settings",
    [
        {"window": 100},
        {"window": Window(max_edges=1.5)},
        {"window": Window(max_age="7d")},
        {"window": Window(max_age=np.timedelta64(1, "M"))},
        {"window": Window(max_edges=0)},
        {"capacity": 10},
    ],
)
def test_bad_settings_name_the_graph(client, settings):
    with pytest.raises(spanforest.InvalidArgument) as caught:
        client.create_graph("g", **settings)
    assert (caught.value.reason, caught.value.graph) == ("INVALID_SETTINGS", "g")


def test_reads(net):
    assert net.info() == GraphInfo("net", "dynamic", str, None, "native", None, 1, 4, 4, ANY)
    assert astuple(net.stats())[:4] == (1, 4, 4, 1)
    assert net.stats().memory_bytes > 0
    assert (net.component_count(), net.is_bipartite(), net.has_cycle()) == (1, False, True)
    assert net.msf_weight() == 3.0
    assert net.connected("a", "d") is True
    answers = net.connected_many(["a", "a"], ["d", "unknown"])
    assert (answers.dtype, answers.tolist()) == (bool, [True, False])
    assert net.bottleneck("a", "d") == Edge("b", "c", 2.0, 0)
    assert net.bottleneck("a", "a") is None
    assert net.replacement("a", "b") == Replacement("replaced", Edge("a", "c", 5.0, 0), 1)
    assert net.replacement("c", "d") == Replacement("bridge", None, 1)
    assert net.replacement("a", "c") == Replacement("not_in_forest", None, 1)
    assert list(net.forest()) == [Edge("a", "b", 1.0), Edge("b", "c", 2.0), Edge("c", "d", 0.0)]


def test_writes(net):
    assert net.insert("d", "e", 0.0, key=3) == Change(2, 1, 0, 0, 0, 0, 0, 1, 0, 1, None)
    assert net.delete("e", "d", key=3).components == 2
    assert net.delete("e", "d", missing_ok=True).missing == 1
    change = net.delete_many(["a", "a"], ["c", "e"], missing_ok=True)
    assert (change.deleted, change.missing) == (1, 1)
    change = net.apply(
        ["a", "b", "x"], ["b", "c", "y"], [9, None, None], [0, 1, 1], missing_ok=True
    )
    assert (change.updated, change.deleted, change.missing) == (1, 1, 1)
    assert net.add_vertices(["f", "a"]).vertices_added == 1
    change = net.remove_vertices(["d", "nobody"], missing_ok=True)
    assert (change.vertices_removed, change.deleted, change.missing) == (1, 1, 1)
    assert list(net.edges()) == [Edge("a", "b", 9.0)]


def test_conditions_on_writes(net):
    first = net.insert("x", "y", if_revision=1, request_id="once")
    assert net.insert("x", "y", if_revision=1, request_id="once") == first
    with pytest.raises(spanforest.Aborted):
        net.insert("x", "z", if_revision=1)


def test_a_server_error_names_its_row(net):
    with pytest.raises(spanforest.InvalidArgument) as caught:
        net.insert_many(["a", "b"], ["x", "y"], [1.0, np.nan])
    assert (caught.value.reason, caught.value.graph, caught.value.row) == (
        "INVALID_WEIGHT",
        "net",
        1,
    )


def test_windows(either):
    counted = either.create_graph("counted", window=Window())
    counted.insert_many([1, 2], [2, 3])
    assert counted.expire(count=1).expired == 1
    assert counted.edges().time is None

    timed = either.create_graph("timed", window=Window(max_age=np.timedelta64(1, "m")))
    assert timed.edges().time.tolist() == []
    timed.insert(1, 2, time=datetime(1970, 1, 1, 0, 2))
    assert timed.insert_many([2, 3], [3, 4], time=[100, 10]).dropped == 1
    assert timed.expire(before=110).expired == 1
    assert timed.edges().time.tolist() == [120]


@pytest.mark.parametrize("ids", [["a", "a\0", "a ", ""], [0, -(2**63), 2**63 - 1, 7]])
def test_ids_survive_a_round_trip(either, ids):
    graph = either.create_graph("g")
    graph.insert_many(ids[:2], ids[2:])
    edges = graph.edges()
    assert [*edges.u, *edges.v] == ids
    assert graph.bottleneck(ids[0], ids[2]) == Edge(ids[0], ids[2], 1.0)
    assert graph.delete_many(edges.u, edges.v, key=edges.key).deleted == 2
    assert graph.edges().u.dtype == edges.u.dtype


def test_batches_and_exports_larger_than_grpcs_default_limit(client):
    ids = [f"{number:01000}" for number in range(5000)]
    graph = client.create_graph("g")
    graph.insert_many(ids[:-1], ids[1:], np.arange(4999))
    edges = graph.edges()
    assert edges.u.tolist() == ids[:-1]
    assert np.array_equal(edges.weight, np.arange(4999))


def test_edges_show_their_first_rows(client):
    graph = client.create_graph("g")
    assert repr(graph.edges()) == "<Edges: 0 at revision 0>"
    graph.insert_many(range(9), range(1, 10))
    lines = repr(graph.edges()).splitlines()
    assert lines[:2] == ["<Edges: 9 at revision 1", "  Edge(u=0, v=1, weight=1.0, key=0)"]
    assert lines[6:] == ["  ...>"]


def test_tasks_share_an_asyncio_client(client, address):
    async def main():
        async with spanforest.aio.connect(address) as shared:
            graph = await shared.create_graph("g")
            return await asyncio.gather(*(graph.insert(0, leaf) for leaf in range(20)))

    assert sorted(change.revision for change in asyncio.run(main())) == list(range(1, 21))


@pytest.mark.parametrize("name", ["Client", "Graph"])
def test_the_two_clients_document_the_same_methods(name):
    blocking, awaiting = getattr(spanforest, name), getattr(spanforest.aio, name)
    methods = [method for method in dir(blocking) if not method.startswith("_")]
    assert methods == [method for method in dir(awaiting) if not method.startswith("_")]
    manual = pydoc.plain(pydoc.render_doc(awaiting))
    assert "Steps" not in manual
    for method in set(methods) - {"watch"}:  # Its two forms return different classes.
        assert not inspect.iscoroutinefunction(getattr(blocking, method))
        assert f"async {method}{inspect.signature(getattr(blocking, method))}" in manual
