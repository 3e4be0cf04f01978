"""What a window's writes and reads mean, in examples that owe nothing to a twin.

Rows are `(u, v, weight, stamp)`, and exported edges `(u, v, weight, key, stamp)`.
"""

import math

import pytest

from spanforest_server.engines.values import Edge, Slid
from tests.server.engines.contract.driver import Driver
from tests.server.engines.contract.engines import for_each_subject

pytestmark = for_each_subject("window")


@pytest.fixture
def window(subject):
    return Driver(subject.engine(capacity=16))


def test_each_insert_is_a_new_edge(window):
    window.slide([(0, 1, 2.0, 0.0), (0, 1, 2.0, 0.0)], -math.inf)
    assert (window.edge_count(), window.has_cycle(), window.is_bipartite()) == (2, True, True)
    assert window.replacement(1, 0) == ("replaced", Edge(0, 1, 2.0, 0))


def test_an_edge_on_the_floor_stays(window):
    assert window.slide([(0, 1, 1.0, 5.0)], 5.0) == Slid(expired=0, departed=[])
    assert window.slide([], math.nextafter(5.0, math.inf)) == Slid(expired=1, departed=[0, 1])
    assert (window.vertex_count(), window.component_count(), window.edges()) == (0, 0, [])


def test_a_late_edge_is_the_newest_but_expires_first(window):
    window.slide([(0, 1, 1.0, 9.0), (1, 2, 1.0, 8.0)], 0.0)
    window.slide([(2, 0, 1.0, 1.0)], 0.0)
    assert window.forest() == [(0, 1, 1.0, 0, 9.0), (1, 2, 1.0, 0, 8.0)]
    assert not window.is_bipartite()
    assert window.slide([], 2.0) == Slid(expired=1, departed=[])
    assert window.is_bipartite()


def test_an_expired_forest_edge_is_replaced(window):
    window.slide([(0, 1, 1.0, 0.0), (1, 2, 2.0, 1.0), (0, 2, 5.0, 2.0)], 0.0)
    assert window.msf_weight() == 3.0
    window.slide([], 1.0)
    assert window.msf_weight() == 7.0


def test_rows_arrive_before_edges_expire(window):
    window.slide([(0, 1, 1.0, 0.0)], 0.0)
    assert window.slide([(1, 1, 1.0, 1.0)], 1.0) == Slid(expired=1, departed=[0])


def test_a_departed_number_starts_afresh(window):
    window.slide([(0, 1, 1.0, 0.0), (1, 2, 1.0, 5.0)], 0.0)
    window.slide([], 1.0)
    window.slide([(0, 3, 1.0, 1.0)], 1.0)
    assert window.connected([(0, 1), (0, 3)]) == [False, True]


def test_memory_follows_the_window_and_not_the_history(subject, window):
    """A tick replaces all eight edges. Every read is made, so all that is lazy gets built."""

    def memory_over(ticks):
        for tick in ticks:
            window.slide([(v, (v + 1) % 8, 1.0, tick) for v in range(8)], float(tick))
            assert (window.msf_weight(), window.is_bipartite()) == (7.0, True)
            yield window.memory_bytes()

    settling = subject.budget.tiny * 3
    settled = max(memory_over(range(settling)))
    assert 0 < max(memory_over(range(settling, 20 * settling))) <= 2 * settled
