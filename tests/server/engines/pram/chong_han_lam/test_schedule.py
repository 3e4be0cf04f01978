from itertools import pairwise

import pytest

from spanforest_server.engines.pram.chong_han_lam.schedule import copies_read, phases


def test_the_example_of_section_3():
    plan = [(phase.known, phase.supersteps) for phase in phases(16, 0)]
    assert plan == [(8, 4), (12, 2), (14, 1), (15, 1)]


@pytest.mark.parametrize("process", [*range(2, 20), 63, 64, 1000])
def test_phases_follow_on_read_every_b_and_end_on_time(process):
    plan = phases(process, 0)
    assert len(plan) == process.bit_length() - 1
    assert all(a.known + a.supersteps == b.known for a, b in pairwise(plan))
    assert plan[-1].known + plan[-1].supersteps == process
    assert [k for phase in plan for beat in phase.readings() for k in beat] == [*range(1, process)]
    assert all(process - phase.before <= 5 * phase.supersteps for phase in plan)


@pytest.mark.parametrize("processes", [12, 64, 400])
def test_a_constant_number_of_processes_read_one_b_at_once(processes):
    assert max(copies_read(0, processes).values()) < 6
