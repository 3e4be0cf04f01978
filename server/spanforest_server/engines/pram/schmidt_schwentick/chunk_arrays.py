"""ChunkArrays (Lemma 3.5), on trees of constant height.

All of a graph's tours lie end to end in one sequence, and chunks take no notice of where a tour
stops. The paper lets each tree have a short chunk, which is too many if the trees are small. Here
N ends always fill J = O(N/K) chunks, and Concatenate and Split are a change of colour.

    root      [     .           .           .     ]     O(J^2ε) members, as in each group
    groups    [ .   .   . ] [ .   . ] [ .   .   . ]     ⌈1/2ε⌉ - 1 tiers of them
    chunks    aaa aab bbb   bbb bcd   ddd dee eee       ends, by colour

An update first `split`s the tree at O(1) ends. The stretches between them are then runs of the
root's members, named by their `place`s, and the other operations work on such runs. It finishes
with `settle`. With K and J in O(√N), all that takes O(1) steps and O(N^(1/2+ε)) work.
"""

from math import isqrt

from ...values import Integers
from ..machine import Array, Operand, Word
from ..primitives.constant_time import pick, root_above, rounds_for
from ..primitives.records import NONE
from ..primitives.space import Columns, Pool, Space
from .links import LinkVectors
from .master import MasterArray
from .tiers import Roots, Tier

_SPARE_NODES = 8  # in a tier, until it is mended: an update splits at 6 ends, and overfills 2 nodes
_LEAST_FAN_OUT = 4


class ChunkArrays:
    """No graph has more than `most_ends` ends. `in_forest` is by edge, and is only read."""

    def __init__(
        self,
        space: Space,
        graphs: Columns,
        ends: Columns,
        in_forest: Array,
        most_ends: int,
        epsilon: float,
    ) -> None:
        self._machine, self._in_forest = space.machine, in_forest
        self._exponent = 2 * epsilon  # of J and K, which are square roots
        height = rounds_for(self._exponent)
        half_chunk = isqrt(most_ends) + 1
        chunks = most_ends // half_chunk
        half_group = max(root_above(chunks, height), _LEAST_FAN_OUT) + 1 >> 1
        subtrees = max(chunks // half_group ** (height - 1), 1)

        spaces = [space.part(f"tier {h}") for h in range(height)]
        pools = [Pool(part) for part in spaces]
        self.roots = above = Roots(self._machine, pools[-1], graphs, subtrees + _SPARE_NODES)
        groups: list[Tier] = []
        for h in range(height - 1, 0, -1):
            groups.insert(0, tier := Tier(spaces[h], pools[h - 1], pools[h], 2 * half_group, above))
            above = tier
        self.master = MasterArray(
            spaces[0], ends, pools[0], 2 * half_chunk, above, graphs, chunks + _SPARE_NODES
        )
        self.tiers = [self.master, *groups]
        self.links = LinkVectors(self._machine, self.master, groups, in_forest)

    def load(self, ends: Integers, graph: Integers, colour: Integers) -> None:
        """The ends come in order, graph after graph."""
        self.links.load(ends, self.master.load(ends, graph)[:-1])
        self.master.own_colour.upload(colour, ends)

    def insert(self, graph: Word, after: Word, end: Word, colour: Word) -> None:
        """Put an end after another, or at the front if that is NONE."""
        master = self.master
        if after == NONE:
            master.insert(master.first_node(graph), 0, end)
        else:
            master.insert(master.owner[after], master.offset[after] + 1, end)
        master.own_colour[end] = colour

    def reorder(self, graph: Word, start: Operand, middle: Word, stop: Word) -> None:
        """Reorder: the run [middle, stop) goes in front of the run [start, middle)."""
        self.roots.swap(graph, start, middle, stop)

    def paint(self, graph: Word, start: Word, stop: Word, colour: Word) -> None:
        master = self.master
        chunk = master.chunk(graph, self._machine.processors(master.used[graph]))
        master.paint.write(chunk, colour, _within(master.above.place(chunk), start, stop))

    def query(self, graph: Word, start: Operand, stop: Word) -> Word:
        """Query: a non-tree edge with just one end in the run [start, stop), or NONE."""
        machine, master = self._machine, self.master
        self.links.refresh(graph)
        used = master.used[graph]
        me, linked = machine.processors((stop - start) * used), machine.array("linked", used)
        subtree = self.roots.members[graph * self.roots.width + start + me // used]
        linked.write(me % used, 1, self.links.of_subtree(subtree, me % used))

        me = machine.processors(used)
        chunks = master.chunk(graph, me)
        outside = ~_within(master.above.place(chunks), start, stop)
        chunk = pick(machine, me, chunks, linked[me] & outside, self._exponent)
        if chunk == NONE:
            return chunk

        me = machine.processors(master.size[chunk])
        ends = master.members[chunk * master.width + me]
        crossing = _within(master.place(ends ^ 1), start, stop) & ~self._in_forest[ends >> 1]
        return pick(machine, me, ends >> 1, crossing, self._exponent)

    def settle(self, graph: Word) -> None:
        """Restore the sizes of the nodes, and then their link vectors."""
        with self._machine.phase("mend chunks"):
            for tier in self.tiers:
                tier.mend()
            self.links.refresh(graph)
            for tier in self.tiers:
                tier.clean()


def _within(place: Word, start: Operand, stop: Word) -> Word:
    return (place >= start) & (place < stop)
