"""The least key in each group, with no sort, on arbitrary CRCW.

Those who beat their group's champion write themselves in its place, until no one does. That alone
would be at the mercy of the winners of the writes. So random samples, each eight times the last,
contend first, and the champion of one leaves O(log p) of the next to beat it, with high
probability. Whichever writes win, that is O(log² p) depth and O(p log p) work.
"""

from ..machine import Lanes, Machine
from .coins import Coins
from .packing import anyone
from .records import INFINITY, NONE, Record, less, stored

_GROWTH_BITS = 3


def is_least(
    machine: Machine, coins: Coins, me: Lanes, group: Lanes, groups: int, key: Record
) -> Lanes:
    """1 for one processor in each group, whose key is least. Keys begin below INFINITY."""
    champion = machine.array("champion", groups, NONE)
    keys, group_of = stored(machine, "key", me, key), stored(machine, "group", me, (group,))

    def contend(member: Lanes, group: Lanes, key: Record) -> None:
        while True:
            holder = champion[group]
            better = less(key, keys.read(holder, holder != NONE, [INFINITY] * len(key)))
            if not anyone(machine, better):
                return
            champion.write(group, member, better)

    for shift in reversed(range(_GROWTH_BITS, me.size.bit_length() - 1, _GROWTH_BITS)):
        member = coins.flip(machine.processors(me.size >> shift), shift) % me.size
        contend(member, group_of.read(member)[0], keys.read(member))
    contend(me, group, key)
    return champion[group] == me
