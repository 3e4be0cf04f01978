"""Tables read as rows, and merges and splits derived from a report's columns."""

import pickle
from collections import defaultdict

import numpy as np
import pytest

from spanforest import Components, Edge, EdgeReplacements, Edges, Regrouping, Report


def chain(ids):
    ids = np.asarray(ids)
    return Edges(ids, ids + 1, np.ones(len(ids)), np.zeros(len(ids), np.int64), None, 1)


def report_of(old, old_sizes, new, new_sizes):
    regrouping = Regrouping(old, old_sizes, new, new_sizes, 1)
    return Report(1, chain([]), chain([]), regrouping, old[:0], old[:0])


def test_rows_by_index_slice_and_iteration_agree():
    ids = np.arange(10_000)
    cut_off = ids % 3
    table = EdgeReplacements(chain(ids), cut_off, ids * 0.5, chain(-ids[cut_off == 0]), 1)
    expected = [
        (Edge(i, i + 1, 1.0), None if i % 3 else Edge(-i, 1 - i, 1.0), i / 2, i % 3)
        for i in range(10_000)
    ]
    assert list(table) == expected
    assert (table[-1], table[np.int64(6)]) == (expected[-1], expected[6])
    assert table[9_990::4] == expected[9_990::4]
    assert pickle.loads(pickle.dumps(table))[3] == expected[3]
    with pytest.raises(IndexError, match="no row 10000 among 10,000"):
        table[10_000]


def test_a_repr_is_brief():
    assert repr(Components(np.array([0, 8]), np.array([8, 1]), np.arange(9), 3)).splitlines() == [
        "<Components: 2 at revision 3",
        "  Component(label=0, size=8, members=[0, 1, 2, 3, 4, ...])",
        "  Component(label=8, size=1, members=[8])>",
    ]


@pytest.mark.parametrize("text", [False, True])
@pytest.mark.parametrize("length", [0, 1, 5, 60])
def test_merges_and_splits_match_a_plain_grouping(text, length):
    numbers = np.random.default_rng(length).integers(length // 2 + 1, size=(2, length))
    old, new = numbers.astype(str).astype(object) if text else numbers
    report = report_of(old, numbers[0] + 100, new, numbers[1] + 200)

    merged, split = defaultdict(list), defaultdict(list)
    for row in report.regrouping:
        merged[row[2:]].append(row[:2])
        split[row[:2]].append(row[2:])
    for groups, expected in ((report.merges, merged), (report.splits, split)):
        assert [
            ((group.label, group.size), [(part.label, part.size) for part in group.parts])
            for group in groups
        ] == [(whole, parts) for whole, parts in expected.items() if len(parts) > 1]
