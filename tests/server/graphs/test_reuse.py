"""An answer about the whole graph is worked out once for each revision."""

from operator import methodcaller
from unittest.mock import Mock

import pytest

from spanforest import Window
from spanforest_server.engines.native import insights

ASKERS = {
    "edge_replacements": [
        methodcaller("edge_replacements"),
        methodcaller("bridges"),
        methodcaller("most_vital_edges", 2),
    ],
    "vertex_replacements": [
        methodcaller("vertex_replacements"),
        methodcaller("most_vital_vertices", 2),
    ],
    "clusters": [
        methodcaller("components", max_weight=1),
        methodcaller("component", 1, max_weight=1),
        methodcaller("members", 2, max_weight=1),
    ],
}


def counted(monkeypatch, computation):
    spy = Mock(wraps=getattr(insights, computation))
    monkeypatch.setattr(insights, computation, spy)
    return spy


@pytest.mark.parametrize("window", [None, Window(max_edges=9)], ids=["dynamic", "window"])
@pytest.mark.parametrize("computation", ASKERS)
def test_a_result_is_reused_until_the_next_write(local, monkeypatch, window, computation):
    spy, graph = counted(monkeypatch, computation), local.create_graph("g", window=window)
    for revision in (1, 2):
        graph.insert_many([1, 2, 3], [2, 3, 3 + revision])
        for ask in ASKERS[computation]:
            ask(graph)
            graph.what_if(remove_vertices=[2], add_edges=[(1, 9)])
            graph.vertex_replacement(3)
        assert spy.call_count == revision


def test_a_label_needs_no_pass_over_the_graph(local, monkeypatch):
    spy, graph = counted(monkeypatch, "clusters"), local.create_graph("g")
    graph.insert_many([5, 2], [2, 3], report=True)
    assert (graph.component(3).label, graph.members(3).tolist()) == (5, [5, 2, 3])
    assert spy.call_count == 0
