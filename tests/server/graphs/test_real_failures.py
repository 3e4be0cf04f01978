"""Bridges and articulation points of public graph files. The expected answers are NetworkX's."""

import networkx as nx
import numpy as np
import pytest

from spanforest._readers import ColumnChoice, Repeats, merge_repeats, read_edges


@pytest.mark.parametrize(
    ("name", "repeats", "bridges"),
    [
        ("tinyEWG.txt", Repeats.MIN, 0),
        ("rome99.gr", Repeats.MIN, 664),
        ("rome99.gr", Repeats.KEEP, 0),
        ("asoiaf-all-edges.csv", Repeats.MIN, 204),
        ("CollegeMsg.txt", Repeats.MIN, 398),
        ("soc-sign-bitcoinalpha.csv.gz", Repeats.MIN, 1394),
    ],
)
def test_what_a_failure_would_split(client, shared_data, name, repeats, bridges):
    weight = {"CollegeMsg.txt": "none", "soc-sign-bitcoinalpha.csv.gz": "3"}.get(name)
    table = merge_repeats(read_edges(shared_data / name, ColumnChoice(weight=weight)), repeats)
    graph = client.create_graph("g")
    graph.insert_many(table.u, table.v, table.weight, key=np.arange(len(table)))
    assert len(graph.bridges()) == graph.edge_replacements().bridge.sum() == bridges
    expected = nx.articulation_points(nx.Graph(np.c_[table.u, table.v].tolist()))
    assert set(graph.vertex_replacements().articulation_points.tolist()) == set(expected)
