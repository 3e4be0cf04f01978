"""The invariants that the time bounds and the memory reservations rest on.

Answers stay right when these break, so the contract suite cannot see them.
"""

from itertools import pairwise

import numpy as np
import pytest

from spanforest_server.engines.native.forest.dynamic_forest import DynamicForest
from spanforest_server.engines.native.kit.arrays import whole

IN_FOREST, IS_VERTEX = 2, 8


def ring(start, successors):
    members = [int(start)]
    while (following := int(successors[members[-1]])) != start:
        members.append(following)
    return members


def audit(forest):
    chunks, balancer = forest.tours.chunks, forest.tours.balancer
    records, blocks = whole(chunks.chunks)[: chunks.used], whole(chunks.blocks.blocks)
    live = np.flatnonzero(records["first"] >= 0)
    block_count, spares = 0, {}
    for chunk in live:
        record = records[chunk]
        members = ring(record["first"], blocks["next"])
        block_count += len(members)
        sizes = blocks["size"][members].tolist()
        assert all(left + right >= 14 for left, right in pairwise(sizes))
        assert sum(sizes) > 1 or record["next"] != chunk
        assert sum(sizes) == record["size"] <= balancer.size_limit
        assert (record["row"] >= 0) == (record["next"] != chunk)
        if record["next"] != chunk:
            assert record["size"] + records[record["next"]]["size"] > balancer.merge_limit
        tokens = np.concatenate([blocks["tokens"][b][: blocks["size"][b]] for b in members])
        assert np.count_nonzero(tokens & IS_VERTEX) == record["vertices"]
        for token in tokens[tokens & (IS_VERTEX | IN_FOREST) == 0].tolist():
            spares.setdefault(token >> 4, []).append(chunk)
    assert (len(live), block_count) == (chunks.count, chunks.blocks.count)
    assert np.count_nonzero(records["row"][live] >= 0) == chunks.crossings.count
    assert len(spares) == forest.edges.count - forest.forest_size


@pytest.mark.parametrize("chunk_size", [8, 40, 300])
@pytest.mark.parametrize(("vertices", "edges"), [(30, 300), (400, 420), (600, 300)])
def test_blocks_and_chunks_stay_balanced_and_none_leaks(chunk_size, vertices, edges):
    rng = np.random.default_rng([chunk_size, vertices])
    forest = DynamicForest(chunk_size)
    forest.reserve(vertices, 0, 0)
    u, v = rng.integers(vertices, size=(2, 2 * edges), dtype=np.int32)
    key = np.arange(2 * edges)

    def apply(rows, delete):
        weight = rng.integers(9, size=len(rows)).astype(float)
        forest.apply(u[rows], v[rows], weight, key[rows], delete.astype(np.uint8), None)
        audit(forest)

    apply(np.arange(edges), np.zeros(edges))
    for _ in range(60):
        apply(rng.integers(2 * edges, size=30), rng.integers(2, size=30))
    for rows in np.array_split(rng.permutation(2 * edges), 30):
        apply(rows, np.ones(len(rows)))
    assert forest.tours.chunks.count == forest.tours.chunks.blocks.count == 0
