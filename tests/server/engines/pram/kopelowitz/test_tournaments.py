import numpy as np
import pytest

from spanforest_server.engines.pram.kopelowitz.tournaments import Tournaments
from spanforest_server.engines.pram.machine import Machine, Model
from spanforest_server.engines.pram.primitives.space import Space
from tests.server.engines.pram.running import run_on_lanes


@pytest.mark.parametrize("size", [1, 2, 3, 8, 33])
def test_the_least_of_each_group_wins(size):
    rng, machine = np.random.default_rng(size), Machine(Model.EREW)
    tournaments = Tournaments(Space(machine, "test"), groups=4, entrants=size)

    def program(machine, me, group, key, playing):
        return (tournaments.winners(me, group, (key,), playing),)

    for _ in range(5):
        group, key, playing = (
            rng.integers(4, size=size),
            rng.permutation(size),
            rng.random(size) < 0.8,
        )
        (won,), _ = run_on_lanes(program, group, key, playing, machine=machine)
        assert won == [
            key[i] == min(key[playing & (group == group[i])], default=-1) for i in range(size)
        ]
