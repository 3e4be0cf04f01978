"""Every engine answers as its twin does, through histories that Hypothesis picks and shrinks."""

import math
import random
from functools import partial

from hypothesis import HealthCheck, given, note, settings
from hypothesis import strategies as st

from tests.server.engines.contract.driver import Row
from tests.server.engines.contract.engines import for_each_subject
from tests.server.engines.contract.history import DynamicHistory, WindowHistory
from tests.server.engines.contract.inquiry import QUESTIONS
from tests.server.engines.contract.values import AWKWARD, EXTREME_KEYS, TIES

NUMBERS = range(6)

vertices = st.sampled_from(NUMBERS)
floats = st.floats(allow_nan=False, allow_infinity=False)
weights = st.sampled_from(TIES) | st.sampled_from(AWKWARD) | floats
keys = st.just(0) | st.sampled_from(EXTREME_KEYS)
stamps = st.integers(-2, 8).map(float) | floats

dynamic_rows = st.builds(Row, vertices, vertices, weights, keys, st.booleans())
dynamic_writes = st.one_of(
    st.tuples(st.just("apply"), st.lists(dynamic_rows, max_size=1), st.lists(vertices, max_size=1)),
    st.tuples(st.just("apply"), st.lists(dynamic_rows, min_size=2, max_size=10)),
    st.tuples(st.just("remove"), st.lists(vertices, max_size=2, unique=True)),
)
window_writes = st.tuples(
    st.just("slide"),
    st.lists(st.tuples(vertices, vertices, weights, stamps), max_size=6),
    st.just(-math.inf) | st.integers(-2, 8).map(float),
)
questions = st.lists(st.sampled_from(QUESTIONS), max_size=2)
KINDS = {"dynamic": (DynamicHistory, dynamic_writes), "window": (WindowHistory, window_writes)}


@for_each_subject()
def test_engine_matches_its_twin(subject):
    new_history, writes = KINDS[subject.kind]

    @settings(
        max_examples=subject.budget.examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(st.lists(st.tuples(writes, st.booleans(), questions, st.booleans()), max_size=15))
    def check(script):
        history = new_history(f"{subject.kind} script", random.Random(0), NUMBERS)
        draw_weight = partial(history.rng.choice, TIES)
        for (write, *args), reporting, then_ask, then_read in script:
            history.reporting = reporting
            getattr(history, write)(*args)
            note(str(history.calls[-2 if reporting else -1]))
            history.inquire(then_ask, draw_weight)
            if then_read:
                history.read(history.READS)
        history.inquire(QUESTIONS, draw_weight)
        history.read(history.READS)
        subject.replay(history)

    check()
