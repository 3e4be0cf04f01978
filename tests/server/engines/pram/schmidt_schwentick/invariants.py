"""What must hold in memory between updates, worked out afresh from the ends."""

from collections import defaultdict
from itertools import groupby

import numpy as np

from spanforest_server.engines.pram.primitives.records import NONE


def check_forests(forests):
    chunks, master = forests.chunks, forests.chunks.master
    tiers = [*chunks.tiers, chunks.roots]
    members = [tier.members.download().reshape(-1, tier.width) for tier in tiers]
    sizes = [tier.size.download() for tier in tiers]
    bits = [array.download().reshape(-1, master.slots) for array in chunks.links.bits]
    owner, slot, used = master.owner.download(), master.slot.download(), master.used.download()
    paint = master.paint.download()[owner] if len(slot) else owner
    colour = np.where(paint == NONE, master.own_colour.download(), paint)
    in_forest, following = forests.in_forest.download(), forests.rings.next.download()

    def ends_below(height, node, graph, census):
        ends = members[height][node, : sizes[height][node]].tolist()
        if height:
            ends = [end for child in ends for end in ends_below(height - 1, child, graph, census)]
        if height < len(bits):
            census[height].append(sizes[height][node])
            linked = set(np.flatnonzero(bits[height][node, : used[graph]]))
            assert linked == {slot[owner[end ^ 1]] for end in ends if not in_forest[end >> 1]}
        return ends

    tours, listed = [], []
    for graph in np.flatnonzero(sizes[-1]):
        census = defaultdict(list)
        listed += (ends := ends_below(len(bits), graph, graph, census))
        assert {slot[owner[end]] for end in ends} == set(range(used[graph]))
        for height, counts in census.items():
            most = tiers[height].most
            assert (most // 2 if counts[1:] else 1) <= min(counts) <= max(counts) <= most
        tours += [np.array(list(run)) for _, run in groupby(ends, colour.__getitem__)]
    assert sorted(listed) == np.flatnonzero(forests.rings.key.download() != NONE).tolist()
    assert len(tours) == len({colour[tour[0]] for tour in tours}) == forests.trees.download()[0]
    for tour in tours:
        assert (following[tour] ^ in_forest[following[tour] >> 1] == np.roll(tour, -1)).all()


def check_levels(structure):
    """Each level holds just the forests of the level below, in sound chunks."""
    below = None
    for level in structure.levels:
        check_forests(level.forests)
        check_forests(level.distance_two.forests)
        held = set(np.flatnonzero(level.forests.rings.key.download() != NONE) >> 1)
        assert below is None or held == below
        below = set(np.flatnonzero(level.forests.in_forest.download()))
