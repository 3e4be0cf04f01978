"""The id directory, and the compiled table under it, against a dict."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spanforest_server.engines.values import NO_VERTEX
from spanforest_server.graphs.ids.columns import Texts, concatenate
from spanforest_server.graphs.ids.directory import Directory

SPELLINGS = {
    "integer": lambda number: (number - 50) << 40,  # The low bits never differ.
    "text": lambda number: "\0" * (number % 5) + "é" * (number // 5 % 9) + str(number // 45 or ""),
}
for_each_id_type = pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)


def column(ids):
    return Texts.of(ids) if isinstance(ids[0], str) else np.array(ids, np.int64)


def listed(ids):
    return ids.strings(0, len(ids)) if isinstance(ids, Texts) else ids.tolist()


def add(directory, known, u, v, where):
    """Add rows to the directory, and return what `known` would become."""
    numbers = directory.add(column(u), column(v), where=np.array(where))
    fresh, known = iter(directory.fresh.tolist()), dict(known)
    for row, creates in enumerate(where):
        for ids, found in zip((u, v), numbers, strict=True):
            if creates and ids[row] not in known:
                known[ids[row]] = next(fresh)
            assert found[row] == known.get(ids[row], NO_VERTEX)
    assert next(fresh, None) is None
    return known


def check(directory, known, universe):
    (numbers,) = directory.numbers(column(universe))
    assert numbers.tolist() == [known.get(each, NO_VERTEX) for each in universe]
    assert listed(directory.ids_of(np.array(list(known.values()), np.int32))) == list(known)


@for_each_id_type
@pytest.mark.parametrize("size", [6, 60, 600])
def test_churn(spell, size):
    draw, universe = random.Random(size), [spell(number) for number in range(size)]
    directory, known, most = Directory(), {}, 0
    for _ in range(200):
        rows = draw.randint(1, size // 3)
        u, v = draw.choices(universe, k=rows), draw.choices(universe, k=rows)
        added = add(directory, known, u, v, [draw.random() < 0.7 for _ in u])
        most = max(most, len(added))
        assert max(added.values(), default=-1) < most, "a free number was not reused"
        if draw.random() < 0.3:
            directory.roll_back()
        else:
            directory.commit()
            known = added
        gone = draw.sample(list(known), draw.randint(0, len(known)) // 2)
        directory.leaving = np.array([known.pop(each) for each in gone], np.int32)
        directory.commit()
        check(directory, known, universe)


@for_each_id_type
def test_a_batch_that_makes_the_table_grow_several_times(spell):
    universe = [spell(number) for number in range(70_000)]
    directory = Directory()
    known = add(directory, {}, universe, universe[::-1], [True] * len(universe))
    directory.commit()
    check(directory, known, universe)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.text()), st.lists(st.text()))
def test_texts_keep_their_strings(first, second):
    joined = concatenate(Texts.of(first), Texts.of(second))
    assert listed(joined) == first + second
    assert joined.strings(len(first), len(joined)) == second
