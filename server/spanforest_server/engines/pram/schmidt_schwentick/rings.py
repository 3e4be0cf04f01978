"""Doubly linked cycles, one for each key. Each call is O(1) steps of one processor.

They hold the ends at a vertex (Proposition 3.3), and the parallel edges of a pair of vertices.
"""

import numpy as np

from ...values import Integers
from ..machine import Operand, Word, select
from ..primitives.records import NONE
from ..primitives.space import Columns


class Rings:
    """A record of `keys` has `width` keys. A ring's `head` stays its head until it is removed."""

    def __init__(self, keys: Columns, items: Columns, width: int = 1) -> None:
        self.head = keys.column("head", NONE, width)
        self.key = items.column("key", NONE)
        self.next, self._previous = items.column("next"), items.column("previous")

    def load(self, items: Integers, key: Integers) -> tuple[Integers, Integers]:
        """Gives rows of the arguments: those of the heads, and the one that follows each row."""
        order = np.argsort(key, kind="stable")
        starts = np.diff(key[order], prepend=NONE) != 0
        following = np.empty_like(order)
        following[order] = np.roll(order, -1)
        following[order[np.roll(starts, -1)]] = heads = order[starts]
        self.head.upload(items[heads], key[heads])
        self.key.upload(key, items)
        self.next.upload(items[following], items)
        self._previous.upload(items, items[following])
        return np.sort(heads), following

    def add(self, key: Operand, item: Word) -> Word:
        """Put the item just after the head, which is returned. If that is NONE, it is the head."""
        self.key[item], head = key, self.head[key]
        if head == NONE:
            self.head[key] = item
            self._join(item, item)
        else:
            self._join(item, self.next[head])
            self._join(head, item)
        return head

    def remove(self, item: Word) -> None:
        key, following = self.key[item], self.next[item]
        self._join(self._previous[item], following)
        self.head.write(key, select(following == item, NONE, following), self.head[key] == item)
        self.key[item] = NONE

    def _join(self, item: Word, following: Word) -> None:
        self.next[item], self._previous[following] = following, item
