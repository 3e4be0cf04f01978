import math
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spanforest_server.engines.native.kit.exact_sum import ExactSum
from spanforest_server.engines.native.kit.hashing import Hasher

finite = st.floats(allow_nan=False, allow_infinity=False)


def rounded(total):
    try:
        return float(total)
    except OverflowError:
        return math.inf if total > 0 else -math.inf


@settings(derandomize=True, database=None, max_examples=200)
@given(st.lists(finite), st.lists(finite))
def test_the_sum_is_exact_whatever_came_and_went(staying, passing):
    total = ExactSum()
    for value in [*passing, *staying, *(-value for value in passing)]:
        total.add(value)
    assert total.value() == rounded(sum(map(Fraction, staying)))


@pytest.mark.skipif(sys.hash_info.algorithm != "siphash13", reason="needs it as the oracle")
def test_the_hash_is_the_interpreters_siphash():
    messages = [bytes(range(200, 200 + length)) for length in range(1, 34)]
    script = f"print(*(hash(message) % 2**64 for message in {messages!r}))"
    unkeyed = {**os.environ, "PYTHONHASHSEED": "0"}
    expected = subprocess.check_output([sys.executable, "-c", script], env=unkeyed).split()
    hasher = Hasher((0, 0))
    padded = [np.frombuffer(b"xyz" + message, np.uint8) for message in messages]
    assert [hasher.of_bytes(data, 3, len(data)) for data in padded] == list(map(int, expected))
    words = np.frombuffer(messages[15], "<u8").tolist()
    assert hasher.of_word(words[0]) == int(expected[7])
    assert hasher.of_pair(*words) == int(expected[15])


def test_each_hasher_has_its_own_key():
    assert Hasher().of_word(1) != Hasher().of_word(1)


@pytest.mark.skipif(not os.environ.get("SPANFOREST_CHECKED"), reason="only for the checked build")
def test_the_checked_build_reports_a_bad_index(monkeypatch):
    reported = []
    monkeypatch.setattr(sys, "unraisablehook", reported.append)
    Hasher().of_bytes(np.zeros(4, np.uint8), 0, 5)
    assert [report.exc_type for report in reported] == [IndexError]
