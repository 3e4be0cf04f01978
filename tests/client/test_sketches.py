"""Sketches through both clients, and on two public timed streams."""

import numpy as np
import pytest

import spanforest
from spanforest import Sketch, WeightBounds, Window
from tests.server.graphs.test_real_streams import MESSAGES, MONTH, RATINGS, WEEK, feed

EVERYTHING = Sketch(True, True, 10_000, 0.001, 0.01, 1e6, -(2**63))


@pytest.mark.parametrize(
    ("window", "insert_only", "kind"),
    [
        (Window(sketch=Sketch()), None, "window"),
        (Window(max_edges=2**52, sketch=EVERYTHING), None, "counted_window"),
        (Window(max_age=5, max_jump=9, sketch=Sketch(cycles=True)), None, "timed_window"),
        (None, Sketch(), "insert_only"),
        (None, EVERYTHING, "insert_only"),
    ],
)
def test_info_gives_settings_that_create_the_same_graph(either, window, insert_only, kind):
    info = either.create_graph("g", window=window, insert_only=insert_only or False).info()
    assert (info.window, info.insert_only, info.kind) == (window, insert_only, kind)
    again = either.create_graph(
        "g", window=info.window, insert_only=info.insert_only, exist_ok=True
    )
    assert again.info() == info
    for other in ({"window": Window(sketch=Sketch(seed=1))}, {"insert_only": Sketch(seed=1)}, {}):
        with pytest.raises(spanforest.AlreadyExists):
            either.create_graph("g", exist_ok=True, **other)


def test_every_option_at_its_extreme_answers(either):
    graph = either.create_graph("g", window=Window(sketch=EVERYTHING))
    graph.insert_many(["a", "b", "c"], ["b", "c", "a"], [1.0, 2.0, 4.0])
    assert graph.msf_weight_bounds() == WeightBounds(3.0, 3.0, approximate=True, revision=1)
    assert (graph.is_bipartite(), graph.has_cycle(), graph.is_k_connected(2)) == (False, True, True)
    assert graph.certificate(10_000).u.tolist() == ["a", "b", "c"]
    assert graph.sparsifier(0.01).weight.tolist() == [1, 2, 4]


def test_an_insert_only_graph_is_exact_whatever_its_sketch_says(either):
    graph = either.create_graph("g", insert_only=Sketch(msf_epsilon=1))
    graph.insert_many([1, 2, 1], [2, 3, 3], [4.0, 2.0, -1.0])
    assert graph.msf_weight_bounds() == WeightBounds(1.0, 1.0, approximate=False, revision=1)
    assert graph.displacement(1, 2).below == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda client: client.create_graph("h", insert_only="yes"),
        lambda client: client.create_graph("h", window=Window(sketch=True)),
        lambda client: client.create_graph("h", insert_only=Sketch(certificate=1.5)),
        lambda client: client.create_graph("h", insert_only=Sketch(msf_epsilon="0.1")),
        lambda client: client.create_graph("h", insert_only=Sketch(seed=2**63)),
        lambda client: client.create_graph("g").certificate(2**63),
        lambda client: client.create_graph("g").is_k_connected(2, "a"),
        lambda client: client.create_graph("g").sparsifier(None),
        lambda client: client.create_graph("g").sparsifier(0.5, seed=0.5),
    ],
)
def test_a_value_of_the_wrong_type_is_an_invalid_argument(client, call):
    with pytest.raises(spanforest.InvalidArgument):
        call(client)


def check(graph, expected):
    vertices, edges, components, bipartite, _ = expected
    stats = graph.stats()
    assert (stats.vertices, stats.components) == (vertices, components)
    assert stats.edges_at_least <= edges <= stats.edges
    assert graph.is_bipartite() == bipartite
    assert len(graph.certificate(1)) == vertices - components


def test_a_sketch_slides_through_the_messages(client, shared_data):
    rows = np.insert(np.loadtxt(shared_data / "CollegeMsg.txt", np.int64), 2, 1, axis=1)
    sketch = Sketch(bipartite=True, certificate=1, msf_epsilon=0.1)
    graph, fed = client.create_graph("g", window=Window(max_age=WEEK, sketch=sketch)), 0
    for now, expected in MESSAGES.items():
        feed(graph, rows[(fed < rows[:, 3]) & (rows[:, 3] <= now)])
        check(graph, expected)
        assert graph.msf_weight() == expected[-1]
        fed = now


@pytest.mark.parametrize("now", RATINGS)
def test_a_sketch_takes_the_ratings_out_of_order(client, shared_data, now):
    rows = np.loadtxt(shared_data / "soc-sign-bitcoinalpha.csv.gz", np.int64, delimiter=",")
    rows[:, 2] += 10  # no rating is below -10, and a shift leaves the forest as it is
    sketch = Sketch(bipartite=True, certificate=1, msf_epsilon=0.05)
    graph = client.create_graph("g", window=Window(max_age=MONTH, sketch=sketch))
    assert feed(graph, rows[rows[:, 3] <= now]) > 0
    check(graph, RATINGS[now])
    vertices, _, components, _, weight = RATINGS[now]
    assert graph.msf_weight() == weight + 10 * (vertices - components)
