from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from spanforest_server.engines.pram.machine import Model
from spanforest_server.engines.pram.primitives.records import NONE
from tests.server.engines.pram.schmidt_schwentick.driver import Driver, random_edges


def joins(forests):
    """Each end that is in use, with the next in its ring."""
    ends = np.flatnonzero(forests.rings.key.download() != NONE)
    return zip(ends.tolist(), forests.rings.next.download()[ends].tolist(), strict=True)


@pytest.mark.parametrize("seed", range(6))
def test_it_has_the_edges_and_the_components_of_the_distance_two_graph(seed):
    rng = np.random.default_rng(seed)
    driver = Driver(Model.COMMON_CRCW, 16, random_edges(rng, 16, 10, bipartite=seed % 2))
    for edge, ends in enumerate(random_edges(rng, 16, 6, bipartite=seed % 2)):
        driver.insert(*ends)
        driver.delete(2 * edge)

    for level in driver.structure.levels:
        reduced = nx.Graph()  # G' of Proposition 4.3. (x, 0) is a port, and (x, 1) its spacer.
        for end, following in joins(level.forests):
            nx.add_path(reduced, [(end ^ 1, 0), (end, 0), (end, 1), (following, 0)])
        defined = nx.empty_graph(reduced)
        for middle in reduced:
            defined.add_edges_from(combinations(reduced[middle], 2))

        def node(end):
            return end >> 2 << 1 | end & 1, (end >> 1 ^ end) & 1

        kept = level.distance_two.forests
        for end, following in joins(kept):
            assert defined.has_edge(node(end), node(end ^ 1))
            assert end == following or defined.has_edge(node(end), node(following))
        assert kept.trees.download()[0] == nx.number_connected_components(defined)
