import random

import numpy as np
import pytest

from spanforest_server.engines.pram.engine import run_static
from spanforest_server.engines.values import Edge
from tests.server.engines.contract import oracle
from tests.server.engines.contract.forms import edge_columns, plain
from tests.server.engines.contract.snapshot import Snapshot
from tests.server.engines.contract.values import AWKWARD

ANSWERS = {
    "chong-han-lam": ("forest", oracle.forest),
    "boruvka": ("forest", oracle.forest),
    "ferp": ("edge_replacements", lambda g: oracle.edge_replacements(g, oracle.forest(g))),
    "fnrp": ("vertex_replacements", lambda g: oracle.vertex_replacements(g, g.vertices)),
}


@pytest.mark.parametrize("name", ANSWERS)
@pytest.mark.parametrize(("n", "m"), [(0, 0), (1, 0), (1, 2), (5, 0), (9, 7), (20, 50)])
def test_a_static_algorithm_answers_in_the_callers_names(name, n, m):
    rng = random.Random(n)
    vertices = rng.sample(range(2**28), n)
    edges = [Edge(*rng.choices(vertices, k=2), rng.choice(AWKWARD), key) for key in range(m)]
    graph = Snapshot(vertices, edges)
    forest_rows = np.array(sorted(graph.forest), np.int64)
    result = run_static(name, edge_columns(edges), np.array(vertices, np.int32), forest_rows)

    field, answer = ANSWERS[name]
    expected = dict.fromkeys(each for each, _ in ANSWERS.values()) | {field: answer(graph)}
    assert {each: plain(getattr(result, each)) for each in expected} == expected
    assert result.cost.depth > 0 or not m


@pytest.mark.parametrize(("name", "problem"), [("prim", "boruvka"), ("ferp", "given the forest")])
def test_a_call_that_cannot_run_is_refused(name, problem):
    with pytest.raises(ValueError, match=problem):
        run_static(name, edge_columns([]), np.empty(0, np.int32))
