import networkx as nx
import pytest

from spanforest_server.engines.pram.machine import select
from spanforest_server.engines.pram.primitives.ancestors import Ancestors
from spanforest_server.engines.pram.primitives.euler_tours import root_forest
from spanforest_server.engines.pram.primitives.records import NONE, stored
from spanforest_server.engines.pram.primitives.tree_contraction import Contraction
from tests.server.engines.pram.forests import PARENTS, kruskal, run_on_forest, shaped_graph

pytestmark = pytest.mark.parametrize("shape", PARENTS)


def forests(shape):
    """Each is (n, edges, the path from its root to each vertex)."""
    for n in (*range(10), 15, 16, 33):
        for kept in (1.0, 0.7):
            edges = shaped_graph(shape, n, n // 4, seed=n, kept=kept)
            forest = nx.empty_graph(n)
            forest.add_edges_from(edges[i][:2] for i in kruskal(n, edges)[0])
            paths = {}
            for tree in nx.connected_components(forest):
                paths |= nx.shortest_path(forest, min(tree))
            yield n, edges, [paths[v] for v in range(n)]


def test_each_tree_is_rooted_at_its_lowest_vertex(shape):
    for n, edges, paths in forests(shape):
        (root, parent, edge, level, preorder, size), _ = run_on_forest(root_forest, n, edges)
        assert root == [path[0] for path in paths]
        assert parent == [[NONE, *path][-2] for path in paths]
        assert level == [len(path) - 1 for path in paths]
        assert sorted(edge) == [NONE] * len(set(root)) + sorted(kruskal(n, edges)[0])
        assert sorted(preorder) == list(range(n))
        assert sorted(root) == [root[preorder.index(place)] for place in range(n)]
        for v in range(n):
            assert edge[v] == NONE or {*edges[edge[v]][:2]} == {v, parent[v]}
            subtree = sorted(preorder[x] for x in range(n) if v in paths[x])
            assert subtree == list(range(preorder[v], preorder[v] + size[v]))


def test_ancestors_of_every_pair(shape):
    def program(machine, graph, in_forest):
        forest, n = root_forest(machine, graph, in_forest), graph.vertices
        ancestors, pair = Ancestors(machine, forest), machine.processors(n * n)
        u, v = pair // n, pair % n
        v = select(forest.root[u] == forest.root[v], v, u)
        common = ancestors.lowest_common(u, v)
        return stored(
            machine, "found", pair, (v, common, ancestors.child_toward(common, v))
        ).columns

    for n, edges, paths in forests(shape):
        for pair, (v, common, child) in enumerate(
            zip(*run_on_forest(program, n, edges)[0], strict=True)
        ):
            shared = [x for x in paths[pair // n] if x in paths[v]]
            assert (common, child) == (shared[-1], [*paths[v], v][len(shared)])


def test_contraction_counts_descendants(shape):
    def program(machine, graph, in_forest):
        tree = Contraction(machine, root_forest(machine, graph, in_forest))
        # `hidden` counts the vertices that have gone into the edge above a node.
        hidden, under = (machine.array(name, tree.nodes) for name in ("hidden", "under"))
        rounds = [
            tree.shunts(now, machine.processors(tree.width(now))) for now in range(tree.rounds)
        ]
        for active, leaf, node, below in rounds:
            count = hidden[leaf] + hidden[below] + 1
            under.write(node, count, active)
            hidden.write(below, count + hidden[node], active)
        for active, _, node, below in reversed(rounds):
            under.write(node, under[node] + under[below], active)
        vertex = machine.processors(graph.vertices)
        return stored(machine, "descendants", vertex, (under[tree.left[vertex]],)).columns

    for n, edges, paths in forests(shape):
        (descendants,), _ = run_on_forest(program, n, edges)
        assert descendants == [sum(v in path[:-1] for path in paths) for v in range(n)]
