import numpy as np
import pytest

from spanforest_server.engines.pram.inputs import decode_weights, encode_weights
from spanforest_server.engines.pram.machine import Machine, Model, Violation
from spanforest_server.engines.pram.primitives import pointers, sums
from spanforest_server.engines.pram.primitives.multiway import multiway_sort
from spanforest_server.engines.pram.primitives.records import INFINITY, added
from tests.server.engines.pram.running import run_on_lanes

SIZES = pytest.mark.parametrize("size", [*range(1, 19), 100, 257])


@SIZES
def test_sums(size):
    rng = np.random.default_rng(size)
    values, flags = rng.integers(-9, 9, size), rng.integers(2, size=size)

    def program(machine, me, values, flags):
        words = sums.total(machine, me, values), *sums.least(machine, me, (values, me), flags)
        return (
            sums.sums_before(machine, me, values),
            *sums.segmented_scan(machine, me, flags, (values,), added),
            *(machine.share(me, word) for word in words),
        )

    (before, segmented, total, least, place), _ = run_on_lanes(program, values, flags)
    assert before == (values.cumsum() - values).tolist()
    segments = np.split(values, np.flatnonzero(flags))
    assert segmented == np.concatenate([segment.cumsum() for segment in segments]).tolist()
    assert total[0] == values.sum()
    entrants = [(values[i], i) for i in np.flatnonzero(flags)]
    assert (least[0], place[0]) == min(entrants, default=(INFINITY, INFINITY))


@SIZES
def test_sorting(size):
    first, second = np.random.default_rng(size).integers(-3, 3, (2, size))
    found, _ = run_on_lanes(lambda m, me, *record: multiway_sort(m, me, record)[:-1], first, second)
    assert list(zip(*found, strict=True)) == sorted(zip(first, second, strict=True))


@SIZES
def test_list_ranking(size):
    order = np.random.default_rng(size).permutation(size)
    successor = np.full(size, -1)
    successor[order[:-1]] = order[1:]

    def program(machine, me, successor):
        return pointers.list_ranks(machine, me, successor), pointers.ends(machine, me, successor)

    (ranks, ends), _ = run_on_lanes(program, successor)
    assert [ranks[node] for node in order] == list(range(size))[::-1]
    assert set(ends) == {order[-1]}


def test_jumping_on_a_tree_needs_concurrent_reads():
    def program(machine, me, parent):
        return (pointers.ends(machine, me, parent),)

    parent = [-1, 0, 0, 1, -1, 4]
    assert run_on_lanes(program, parent, machine=Machine(Model.CREW))[0] == [[0, 0, 0, 0, 4, 4]]
    with pytest.raises(Violation):
        run_on_lanes(program, parent)


def test_a_scan_takes_logarithmic_depth_and_linear_work():
    def program(machine, me, values):
        return (sums.sums_before(machine, me, values),)

    small, large = (run_on_lanes(program, np.ones(size, int))[1] for size in (2**6, 2**12))
    assert large.depth <= 2.1 * small.depth
    assert large.work <= 1.1 * 2**6 * small.work


def test_encoded_weights_keep_their_order():
    weights = np.array([-1.7e308, -1, -5e-324, 0, 5e-324, 1, 1.5, 1.7e308])
    words = encode_weights(weights)
    assert (words[1:] > words[:-1]).all()
    assert words[-1] < INFINITY
    assert encode_weights(np.array([-0.0])) == 0
    assert decode_weights(words).tolist() == weights.tolist()
