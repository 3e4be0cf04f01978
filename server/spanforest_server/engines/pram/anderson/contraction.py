"""A rake-compress tree, kept by change propagation (section 2.2), for degrees up to three.

Level 0 is the forest. A node *contracts* at a level if its degree is below three and its rank is
less than its neighbours': it is finalised, raked or compressed as that degree is 0, 1 or 2. Ranks
order nodes by degree and then by a coin, so in expectation a constant share of them contract. The
rest make the next level. A node has a *record* at each level that it reaches, which is O(n) records
on O(log n) levels, with high probability.

The last record of a node is the cluster that it represents. Its links are the cluster's binary
children, and they lead to its boundary. A link keeps its port from level to level.

A record's fate depends on its neighbours, and the record above it on theirs. So an update redoes
only what is within two links of a change, level by level. For k changed nodes that is
O(k lg(1 + n/k)) expected work (Acar, Anderson, Blelloch, Dhulipala and Westrick, as the paper
cites them). Teams are packed at each level, so depth is O(log² n).
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from ..machine import Array, Lanes, Machine, select
from ..primitives.coins import COIN_BITS, Coins
from ..primitives.packing import Items, distinct
from ..primitives.pool import Pool
from ..primitives.records import INFINITY, NONE
from .ports import Ports, each_port, renamed

Heavier: TypeAlias = Callable[[Lanes, Lanes], Lanes]
"""The heavier of two edges, where NONE is lighter than any."""

_NODE_BITS = 30
_DEGREE_SHIFT = _NODE_BITS + COIN_BITS


class Contraction:
    def __init__(self, machine: Machine, coins: Coins, heavier: Heavier) -> None:
        self.machine, self.heavier, self._coins = machine, heavier, coins
        self.base = machine.array("base", 0, NONE)
        """By node: its record at level 0. An isolated node has none."""
        self.node = machine.array("node", 0, NONE)
        """By record, as are the rest. NONE in a record that is retired."""
        self.above = machine.array("above", 0, NONE)
        """The node's record at the next level; NONE if it contracts."""
        self.ports = Ports(machine, "level", 0)
        self._rank, self._scratch = machine.array("rank", 0), machine.array("scratch", 0)
        single = [(array, 1) for array in (self.node, self.above, self._rank, self._scratch)]
        triple = [(self.ports.mate, 3), (self.ports.heaviest, 3)]
        self.records = Pool(machine, "records", single + triple)

    def memory_bytes(self) -> int:
        return self.base.memory_bytes() + self.records.memory_bytes()

    def distinct(self, *records: Items) -> Items:
        return distinct(self.machine, records, self._scratch)

    def rewire(self, nodes: Items, mates: Sequence[Lanes], edges: Sequence[Lanes | int]) -> None:
        """Give these distinct nodes new links: for each port, a node's port or NONE, and an edge.

        Both ends of every link that comes or goes are among them.
        """
        with self.machine.phase("change propagation"):
            me, node = nodes
            linked = (mates[0] != NONE) | (mates[1] != NONE) | (mates[2] != NONE)
            turned = self._provide(me, self.base, node, node, linked)
            record = self.base[node]
            for k, (mate, edge) in enumerate(zip(mates, edges, strict=True)):
                self.ports.point(3 * record + k, renamed(mate, self.base), edge, linked)

            changed, level = self.distinct(Items(me, select(linked, record, turned))), 0
            while changed.size:
                self._rerank(changed.item, level)
                near = self._with_neighbours(changed)
                made_or_retired = self._decide(near)
                relinked = self._relink_above(self._with_neighbours(near))
                changed, level = self.distinct(made_or_retired, relinked), level + 1

    def _with_neighbours(self, records: Items) -> Items:
        me, port = each_port(self.machine, records)
        return self.distinct(records, Items(me, self.ports.mate[port] // 3))

    def _rerank(self, record: Lanes, level: int) -> None:
        node, degree = self.node[record], self.ports.used(record).degree
        coin = self._coins.flip(node, level)
        self._rank[record] = (degree << _DEGREE_SHIFT) + (coin << _NODE_BITS) + node

    def _decide(self, records: Items) -> Items:
        """Which of these contract. Returns the records above that this makes or retires."""
        me, record = records
        rank, node = self._rank[record], self.node[record]
        stays = rank >> _DEGREE_SHIFT == 3
        for k in range(3):
            neighbour = self.ports.mate[3 * record + k] // 3
            stays |= self._rank.read(neighbour, neighbour != NONE, INFINITY) < rank
        turned = self._provide(me, self.above, record, node, stays)
        # Only now, so that no link to a retired record can be mistaken for one to a new record.
        self.records.give(me, record, node == NONE)
        return Items(me, turned)

    def _provide(self, me: Lanes, holder: Array, cell: Lanes, node: Lanes, wanted: Lanes) -> Lanes:
        """See that `holder[cell]` is a record just if one is wanted. Returns any made or retired.

        A retired record loses its links, so at its own level it contracts, and retires the next.
        """
        old = holder[cell]
        made, retired = wanted & (old == NONE), ~wanted & (old != NONE)
        new = self.records.take(me, made)
        turned = select(retired, old, new)
        holder.write(cell, new, made | retired)
        self.node.write(turned, select(made, node, NONE), made | retired)
        for k in range(3):
            self.ports.mate.write(3 * old + k, NONE, retired)
        return turned

    def _relink_above(self, records: Items) -> Items:
        """Rake and compress, with a processor for each port. Returns the records that change."""
        me, port = each_port(self.machine, records)
        above = self.above[port // 3]
        stays = above != NONE
        mate, edge = self.ports.follow(select(stays, port, NONE))

        # A neighbour that contracts has at most one other link, which this one now takes in.
        absorbs = self.above.read(mate // 3, mate != NONE) == NONE
        one, other = (mate - mate % 3 + (mate + turn) % 3 for turn in (1, 2))
        onward = select(self.ports.mate.read(one, absorbs, NONE) != NONE, one, other)
        beyond, further = self.ports.follow(select(absorbs, onward, NONE))
        mate = renamed(select(absorbs, beyond, mate), self.above)
        edge = select(mate == NONE, NONE, self.heavier(edge, further))

        target = select(stays, 3 * above + port % 3, NONE)
        old_mate, old_edge = self.ports.follow(target)
        differs = (mate != old_mate) | (edge != old_edge)
        self.ports.point(target, mate, edge, differs)
        return Items(me, select(differs, above, NONE))
