import itertools

import numpy as np
import pytest

from spanforest_server.engines.pram.das_loui import edge_replacements, vertex_replacements
from spanforest_server.engines.pram.primitives.records import NONE
from tests.server.engines.pram.forests import PARENTS, kruskal, run_on_forest, shaped_graph


def without_each_edge(n, edges):
    forest = kruskal(n, edges)[0]
    replacement, cut_off = [NONE] * len(edges), [0] * len(edges)
    for edge in forest:
        after, components = kruskal(n, edges, without_edge=edge)
        if entering := set(after) - set(forest):
            (replacement[edge],) = entering
        else:
            cut_off[edge] = min(components.subset_size(end) for end in edges[edge][:2])
    return [replacement, cut_off]


def without_each_vertex(n, edges):
    forest, before = kruskal(n, edges)
    for vertex in range(n):
        after, components = kruskal(n, edges, without_vertex=vertex)
        rest = before.subset(vertex) - {vertex}
        sizes = [components.subset_size(x) for x in {components[x] for x in rest}]
        entering = [edge for edge in after if edge not in forest]
        yield len(sizes), len(rest) - max(sizes, default=0), entering


def by_fnrp(n, edges):
    (pieces, cut_off, counts, packed), _ = run_on_forest(vertex_replacements, n, edges)
    packed = iter(packed)
    entering = [list(itertools.islice(packed, count)) for count in counts]
    return list(zip(pieces, cut_off, entering, strict=True))


def check(n, edges):
    assert run_on_forest(edge_replacements, n, edges)[0] == without_each_edge(n, edges)
    assert by_fnrp(n, edges) == list(without_each_vertex(n, edges))


def ruler_fan(n):
    """A star whose leaves form a path, weighted so that each iteration only pairs supernodes."""
    spokes = [(0, leaf, 0) for leaf in range(1, n)]
    return spokes + [(leaf, leaf + 1, leaf & -leaf) for leaf in range(1, n - 1)]


@pytest.mark.parametrize("shape", PARENTS)
@pytest.mark.parametrize("n", [1, 2, 3, 7, 14, 40])
def test_against_deleting_and_recomputing(shape, n):
    for extra, kept in (0, 1), (n // 4, 1), (n // 3, 0.6), (n, 0), (2 * n, 1):
        check(n, shaped_graph(shape, n, extra, seed=n + extra, kept=kept))


@pytest.mark.parametrize(
    ("n", "edges"),
    [
        (0, []),
        (5, []),
        (2, [(1, 1, 0), (0, 0, 0)]),
        (2, [(0, 1, 3), (1, 0, 3), (0, 1, 3)]),
        (7, [(u, v, 1) for u, v in itertools.combinations(range(7), 2)]),
        (33, ruler_fan(33)),
    ],
    ids=["empty", "no edges", "self-loops", "parallel", "all tied", "many iterations"],
)
def test_special_graphs(n, edges):
    check(n, edges)


def test_the_example_of_section_3_2_6():
    pairs = ["df", "ac", "bh", "dg", "ab", "bc", "bd", "bf", "cg", "ch"]
    weights = [1, 2, 3, 4, 0, 0, 0, 0, 0, 0]
    edges = [(*map("abcdfgh".index, pair), w) for pair, w in zip(pairs, weights, strict=True)]
    e1, e2, e3, e4 = range(4)
    assert [row[2] for row in by_fnrp(7, edges)] == [[], [e1, e2, e4], [e3, e4], [], [], [], []]
    assert run_on_forest(edge_replacements, 7, edges)[0][0][4:] == [e2, e2, e1, e1, e4, e3]


@pytest.mark.parametrize("hub", range(5))
def test_the_counterexamples_of_section_3_2_1(hub):
    a, b, c, d = (v for v in range(5) if v != hub)
    star = [(hub, leaf, 0) for leaf in (a, b, c, d)]
    # No forest edge is replaced by the third edge, yet the hub needs it.
    assert by_fnrp(5, [(a, b, 1), (c, d, 2), (b, c, 3), *star])[hub] == (1, 0, [0, 1, 2])
    # The first edge replaces a forest edge of the hub, but fails with the hub.
    assert by_fnrp(5, [(hub, a, 1), (a, b, 2), *star])[hub] == (3, 2, [1])


def second_difference(depths):
    """For sizes in geometric progression: near 0 under log n, and positive under log² n."""
    return np.diff(depths, 2)[0] / np.diff(depths)[0]


@pytest.mark.parametrize(("shape", "density"), [("path", 1), ("bushy", 1), ("deep", 1.5)])
def test_ferp_takes_logarithmic_depth_and_linear_processors(shape, density):
    depths = []
    for n in 16, 64, 256:
        edges = shaped_graph(shape, n, int(n**density), seed=n)
        cost = run_on_forest(edge_replacements, n, edges)[1]
        assert cost.processors <= 5 * len(edges)
        depths.append(cost.depth)
    assert abs(second_difference(depths)) < 0.15


def test_fnrp_takes_squared_logarithmic_depth_at_worst():
    logs = np.array([4, 7, 10])
    costs = [run_on_forest(vertex_replacements, 2**k, ruler_fan(2**k))[1] for k in logs.tolist()]
    depths = [cost.depth for cost in costs]
    assert second_difference(depths) > 0.2
    assert (np.diff(depths / logs**2) < 0).all()
    assert costs[-1].processors <= 5 * 2**10
