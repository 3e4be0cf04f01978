"""Path queries on a rake-compress tree (section 2.2): a processor and O(log n) steps for each.

Both ends climb the levels. Each knows the boundary of the cluster that has swallowed it, and the
heaviest edge on the way to each boundary node. The first node that they share is on their path.
"""

from itertools import product
from typing import NamedTuple, TypeAlias

from ..machine import Lanes
from ..primitives.packing import anyone
from ..primitives.records import NONE, choose
from .contraction import Contraction


class _Exit(NamedTuple):
    """The record of a boundary node, or NONE, and the heaviest edge on the way to it."""

    record: Lanes
    heaviest: Lanes


_Boundary: TypeAlias = tuple[_Exit, _Exit]


def heaviest_between(tree: Contraction, a: Lanes, b: Lanes) -> tuple[Lanes, Lanes]:
    """For each pair of nodes, whether a path joins them, and its heaviest edge or NONE."""
    with tree.machine.phase("path queries"):
        none = a * 0 + NONE
        sides = [(_Exit(tree.base[node], none), _Exit(none, none)) for node in (a, b)]
        met, halves = a == b, (none, none)
        while True:
            for x, y in product(*sides):
                meets = ~met & (x.record == y.record) & (x.record != NONE)
                first, second = choose(meets, (x.heaviest, y.heaviest), halves)
                met, halves = met | meets, (first, second)
            left, right = ((x.record != NONE) | (y.record != NONE) for x, y in sides)
            if not anyone(tree.machine, ~met & left & right):
                return met, tree.heavier(*halves)
            sides = [_climb(tree, side) for side in sides]


def _climb(tree: Contraction, boundary: _Boundary) -> _Boundary:
    """The boundary one level up. Its two nodes are neighbours, so at most one contracts."""

    def above(record: Lanes, otherwise: int) -> Lanes:
        return tree.above.read(record, record != NONE, otherwise)

    def through(port: Lanes) -> _Exit:
        mate, edge = tree.ports.follow(port)
        return _Exit(mate // 3, tree.heavier(near.heaviest, edge))

    near, far = _swapped(above(boundary[1].record, 0) == NONE, *boundary)
    contracts = above(near.record, 0) == NONE
    one, other = map(through, tree.ports.used(near.record, contracts)[1:])
    one, other = _swapped(one.record == far.record, one, other)
    near = _Exit(*choose(contracts, one, near))
    far = _Exit(*choose(far.record == NONE, other, far))
    near, far = (_Exit(above(record, NONE), heaviest) for record, heaviest in (near, far))
    return near, far


def _swapped(where: Lanes, first: _Exit, second: _Exit) -> _Boundary:
    return _Exit(*choose(where, second, first)), _Exit(*choose(where, first, second))
