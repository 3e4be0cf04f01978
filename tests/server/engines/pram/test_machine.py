import operator

import numpy as np
import pytest

from spanforest_server.engines.pram.machine import (
    Machine,
    Model,
    Violation,
    bit_length,
    maximum,
    minimum,
    select,
)

EVERY_MODEL = pytest.mark.parametrize("model", Model)


def setup(model, seed=0):
    machine = Machine(model, seed)
    return machine, machine.array("cells", 16)


def allowed(program, model):
    machine, cells = setup(model)
    try:
        with machine.run():
            program(machine, cells)
    except Violation:
        return False
    return True


def fork(*branches):
    return lambda machine, cells: machine.fork([lambda b=b: b(cells) for b in branches])


def read(cells):
    return cells[3]


def write(cells):
    cells[3] = 1


@pytest.mark.parametrize(
    ("program", "legal"),
    [
        (lambda m, cells: cells[m.processors(4)], "++++"),
        (lambda m, cells: cells[m.processors(4) // 2], "-+++"),
        (lambda m, cells: cells.write(m.processors(4) // 2, 7), "--++"),
        (lambda m, cells: cells.write(3, m.processors(4)), "---+"),
        (lambda m, cells: cells.write(3, 1, where=m.processors(4) == 2), "++++"),
        (lambda m, cells: m.processors(4) + cells[0], "-+++"),
        (lambda m, cells: m.share(m.processors(4), cells[0]), "++++"),
        (lambda m, cells: cells[16], "----"),
        (lambda m, cells: cells[m.processors(2) - 1], "----"),
        (lambda m, cells: m.processors(4) + m.processors(4), "----"),
        (lambda m, cells: bool(m.processors(4)), "----"),
        (lambda m, cells: int(m.processors(1)), "----"),
        (lambda m, cells: cells.download(), "----"),
        (lambda m, cells: cells.upload([1]), "----"),
        (lambda m, cells: m.array("smuggled", 4, cells[0]), "----"),
        (fork(read, read), "-+++"),
        (fork(read, write), "----"),
        (fork(write, read), "----"),
        (fork(write, write), "----"),
        (fork(read, lambda cells: (read(cells), write(cells))), "----"),
        (fork(write, lambda cells: cells.write(4, 1)), "++++"),
        (lambda m, cells: (write(cells), fork(read)(m, cells), fork(write)(m, cells)), "++++"),
        (lambda m, cells: m.fork([lambda: write(cells), lambda: fork(read)(m, cells)]), "----"),
        (lambda m, cells: m.fork([lambda: fork(read)(m, cells), lambda: write(cells)]), "----"),
        (lambda m, cells: (me := m.processors(2), m.fork([lambda: me + 1])), "----"),
        (lambda m, c: (w := [], m.fork([lambda: w.append(c[0]), lambda: w[0] + 1])), "----"),
    ],
)
def test_each_model_allows_just_its_own_accesses(program, legal):
    assert "".join("+" if allowed(program, model) else "-" for model in Model) == legal


def test_a_violation_names_the_step_the_cell_and_the_processors():
    machine, cells = setup(Model.CREW)
    with machine.run(), machine.phase("scatter"):
        me = machine.processors(8)
        cells[me] = me
        with pytest.raises(Violation) as caught:
            cells[select(me % 3 == 1, 9, me)] = 0
    assert (
        str(caught.value) == "CREW, step 2, in phase 'scatter': processors 1, 4, 7 write cells[9]"
    )


def test_lanes_have_no_index_and_no_sum():
    machine, _ = setup(Model.CREW)
    with machine.run():
        me = machine.processors(4)
        for peek in (lambda: me[0], lambda: sum(me), lambda: len(me), lambda: me + 0.5):
            with pytest.raises(TypeError):
                peek()


def test_registers_and_steps_belong_to_a_run():
    machine, cells = setup(Model.CREW)
    with machine.run():
        kept = cells[0]
    with pytest.raises(Violation, match="outside"):
        cells[0]
    with machine.run(), pytest.raises(Violation, match="outlived"):
        cells[1] = kept


def test_the_seed_picks_the_winner_of_an_arbitrary_write():
    def winner(seed):
        machine, cells = setup(Model.ARBITRARY_CRCW, seed)
        with machine.run():
            me = machine.processors(8)
            cells.write(0, me, where=me > 3)
        return int(cells.download()[0])

    winners = [winner(seed) for seed in range(40)]
    assert set(winners) == {4, 5, 6, 7}
    assert winners == [winner(seed) for seed in range(40)]


@pytest.mark.parametrize(
    "name",
    [
        "add",
        "sub",
        "mul",
        "floordiv",
        "mod",
        "and_",
        "or_",
        "xor",
        "lshift",
        "rshift",
        "eq",
        "ne",
        "lt",
        "le",
        "gt",
        "ge",
    ],
)
def test_arithmetic_is_pythons(name):
    machine, cells = setup(Model.EREW)
    function, values = getattr(operator, name), np.arange(-8, 8)
    cells.upload(values)
    with machine.run():
        me = machine.processors(16)
        cells[me] = function(cells[me], 3) + function(-5, me + 1) + function(me, me % 4 + 1)
        assert int(function(machine.given(-7), 2)) == function(-7, 2)
    me = np.arange(16)
    expected = 0 + function(values, 3) + function(-5, me + 1) + function(me, me % 4 + 1)
    assert cells.download().tolist() == expected.tolist()


def test_the_other_operations():
    machine = Machine(Model.EREW)
    cells = machine.array("cells", 6, -1)
    with machine.run():
        me = machine.processors(6)
        clamped = minimum(maximum(me, 1), 4)
        cells.write(me, 100 * ~me + 10 * bit_length(me) + clamped, where=me != 3)
        cells.extend(7)
        cells[6] = cells.read(99, where=0, otherwise=5)
    assert cells.download().tolist() == [101, 11, 22, -1, 34, 34, 5]


def test_depth_work_and_processors_are_counted_by_phase():
    machine, cells = setup(Model.CREW)
    with machine.run() as cost:
        cells[0] = 1
        with machine.phase("wide"):
            me = machine.processors(8)
            cells[me] = cells.read(me, where=me < 2)
    assert (cost.depth, cost.work, cost.processors) == (3, 17, 8)
    assert {name: (part.depth, part.work) for name, part in cost.phases.items()} == {
        "": (1, 1),
        "wide": (2, 16),
    }


def test_branches_cost_their_greatest_depth_and_all_their_work():
    machine, cells = setup(Model.CREW)

    def branch(name, start, steps):
        with machine.phase(name):
            me = machine.processors(4)
            for _ in range(steps):
                cells[me + start] = 1

    with machine.run() as cost:
        machine.fork([lambda: branch("short", 0, 2), lambda: branch("long", 4, 5)])
    starting = cost.phases[""]
    assert (cost.depth - starting.depth, cost.work - starting.work, cost.processors) == (5, 28, 8)
    assert (cost.phases["short"].depth, cost.phases["short"].work) == (0, 8)


def test_register_operations_are_not_free():
    machine, _ = setup(Model.CREW)
    with machine.run() as cost:
        me = machine.processors(10)
        for _ in range(3200):
            me = me + 1
    assert (cost.depth, cost.work) == (100, 1000)


@EVERY_MODEL
def test_a_broadcast_takes_log_steps_only_where_reads_exclude(model):
    depths = []
    for count in (16, 256, 4096):
        machine = Machine(model)
        cells = machine.array("cells", count)
        with machine.run() as cost:
            me = machine.processors(count)
            cells[me] = machine.share(me, machine.given(42))
        assert set(cells.download().tolist()) == {42}
        depths.append(cost.depth)
    assert np.diff(depths).tolist() == ([8, 8] if model is Model.EREW else [0, 0])
