"""Sorts many blocks of at most L keys in O(log L) depth on EREW, with O(L^(1/5)) processors a key.

It is a merge sort of five levels, after Preparata's "New parallel-sorting schemes". A level merges
k = L^(1/5) runs at once, by counting: a key's rank follows from its rank in the merge of its own
run with each other one. Those merges are Batcher's, and are made at the same time in k - 1 copies
of the keys, the *planes*. Plane c - 1 merges each run r with run r XOR c.
"""

from dataclasses import dataclass
from itertools import pairwise

from ..machine import Lanes, Machine
from .records import Record, Table, choose, less, stored
from .ticks import Ticks, by_tick, doublings, finish

_LEVELS = 5


@dataclass(frozen=True, slots=True)
class Blocks:
    """Disjoint ranges of cells, with a slot standing for each cell in them."""

    slots: int
    seats: Table
    """By slot: its block's first cell, its position there, and the block's length (0 if none)."""
    cells: int
    longest: int


def sort_blocks(machine: Machine, blocks: Blocks, keys: Table) -> Ticks[Table]:
    """`keys` is by slot. Returns, by cell, each block's keys in order, each followed by its slot.

    Of equal keys, that of the lower slot comes first.
    """
    bits = (blocks.longest - 1).bit_length()
    runs = sorted({1 << bits * level // _LEVELS for level in range(_LEVELS + 1)})
    ways = [(run, merged // run) for run, merged in pairwise(runs)]
    sort = _Sort(machine, blocks, len(keys.columns) + 1, max((k - 1 for _, k in ways), default=1))
    sort.begin(keys)
    yield from sort.copy_to_planes(sort.seats, sort.most_planes)
    for run, k in ways:
        yield from sort.copy_to_planes(sort.held, k - 1)
        yield from sort.merge_pairs(run, k - 1)
        yield from sort.add_ranks(k - 1)
        sort.move(run, k - 1)
        yield
    return sort.by_cell


def multiway_sort(machine: Machine, me: Lanes, record: Record) -> Record:
    """Processor i gets the i-th least record, followed by the number of the one that had it."""
    seats = stored(machine, "seats", me, (me * 0, me, me * 0 + me.size))
    blocks = Blocks(me.size, seats, me.size, me.size)
    return finish(sort_blocks(machine, blocks, stored(machine, "keys", me, record))).read(me)


class _Sort:
    """`seats`, `held` and `rank` have a row for each plane and slot; `by_cell`, plane and cell."""

    def __init__(self, machine: Machine, blocks: Blocks, fields: int, most_planes: int) -> None:
        self.machine, self.blocks, self.most_planes = machine, blocks, most_planes
        self.seats = Table(machine, "sort.seats", most_planes * blocks.slots, 3)
        self.held = Table(machine, "sort.held", most_planes * blocks.slots, fields)
        self.rank = machine.array("sort.rank", most_planes * blocks.slots)
        self.sorted_runs = Table(machine, "sort.runs", blocks.slots, fields)
        self.by_cell = Table(machine, "sort.cells", most_planes * blocks.cells, fields)

    def team(self, planes: int) -> Lanes:
        return self.machine.processors(planes * self.blocks.slots)

    def begin(self, keys: Table) -> None:
        me = self.team(1)
        base, position, length = self.blocks.seats.read(me)
        record = (*keys.read(me), me)
        self.seats.write(me, (base, position, length))
        self.sorted_runs.write(me, record)
        self.held.write(me, record)
        self.by_cell.write(base + position, record, length > 0)

    def copy_to_planes(self, table: Table, planes: int) -> Ticks[None]:
        for rounds in by_tick(doublings(planes)):
            for filled in rounds:
                me = self.team(min(filled, planes - filled))
                table.write(me + filled * self.blocks.slots, table.read(me))
            yield

    def merge_pairs(self, run: int, planes: int) -> Ticks[None]:
        """Every comparator puts the lesser first, so those past a block's end can be left out."""
        strides = [run, *reversed(doublings(run))]
        for rounds in by_tick(strides):
            me = self.team(planes)
            plane = me // self.blocks.slots
            (base, position, length), record = self.seats.read(me), self.held.read(me)
            base, seated = base + plane * self.blocks.cells, length > 0
            cell, mirrored = base + position, position ^ (plane + 2) * run - 1
            for stride in rounds:
                partner = mirrored if stride == run else position ^ stride
                inside = partner < length
                self.by_cell.write(cell, record, inside)
                other = self.by_cell.read(base + partner, inside)
                swap = inside & (less(other, record) == (position < partner))
                record = choose(swap, other, record)
            if rounds[-1] != strides[-1]:
                self.held.write(me, record)
            else:
                rank = position % run + run * (position > mirrored)
                self.rank.write(plane * self.blocks.slots + record[-1], rank, seated)
            yield

    def add_ranks(self, planes: int) -> Ticks[None]:
        for rounds in by_tick(doublings(planes)[::-1]):
            for kept in rounds:
                me = self.team(min(kept, planes - kept))
                self.rank[me] = self.rank[me] + self.rank[me + kept * self.blocks.slots]
            yield

    def move(self, run: int, planes: int) -> None:
        """Each of a key's merges counted those before it in its own run, but only one should."""
        me = self.team(1)
        base, position, length = self.seats.read(me)
        record, seated = self.sorted_runs.read(me), length > 0
        rank = self.rank.read(record[-1], seated) - (planes - 1) * (position % run)
        self.by_cell.write(base + position - position % (run * (planes + 1)) + rank, record, seated)
        record = self.by_cell.read(base + position, seated)
        self.sorted_runs.write(me, record)
        self.held.write(me, record)
