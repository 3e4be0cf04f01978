import numpy as np
import pytest

from spanforest_server.engines.pram.kopelowitz.copies import CopyTrees
from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.records import NONE
from spanforest_server.engines.pram.primitives.space import Space


def loaded(leaves):
    """One tree of copies, of which every third is principal."""
    machine = Machine(Model.EREW)
    trees = CopyTrees(Space(machine, "trees"))
    trees.reserve(leaves)
    (root,) = trees.load(2 * np.arange(leaves), np.array([leaves]), np.array([0]))
    return machine, trees, root


def leaves_below(trees, node):
    """Checks the shape and the edge counters on the way."""
    if node == NONE:
        return []
    if node % 2 == 0:
        return [int(node)]
    leaves = []
    for child in trees.children(node):
        assert trees.height[child] == trees.height[node] - 1
        assert trees.child[trees.place[child]] == child
        leaves += leaves_below(trees, child)
    assert trees.edges[node] == sum(leaf % 6 == 0 for leaf in leaves)
    return leaves


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7, 28, 60])
def test_edits_match_those_of_a_list(size):
    rng, (machine, trees, root) = np.random.default_rng(size), loaded(size)
    expected = list(range(0, 2 * size, 2))
    with machine.run():
        root = machine.given(root)
        for _ in range(60):
            at = rng.integers(size) + 1
            head, tail = trees.split(machine.given(expected[at - 1]))
            assert leaves_below(trees, head) == expected[:at]
            assert leaves_below(trees, tail) == expected[at:]
            root, expected = trees.join(tail, head), expected[at:] + expected[:at]
            assert leaves_below(trees, root) == expected
            if size > 1:
                moved, at = expected.pop(rng.integers(size)), rng.integers(size - 1)
                assert leaves_below(trees, trees.remove(machine.given(moved))) == expected
                root = trees.insert_after(machine.given(expected[at]), machine.given(moved))
                expected.insert(at + 1, moved)
                assert leaves_below(trees, root) == expected


@pytest.mark.parametrize("size", [1, 2, 5, 64, 500])
def test_get_edge_gives_processor_k_the_kth_edge(size):
    machine, trees, root = loaded(size)
    found = machine.array("found", -(-size // 3))
    with machine.run():
        me, end = trees.get_edges(machine.given(root))
        found[me] = end
        assert trees.middle(machine.given(root)) == 6 * (me.size // 2)
    assert found.download().tolist() == list(range(len(found)))
