import numpy as np
import pytest

from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.groups import Groups
from spanforest_server.engines.pram.primitives.merge_sort import merge_sort
from spanforest_server.engines.pram.primitives.records import INFINITY, NONE, Table, added
from tests.server.engines.pram.running import run_on_lanes


def run_on_crew(program, *columns):
    return run_on_lanes(program, *columns, machine=Machine(Model.CREW))


def sort(*keys):
    (*_, order), cost = run_on_crew(lambda m, me, *key: merge_sort(m, me, key, (me,)), *keys)
    return order, cost


@pytest.mark.parametrize("size", [*range(19), 100, 257])
def test_sorting_is_stable(size):
    first, second = np.random.default_rng(size).choice([-3, 0, 1, INFINITY], (2, size))
    assert sort(first, second)[0] == np.lexsort((second, first)).tolist()


@pytest.mark.parametrize("seed", range(20))
def test_samples_guide_the_merge_of_lists_that_interleave_unevenly(seed):
    rng, place = np.random.default_rng(seed), np.arange(1024)
    scales = rng.integers(-99, 99, 10) * rng.integers(2, size=10)
    keys = sum(scale * (place >> bit & 1) for bit, scale in enumerate(scales))
    keys += rng.integers(1 << seed // 2, size=1024)
    assert sort(keys)[0] == np.argsort(keys, kind="stable").tolist()


def test_sorting_takes_logarithmic_depth_and_linear_processors():
    costs = [sort(np.arange(2**k)[::-1])[1] for k in (4, 8, 12)]
    assert costs[2].depth - costs[1].depth <= 1.05 * (costs[1].depth - costs[0].depth)
    assert costs[2].processors <= 8 / 7 * 2**12


@pytest.mark.parametrize("size", [1, 2, 7, 100])
def test_groups_combine_into_their_cells(size):
    rng = np.random.default_rng(size)
    cells, values = rng.integers(NONE, size // 3 + 1, size), rng.integers(99, size=size)

    def program(machine, me, cells, values):
        groups, sums = Groups(machine, me, cells), Table(machine, "sums", size, 1)
        minima = machine.array("minima", size, INFINITY)
        groups.write(sums, (values,), added)
        groups.write_least(minima, values)
        return *sums.read(me), minima[me]

    (sums, minima), _ = run_on_crew(program, cells, values)
    assert sums == [values[cells == cell].sum() for cell in range(size)]
    assert minima == [values[cells == cell].min(initial=INFINITY) for cell in range(size)]
