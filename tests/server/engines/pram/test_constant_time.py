import numpy as np
import pytest

from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.constant_time import (
    constant_time_minimum,
    pick,
    root_above,
    rounds_for,
)
from spanforest_server.engines.pram.primitives.records import INFINITY, NONE


def run(routine, *columns, epsilon=0.5, model=Model.COMMON_CRCW, seed=0):
    machine = Machine(model, seed)
    arrays = [machine.array("input", len(column)) for column in columns]
    for array, column in zip(arrays, columns, strict=True):
        array.upload(column)
    with machine.run() as cost:
        me = machine.processors(len(columns[0]))
        return int(routine(machine, me, *(array[me] for array in arrays), epsilon)), cost


@pytest.mark.parametrize("epsilon", [2, 1, 0.5, 0.3, 0.1])
def test_the_minimum_at_every_small_size(epsilon):
    rng = np.random.default_rng(0)
    for size in range(70):
        values = rng.integers(-size, size + 1, size).tolist()
        least, _ = run(constant_time_minimum, values, epsilon=epsilon)
        assert least == min(values, default=INFINITY)


@pytest.mark.parametrize("epsilon", [0.5, 0.25])
def test_lemma_2_1(epsilon):
    costs = {p: run(constant_time_minimum, range(p), epsilon=epsilon)[1] for p in (16, 256, 4096)}
    assert len({cost.depth for cost in costs.values()}) == 1
    assert all(cost.work <= 12 * p ** (1 + epsilon) for p, cost in costs.items())


def test_the_common_model_picks_the_least_and_the_arbitrary_model_any():
    values, where = [3, 9, 5, 7], [0, 1, 1, 1]
    assert run(pick, values, where)[0] == 5
    picked = {run(pick, values, where, model=Model.ARBITRARY_CRCW, seed=s)[0] for s in range(30)}
    assert picked == {5, 7, 9}
    for model in Model.COMMON_CRCW, Model.ARBITRARY_CRCW:
        assert run(pick, values, [0] * 4, model=model)[0] == NONE


def test_roots_are_exact():
    for degree in range(1, 6):
        for number in range(2, 1100):
            root = root_above(number, degree)
            assert (root - 1) ** degree < number <= root**degree


@pytest.mark.parametrize("epsilon", [0, -1, float("nan")])
def test_epsilon_is_positive(epsilon):
    with pytest.raises(ValueError, match="epsilon"):
        rounds_for(epsilon)
