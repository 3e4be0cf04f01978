import numpy as np
import pytest

from spanforest_server.engines.pram.primitives.multiway import Blocks, multiway_sort, sort_blocks
from spanforest_server.engines.pram.primitives.records import stored
from spanforest_server.engines.pram.primitives.ticks import finish
from tests.server.engines.pram.running import run_on_lanes


def sort_all(machine, me, *record):
    return multiway_sort(machine, me, record)


@pytest.mark.parametrize("size", [*range(1, 19), 100, 257, 2100])
def test_the_sort_is_stable(size):
    first, second = np.random.default_rng(size).integers(-5, 5, (2, size))
    found, _ = run_on_lanes(sort_all, first, second)
    assert list(zip(*found, strict=True)) == sorted(zip(first, second, range(size), strict=True))


def test_depth_is_logarithmic():
    small, middle, large = (run_on_lanes(sort_all, np.arange(2**b))[1] for b in (5, 10, 15))
    assert large.depth - middle.depth <= 1.1 * (middle.depth - small.depth)
    assert large.processors <= 2**15 * 2**3


def test_blocks_are_sorted_apart_in_a_depth_that_ignores_their_number():
    def sort(machine, me, base, position, length, key):
        blocks = Blocks(
            me.size, stored(machine, "seats", me, (base, position, length)), me.size, 70
        )
        return finish(sort_blocks(machine, blocks, stored(machine, "keys", me, (key,)))).read(me)

    depths, rng = set(), np.random.default_rng(0)
    for count in (2, 60):
        lengths = rng.integers(1, 71, count)
        base, length = (lengths.cumsum() - lengths).repeat(lengths), lengths.repeat(lengths)
        cell, key = rng.permutation(len(base)), rng.integers(99, size=len(base))
        (_, slots), cost = run_on_lanes(sort, base[cell], cell - base[cell], length[cell], key)
        assert slots == np.lexsort((key, base[cell])).tolist()
        depths.add(cost.depth)
    assert len(depths) == 1
