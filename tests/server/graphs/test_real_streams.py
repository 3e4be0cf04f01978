"""Two public timed streams, through gRPC. The expected answers are from NetworkX."""

import numpy as np
import pytest

from spanforest import Window

WEEK, MONTH = 604_800, 2_592_000

# For each `now`: vertices, edges, components, whether bipartite, and the forest's weight.
MESSAGES = {
    1084008601: (694, 9592, 2, False, 692),
    1085119730: (808, 8568, 7, False, 801),
    1098777142: (109, 163, 22, True, 87),
}
RATINGS = {
    1312689600: (225, 491, 18, False, 169),
    1345435200: (274, 629, 12, False, 317),
    1453438800: (31, 33, 4, True, 58),
}


@pytest.fixture(scope="module")
def messages(shared_data):
    """Rows of u, v, weight and time."""
    return np.insert(np.loadtxt(shared_data / "CollegeMsg.txt", np.int64), 2, 1, axis=1)


@pytest.fixture(scope="module")
def ratings(shared_data):
    return np.loadtxt(shared_data / "soc-sign-bitcoinalpha.csv.gz", np.int64, delimiter=",")


def feed(graph, rows):
    """Returns how many rows came too late."""
    batches = (rows[start : start + 1000].T for start in range(0, len(rows), 1000))
    return sum(graph.insert_many(u, v, w, time=time).dropped for u, v, w, time in batches)


def answers(graph):
    stats = graph.stats()
    return stats.vertices, stats.edges, stats.components, graph.is_bipartite(), graph.msf_weight()


@pytest.mark.parametrize(
    ("stream", "width", "expected"), [("messages", WEEK, MESSAGES), ("ratings", MONTH, RATINGS)]
)
def test_one_window_slides_through_a_sorted_stream(request, client, stream, width, expected):
    rows = request.getfixturevalue(stream)
    rows = rows[np.argsort(rows[:, 3], kind="stable")]
    graph = client.create_graph("g", window=Window(max_age=width))
    parts = np.split(rows, np.searchsorted(rows[:, 3], list(expected), side="right"))
    for part, answer in zip(parts[:-1], expected.values(), strict=True):
        assert feed(graph, part) == 0
        assert answers(graph) == answer


@pytest.mark.parametrize("now", RATINGS)
def test_times_out_of_order_give_the_same_window(client, ratings, now):
    graph = client.create_graph("g", window=Window(max_age=MONTH))
    assert graph.msf_weight() == 0  # So that the forest is kept through the late edges.
    assert feed(graph, ratings[ratings[:, 3] <= now]) > 0
    assert answers(graph) == RATINGS[now]
