import random

import numpy as np
import pytest

from spanforest_server.engines.pram.engine.exact_sums import ExactSums
from spanforest_server.engines.pram.inputs import encode_weights
from spanforest_server.engines.pram.machine import Machine, Model
from tests.server.engines.contract.snapshot import exact_sum
from tests.server.engines.contract.values import WEIGHTS
from tests.server.engines.pram.running import run_on_lanes


@pytest.mark.parametrize("draw", WEIGHTS)
def test_sums_are_rounded_once_whether_added_or_gathered(draw):
    rng, machine = random.Random(0), Machine(Model.CREW)
    terms = np.array([[draw(rng) for _ in range(5)] for _ in range(40)])
    added, gathered = ExactSums(machine, "added", 40), ExactSums(machine, "gathered", 40)

    def program(machine, me, term):
        for column in range(5):
            added.add(me // 5, term, me % 5 == column)
        gathered.gather(me, me // 5, term)
        return ()

    run_on_lanes(program, encode_weights(terms.ravel()), machine=machine)
    expected = [exact_sum(row) for row in terms.tolist()]
    assert added.rounded().tolist() == gathered.rounded().tolist() == expected
