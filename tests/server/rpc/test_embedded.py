"""The life of an embedded server. Its answers are compared in `graphs/test_histories.py`."""

import asyncio
import threading

import pytest

import spanforest
from spanforest_server import embedded


def test_embedded_servers_share_nothing():
    with embedded() as first, embedded() as second:
        first.create_graph("g")
        assert second.list_graphs() == []


def test_closing_ends_its_threads_and_refuses_later_calls():
    before = set(threading.enumerate())
    with embedded() as client:
        graph = client.create_graph("g")
        assert len(graph.edges()) == 0  # An export starts a worker thread.
    client.close()
    assert set(threading.enumerate()) <= before
    for call in (graph.stats, graph.edges):
        with pytest.raises(spanforest.FailedPrecondition, match="closed"):
            call()


def test_it_works_inside_a_running_loop_as_in_a_notebook():
    async def cell():
        with embedded() as client:
            return client.create_graph("g").insert(1, 2).revision

    assert asyncio.run(cell()) == 1


def test_a_data_dir_is_refused_rather_than_ignored(tmp_path):
    with pytest.raises(spanforest.InvalidArgument, match="data_dir"):
        embedded(tmp_path)
