"""The tournament trees T_1 .. T_J of Lemma 3.1, which find the least key of each group at once.

Processor k enters at leaf k of its group's tree. That takes O(log p) depth for p processors. A
round wipes what it wrote, so all rounds and all calls use one board of J * p cells.
"""

from ..machine import Lanes
from ..primitives.records import NONE, Record, less, stored
from ..primitives.space import Space


class Tournaments:
    def __init__(self, space: Space, groups: int, entrants: int) -> None:
        self._machine = space.machine
        self._leaves = entrants + entrants % 2
        self._board = space.array("board", groups * self._leaves, NONE)

    def winners(self, me: Lanes, group: Lanes, key: Record, playing: Lanes) -> Lanes:
        """Whether each processor has the least key of those playing in its group. Keys differ."""
        with self._machine.phase("tournaments"):
            keys, tree = stored(self._machine, "keys", me, key), group * self._leaves
            for height in range((me.size - 1).bit_length()):
                seat = tree + (me >> height)
                self._board.write(seat, me, playing)
                rival = self._board.read(seat ^ 1, playing, NONE)
                self._board.write(seat, NONE, playing)
                playing &= ~less(keys.read(rival, rival != NONE, key), key)
            return playing
