import numpy as np
import pytest

from spanforest_server.engines.pram.machine import Machine, Model, select
from spanforest_server.engines.pram.primitives.pipeline import pipelined
from spanforest_server.engines.pram.primitives.records import NONE


@pytest.mark.parametrize("size", [1, 2, 3, 4, 7, 8, 1000])
def test_every_processor_gets_every_record_in_order(size):
    machine, digits = Machine(Model.EREW), [3, 1, 4, 1, 5, 9, 2, 6]
    heard = machine.array("heard", size)
    with machine.run() as cost:
        me = machine.processors(size)
        for (digit,) in pipelined(machine, me, ([machine.given(d)] for d in digits), fields=1):
            heard[me] = select(digit == NONE, heard[me], 10 * heard[me] + digit)
    assert set(heard.download()) == {31415926}
    assert cost.depth <= 8 * (len(digits) + np.log2(size))
