"""The example and the counterexamples of Das and Loui's paper on replacement edges."""

import pytest


@pytest.fixture
def build(either):
    def build(forest, spares):
        """Pairs of letters. Forest edges weigh 0, and the others 1, 2, 3 and so on."""
        graph, forest, spares = either.create_graph("g"), forest.split(), spares.split()
        u, v = map(list, zip(*forest, *spares, strict=True))
        graph.insert_many(u, v, [0] * len(forest) + list(range(1, len(spares) + 1)))
        return graph

    return build


def replacement_weights(graph):
    """For each vertex that needs any, the weights of the edges that would replace it."""
    found = {row.vertex: row.edges.weight.tolist() for row in graph.vertex_replacements()}
    assert found == {v: graph.vertex_replacement(v).edges.weight.tolist() for v in found}
    return {vertex: weights for vertex, weights in found.items() if weights}


def test_the_example_of_section_3_2_6(build):
    graph = build("ab bc bd bf cg ch", "df ac bh dg")
    assert replacement_weights(graph) == {"b": [1, 2, 4], "c": [3, 4]}
    assert graph.vertex_replacements().articulation_points.tolist() == []
    assert graph.most_vital_vertices(2).vertices.tolist() == ["b", "c"]
    assert graph.edge_replacements().replacements.weight.tolist() == [2, 2, 1, 1, 4, 3]


def test_an_edges_replacement_may_fail_with_the_vertex(build):
    """Section 3.2.1: so the replacements of a vertex's edges are not those of the vertex."""
    graph = build("va vb bc", "vc ab ac")
    assert graph.replacement("v", "b").edge[:2] == ("v", "c")
    assert replacement_weights(graph)["v"] == [2]


def test_the_lightest_edges_out_of_each_piece_may_not_join_them_all(build):
    """Section 3.2.1 again: edges 1 and 2 pair up the four pieces, and only 3 joins the pairs."""
    graph = build("va vb vc vd", "ab cd bc")
    assert graph.edge_replacements().replacements.weight.tolist() == [1, 1, 2, 2]
    assert replacement_weights(graph) == {"v": [1, 2, 3]}


def test_a_graph_that_is_not_biconnected(build):
    graph = build("va vb vc cd xy", "ab")
    hub = graph.vertex_replacement("v")
    assert (hub.pieces, hub.cut_off, hub.weight_change) == (2, 2, 1)
    assert graph.vertex_replacements().articulation_points.tolist() == ["v", "c"]
    assert graph.edge_replacements().cut_off.tolist() == [0, 0, 2, 1, 1]
    assert graph.what_if(remove_vertices=["v"]).cut_off.members.tolist() == ["c", "d"]
