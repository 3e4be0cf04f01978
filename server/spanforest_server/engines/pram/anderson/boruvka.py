"""Borůvka's algorithm on arbitrary CRCW, which stands in for Cole, Klein and Tarjan's.

There are at most log m rounds, and each drops the arcs that have become loops. With the contests
for the lightest arcs, that is O(log³ m) depth and O(m log² m) work at worst, with high probability.
No step depends on how many vertices there are.
"""

from ..machine import Lanes, Machine, select
from ..primitives.coins import Coins
from ..primitives.contests import is_least
from ..primitives.packing import anyone, joined, packed
from ..primitives.records import Record, stored


def in_minimum_forest(
    machine: Machine, coins: Coins, me: Lanes, u: Lanes, v: Lanes, vertices: int, key: Record
) -> Lanes:
    """For each processor's edge, 1 or 0. The keys are distinct."""
    with machine.phase("minimum forest of the batch"):
        keys, chosen = stored(machine, "key", me, key), machine.array("chosen", me.size)
        leader = machine.array("leader", vertices)
        arc, edge, tail, head = joined(machine, [(me, me, u, v), (me, me, v, u)])
        while anyone(machine, tail != head):
            arc, edge, tail, head = packed(machine, arc, tail != head, edge, tail, head)
            lightest = is_least(machine, coins, arc, tail, vertices, keys.read(edge))
            chosen.write(edge, 1, lightest)

            _, tree, target = packed(machine, arc, lightest, tail, head)
            leader[tree] = target
            # Two trees that choose each other choose the same edge. The lower leads.
            target = select((leader[target] == tree) & (tree < target), tree, target)
            leader[tree] = target
            while anyone(machine, (further := leader[target]) != target):
                leader[tree] = target = further
            tail, head = leader[tail], leader[head]
        return chosen[me]
