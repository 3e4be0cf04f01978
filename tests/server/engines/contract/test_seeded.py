"""Every engine answers as its twin does, through seeded histories of each shape and scale."""

import pytest

from tests.server.engines.contract.engines import for_each_subject
from tests.server.engines.contract.seeded import SCALES, seeded_history
from tests.server.engines.contract.shapes import SHAPES


@for_each_subject()
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("scale", SCALES)
def test_engine_matches_its_twin(subject, shape, scale):
    seeds = getattr(subject.budget, scale)
    if not seeds:
        pytest.skip(f"{scale} histories are beyond this engine's budget")
    for seed in range(seeds):
        subject.replay(seeded_history(subject.kind, shape, scale, seed))
