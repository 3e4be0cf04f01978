"""Reports and scenarios as large as the graph, where an engine may rebuild rather than update.

The seeded histories seldom report such a write, so here every write is large and reported.
"""

import random
from functools import cache, partial

import pytest

from tests.server.engines.contract.driver import Row
from tests.server.engines.contract.engines import for_each_subject
from tests.server.engines.contract.history import DynamicHistory, WindowHistory
from tests.server.engines.contract.inquiry import Inquiry
from tests.server.engines.contract.shapes import SHAPES
from tests.server.engines.contract.values import TIES

VERTICES, ROWS = 120, 130


@cache
def large_history(kind, shape):
    rng = random.Random(shape)
    pairs, weight = SHAPES[shape](rng, VERTICES), partial(rng.choice, TIES)
    new_history = DynamicHistory if kind == "dynamic" else WindowHistory
    history = new_history(f"large {kind} {shape}", rng, range(VERTICES))
    history.reporting = True
    for step in range(6):
        rows = [(*history.either_way(*pair), weight()) for pair in rng.choices(pairs, k=ROWS)]
        if kind == "window":
            history.slide([(*row, step + rng.random()) for row in rows], step - rng.random())
        elif step % 3 == 2:
            history.remove(history.some(range(VERTICES), VERTICES // 2))
        else:
            history.apply([Row(*row, delete=rng.random() < 0.3) for row in rows])
        history.inquire([Inquiry.large_scenario, Inquiry.labels], weight)
    history.read(history.READS)
    return history


@for_each_subject()
def test_engine_matches_its_twin(subject):
    if not subject.budget.large:
        pytest.skip("large writes are beyond this engine's budget")
    for shape in list(SHAPES)[: subject.budget.large]:
        subject.replay(large_history(subject.kind, shape))
