"""Cole's "Parallel merge sort", on CREW: O(log p) depth with O(p) processors.

Each node of a complete binary tree keeps a sorted sample of the records below it. In every stage it
merges each fourth item of its children's lists; once these are whole, each second; then all. So a
list doubles in each stage, and one at height h is whole after stage 3h.

Cole merges in O(1) time from the ranks of each list in the next. Here one number for each item
does that. If c items of a child's sample, each standing for g records, are at most x, then from
c·g to fewer than (c + 3/2)·g records are: a level doubles the error and quadruples g. Hence if `a`
of the first q // 2 items of the last merge came from the left, then from 2a - 2 to 2a + 2 of the
first q items of this one do, and three comparisons find how many.
"""

from functools import partial

from ..machine import Lanes, Machine, maximum, minimum, select
from .records import INFINITY, Record, Table, choose, less


class _Lists:
    """Those of all nodes at one height, end to end, after one stage."""

    def __init__(self, machine: Machine, nodes: int, length: int, fields: int) -> None:
        self.nodes, self.length = nodes, length
        self.items = Table(machine, "sort", nodes * length, fields, INFINITY)
        self.from_left = machine.array("sort.from_left", nodes * length)  # of the items before


def merge_sort(machine: Machine, me: Lanes, key: Record, payload: Record = ()) -> Record:
    """Processor i gets the i-th least key, and then its payload. Equal keys keep their order."""
    top, fields = max(me.size - 1, 0).bit_length(), len(key) + len(payload)
    lists = {0: _Lists(machine, 1 << top, 1, fields)}
    lists[0].items.write(me, key + payload)
    for stage in range(3, 3 * top + 1):
        merged = {
            height: _Lists(machine, 1 << top - height, 1 << stage - 2 * height, fields)
            for height in range(1, top + 1)
            if 2 * height < stage <= 3 * height
        }
        machine.fork(
            [
                partial(_merge, machine, len(key), lists[height - 1], lists.get(height), new)
                for height, new in merged.items()
            ]
        )
        lowest = stage // 3  # lists below this height are never read again
        lists = {height: kept for height, kept in (lists | merged).items() if height >= lowest}
    return lists[top].items.read(me)


def _merge(machine: Machine, keys: int, children: _Lists, old: _Lists | None, new: _Lists) -> None:
    """Fill `new` from samples of `children`, with a processor for each item."""
    me, half = machine.processors(new.nodes * new.length), new.length // 2
    place, stride = me & new.length - 1, children.length // half
    first = (me - place) * stride - 1  # sample i, from 1, of the left child is at first + i·stride
    second = first + children.length

    guess = 0 if old is None else 2 * old.from_left[me >> 1] - 2
    taken, most = maximum(maximum(place - half, 0), guess), minimum(place, half)
    for jump in (2, 1, 1):
        more = taken + jump
        possible = more <= most
        last, passed = first + more * stride, second + (place - more + 1) * stride
        left = [column.read(last, possible) for column in children.items.columns[:keys]]
        right = [column.read(passed, possible) for column in children.items.columns[:keys]]
        taken = select(possible & ~less(right, left), more, taken)

    has_left, has_right = taken < half, place - taken < half
    next_left = children.items.read(first + (taken + 1) * stride, has_left)
    next_right = children.items.read(second + (place - taken + 1) * stride, has_right)
    rightward = ~has_left | (has_right & less(next_right[:keys], next_left[:keys]))
    new.items.write(me, choose(rightward, next_right, next_left))
    new.from_left[me] = taken
