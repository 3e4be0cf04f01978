"""What a graph keeps follows what it holds, not its history."""

import numpy as np
import pytest

from spanforest import Window
from spanforest_server.graphs import feed, writes
from spanforest_server.graphs.feed import HistoryLimits
from spanforest_server.graphs.registry import new_graph
from spanforest_server.graphs.settings import Settings

BATCH = 100


@pytest.mark.parametrize("spell", [int, "user-{:012}".format], ids=["integer", "text"])
@pytest.mark.parametrize(
    "window", [Window(max_edges=500), Window(max_age=500)], ids=["counted", "timed"]
)
def test_a_window_of_drifting_ids_holds_constant_memory(local, window, spell):
    # A young graph keeps its writes as well.
    local._transport._registry.history = feed.HistoryLimits(youth=0)
    graph = local.create_graph("g", window=window)
    assert graph.msf_weight() == 0  # From now on the forest is kept too.
    sizes = []
    for start in range(0, 100 * BATCH, BATCH):
        ticks = np.arange(start, start + BATCH)
        u, v = ([spell(tick + step) for tick in ticks.tolist()] for step in (0, 3))
        graph.insert_many(u, v, time=ticks if window.max_age else None)
        sizes.append(graph.stats().memory_bytes)
    assert (graph.stats().vertices, graph.msf_weight()) == (503, 500)
    assert max(sizes[30:]) <= max(sizes[:30])


def test_the_latest_ten_thousand_request_ids_are_remembered_and_no_more():
    graph = new_graph("g", Settings(), HistoryLimits())

    def revision_of(request_id):
        write = writes.AddVertices(np.empty(0, np.int64))
        return graph.write(write, writes.Options(request_id=str(request_id))).revision

    for request_id in range(1, 10_002):
        revision_of(request_id)
    assert revision_of(2) == 2
    assert revision_of(1) == 10_002
