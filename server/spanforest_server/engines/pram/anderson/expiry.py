"""Connectivity in a sliding window (section 5.1), as a minimum spanning forest by age.

By the recent-edge lemma (Lemma 5.2), two vertices are connected in the window if the oldest edge on
their forest path is live. An edge is live if its stamp is at least the floor.
"""

from ..machine import Lanes, Machine, Word, select
from ..primitives.coins import Coins
from ..primitives.min_tree import MinTree
from ..primitives.packing import Items, joined
from ..primitives.records import INFINITY, NONE
from .edges import Edges, EdgeTable, latest_first, ordered
from .msf import IncrementalMsf, Inserted


class StampOrder:
    """The ordered set D of Theorem 5.3: the edges of a table, by stamp."""

    def __init__(self, machine: Machine, edges: EdgeTable) -> None:
        self._machine, self._edges = machine, edges
        self._stamps = MinTree(machine, "stamps")

    def memory_bytes(self) -> int:
        return self._stamps.memory_bytes()

    def note(self, *changed: Items) -> None:
        """These rows have come or gone."""
        with self._machine.phase("ordered set"):
            me, row = joined(self._machine, changed)
            stamp = select(self._edges.held[row], ordered(self._edges.stamp[row]), INFINITY)
            self._stamps.grow(len(self._edges.rows))
            self._stamps.assign(me, row, stamp)

    def split(self, floor: Word) -> Items:
        """Take out the rows that are not live."""
        with self._machine.phase("ordered set"):
            return self._stamps.take_below(ordered(floor))


class LazyWindow:
    """SW-Conn (Theorem 5.1). Expiry is one write, and dead edges stay until they are displaced."""

    def __init__(self, machine: Machine, coins: Coins) -> None:
        self.msf = IncrementalMsf(machine, coins, latest_first)
        self._floor = machine.array("floor", 1, -INFINITY)

    def memory_bytes(self) -> int:
        return self.msf.memory_bytes()

    def insert(self, me: Lanes, edges: Edges) -> Inserted:
        return self.msf.insert(me, edges)

    def expire(self, floor: Word) -> None:
        self._floor[0] = ordered(floor)

    def is_live(self, row: Lanes) -> Lanes:
        """1 for NONE, the oldest edge of an empty path."""
        stamp = self.msf.edges.stamp.read(row, row != NONE)
        return (row == NONE) | (ordered(stamp) >= self._floor[0])

    def connected(self, u: Lanes, v: Lanes) -> Lanes:
        path, oldest = self.msf.heaviest(u, v)
        return path & self.is_live(oldest)


class EagerWindow(LazyWindow):
    """SW-Conn-Eager (Theorem 5.3). Expiry cuts the dead edges, so the live ones can be counted."""

    def __init__(self, machine: Machine, coins: Coins) -> None:
        super().__init__(machine, coins)
        self._order = StampOrder(machine, self.msf.edges)

    def memory_bytes(self) -> int:
        return super().memory_bytes() + self._order.memory_bytes()

    def insert(self, me: Lanes, edges: Edges) -> Inserted:
        inserted = super().insert(me, edges)
        self._order.note(*inserted)
        return inserted

    def expire(self, floor: Word) -> None:
        super().expire(floor)
        if (dead := self._order.split(floor)).size:
            self.msf.remove(dead)

    def size(self) -> Word:
        return self.msf.edges.rows.in_use()
