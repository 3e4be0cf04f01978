"""Steps 2 to 4 of a phase (section 5), and the sort that Step 5 needs.

If no list had more than k arcs, only merged lists of at most L = k² arcs are worked on, and a phase
takes O(log L) depth whatever the size of the graph. Theorem 6.1 says that what is left of a list
is external edges of one tree, led by its lightest, and that each small tree has such a list.
"""

from ..machine import Array, Machine, minimum, select
from ..primitives.multiway import Blocks, sort_blocks
from ..primitives.records import INFINITY, NONE, Record, Table, choose, lesser, stored
from ..primitives.ticks import Ticks, allot, look_ahead
from .lists import Lists, SortedLists, column

_BELOW_EVERY_EDGE = -1


def most_ticks(lists: Lists, kept: int) -> int:
    """The time that the schedule must allow for a phase, and for one tick after it."""
    return 4 * _longest(lists, kept).bit_length() + 60


def run_phase(machine: Machine, lists: Lists, arrived: Array, kept: int) -> Ticks[SortedLists]:
    """Uses up `lists`, none longer than `kept`. `arrived` marks the slots whose edge is in I_j."""
    longest = _longest(lists, kept)
    survey = yield from _merge(machine, lists, arrived, longest)
    name = _remove_obsolete(machine, lists, survey, longest)
    yield
    blocks = yield from _seat(machine, lists, survey, longest)
    yield from _remove_duplicates(machine, lists, name, blocks)
    return (yield from _sort_by_weight(machine, lists, blocks))


def run_last_phase(machine: Machine, lists: Lists, arrived: Array, kept: int) -> Ticks[None]:
    """Leaves in `lists.arc` only the lightest arc of each list: Steps 4 and 5, with no sort."""
    longest = _longest(lists, kept)
    survey = yield from _merge(machine, lists, arrived, longest)
    _remove_obsolete(machine, lists, survey, longest)
    me = machine.processors(len(lists.arc))
    arc = lists.arc[me]
    row = lists.successor[me], select(arc == NONE, INFINITY, arc)
    lightest = stored(machine, "lightest", me, row)
    yield from look_ahead(machine, lightest, longest, lambda own, later, _: lesser(own, later))
    me = machine.processors(len(lists.arc))
    lists.arc.write(me, NONE, lists.arc[me] != lightest.columns[1][me])


def _longest(lists: Lists, kept: int) -> int:
    return min(kept**2, len(lists.arc))


def _merge(machine: Machine, lists: Lists, arrived: Array, longest: int) -> Ticks[Table]:
    """Step 2. The two arcs of a full edge trade successors, which makes their lists one.

    Each arc then looks twice round a list of the longest length. Its row of the result has the
    least slot that it saw, how far off that is, how far on it came again (0 if it did not), and
    the least threshold. A half edge of I_j lowers that below all edges, which is Step 3(a).
    """
    me = machine.processors(len(lists.arc))
    twin, joins = lists.twin[me], arrived[me]
    successor = lists.successor.read(twin, joins & (twin != NONE), lists.successor[me])
    lists.successor[me] = successor
    threshold = select(joins & (twin == NONE), _BELOW_EVERY_EDGE, lists.threshold[me])
    survey = stored(machine, "survey", me, (successor, me, me * 0, me * 0, threshold))
    yield from look_ahead(machine, survey, 2 * longest, _seen_on_both)
    return survey


def _seen_on_both(near: Record, far: Record, span: int) -> Record:
    (least, distance, length, threshold), further = near, far[1] + span
    length = select((far[0] == least) & (length == 0), further - distance, length)
    seen = choose(far[0] < least, (far[0], further, far[2]), (least, distance, length))
    return *seen, minimum(threshold, far[3])


def _remove_obsolete(machine: Machine, lists: Lists, survey: Table, longest: int) -> Array:
    """Steps 2(b) and 3. Returns, by slot, the name of its list, or NONE if its arc is gone."""
    me = machine.processors(len(lists.arc))
    _, name, _, length, threshold = survey.read(me)
    arc, twin = lists.arc[me], lists.twin[me]
    short = (length > 0) & (length <= longest)
    internal = survey.columns[1].read(twin, twin != NONE, NONE) == name
    stays = short & ~internal & (arc >> 1 < threshold)
    lists.arc.write(me, NONE, ~stays)
    lists.successor.write(me, NONE, ~short)
    lists.threshold[me] = threshold
    return column(machine, "name", me, select(stays, name, NONE))


def _seat(machine: Machine, lists: Lists, survey: Table, longest: int) -> Ticks[Blocks]:
    """Give each list a block of cells to be sorted in.

    A prefix sum over all slots packs the blocks, if that is O(log L) depth. If not, L is so small
    that each name can have L cells of its own.
    """
    slots = len(lists.arc)
    me = machine.processors(slots)
    _, name, position, length, _ = survey.read(me)
    length = select(length <= longest, length, 0)
    seats = stored(machine, "seats", me, (name * longest, position, length))
    if longest**4 < slots:
        return Blocks(slots, seats, slots * longest, longest)
    asked = column(machine, "asked", me, select(position == 0, length, 0))
    base = yield from allot(machine, lists.successor, asked, longest)
    me = machine.processors(slots)
    seats.columns[0][me] = select(seats.columns[2][me] > 0, base[me], 0)
    return Blocks(slots, seats, slots, longest)


def _remove_duplicates(machine: Machine, lists: Lists, name: Array, blocks: Blocks) -> Ticks[None]:
    """Step 4. Of the full edges between two lists, both lists keep only the lightest."""
    me = machine.processors(blocks.slots)
    twin = lists.twin[me]
    neighbour = name.read(twin, (name[me] != NONE) & (twin != NONE), NONE)
    keys = stored(machine, "neighbours", me, (neighbour, lists.arc[me]))
    in_order = yield from sort_blocks(machine, blocks, keys)

    me = machine.processors(blocks.slots)
    base, position, length = blocks.seats.read(me)
    neighbour, _, slot = in_order.read(base + position, length > 0, (NONE, NONE, NONE))
    detectable = (neighbour != NONE) & (position > 0)
    before = in_order.columns[0].read(base + position - 1, detectable)
    lists.arc.write(slot, NONE, detectable & (before == neighbour))
    yield


def _sort_by_weight(machine: Machine, lists: Lists, blocks: Blocks) -> Ticks[SortedLists]:
    me = machine.processors(blocks.slots)
    arc = lists.arc[me]
    keys = stored(machine, "weights", me, (select(arc == NONE, INFINITY, arc),))
    in_order = yield from sort_blocks(machine, blocks, keys)

    me = machine.processors(blocks.slots)
    base, position, length = blocks.seats.read(me)
    arc, slot = in_order.read(base + position, length > 0, (INFINITY, NONE))
    next_arc, next_slot = in_order.read(
        base + position + 1, position + 1 < length, (INFINITY, NONE)
    )
    place, heavier = machine.array("place", me.size, INFINITY), machine.array("heavier", me.size)
    place.write(slot, position, arc != INFINITY)
    heavier.write(slot, select(next_arc == INFINITY, NONE, next_slot), arc != INFINITY)
    return SortedLists(
        arc=lists.arc,
        twin=lists.twin,
        threshold=lists.threshold,
        place=place,
        heavier=heavier,
        name=blocks.seats.columns[0],
        lightest=in_order.columns[1],
        stride=me.size,
    )
