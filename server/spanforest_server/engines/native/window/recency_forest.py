"""Connectivity and bipartiteness of the edges with `stamp >= floor`, for a floor that only rises.

It is the maximum spanning forest by stamp (Anderson, Blelloch and Tangwongsan, "Work-efficient
Batch-incremental Minimum Spanning Trees with Applications to the Sliding Window Model"), so expiry
never needs a replacement and late edges are nothing special. But it keeps only an equivalent
forest: one that connects the same vertices above every floor.

Each vertex has a secret random priority, and at most one tie, to a vertex of higher priority. An
edge is carried up from its lower end. Of it and the tie there, the more recent stays as the tie,
and the other is carried on between their two far ends. That move changes no answer at any floor,
so edges can be carried in any interleaving, which hides the cache misses. An edge whose ends meet
is the oldest of a cycle. A tie also has the parity of the path that it stands for, which tells an
odd cycle from an even one.
"""

import math
import secrets
from typing import Any

import cython
import numpy as np

from ..kit.arrays import Array, grown, record, roomy, zeros

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch

_LANES = 32
TIE = record(stamp=np.float64, parent=np.int32, tag=np.int32)  # tag: edge slot * 2 + parity
_CARRIED = record(stamp=np.float64, low=np.int32, high=np.int32, tag=np.int32)


class RecencyForest:
    def __init__(self) -> None:
        self.ties = zeros(0, TIE)
        self.ranks = zeros(0, np.int64)  # if given, by slot: the lower wins among equal stamps
        self.lanes = zeros(_LANES, _CARRIED)
        self.salt = secrets.randbits(64) | 1
        self.stir = secrets.randbits(64) | 1
        self.floor = -math.inf
        self.last_odd_cycle = math.nan  # the highest floor at which there is one
        self.size = 0  # live ties; the owner takes off those that expire

    def memory_bytes(self) -> int:
        return len(self.ties) * TIE.itemsize

    def reserve(self, vertex_bound: int) -> None:
        known = len(self.ties)
        if vertex_bound > known:
            ties = grown(self.ties, known, roomy(vertex_bound))
            ties["stamp"][known:] = math.nan  # above no floor
            self.ties = ties

    def copy(self) -> "RecencyForest":
        twin = RecencyForest()
        twin.ties = grown(self.ties, len(self.ties), len(self.ties))
        twin.salt, twin.stir = self.salt, self.stir
        twin.floor, twin.last_odd_cycle, twin.size = self.floor, self.last_odd_cycle, self.size
        return twin

    def is_bipartite(self) -> bool:
        return not self.last_odd_cycle >= self.floor

    def connected(self, u: Array, v: Array) -> Array:
        answer = np.zeros(len(u), np.bool_)
        joined = answer.view(np.uint8)
        with cython.nogil:
            for row in range(len(u)):
                if u[row] != NONE and v[row] != NONE:
                    joined[row] = self._root(u[row]) == self._root(v[row])
        return answer

    def weakest_between(self, u: int, v: int) -> int:
        """The slot of the earliest edge on the path between them, or NONE if there is no path."""
        weakest = NONE
        while u != v:
            if self._priority(u) > self._priority(v):
                u, v = v, u
            tie = self.ties[u]
            if not tie.stamp >= self.floor:
                return NONE
            if weakest == NONE or self._outranks(self.ties[weakest], tie.stamp, tie.tag):
                weakest = u
            u = tie.parent
        return NONE if weakest == NONE else self.ties[weakest].tag >> 1

    def insert(self, u: Array, v: Array, stamp: Array, slots: Array | None, dropped: Array) -> int:
        """List in `dropped` the stamp and tag of each edge that closes a cycle, and count them."""
        row = busy = count = 0
        while busy or row < len(u):
            while busy < _LANES and row < len(u):
                self.lanes[busy].stamp = stamp[row]
                self.lanes[busy].tag = 1 if slots is None else slots[row] * 2 + 1
                self._carry(busy, u[row], v[row])
                busy += 1
                row += 1
            lane = 0
            while lane < busy:
                edge = self.lanes[lane]
                if edge.low == edge.high:
                    dropped[count].stamp, dropped[count].tag = edge.stamp, edge.tag
                    count += 1
                    if edge.tag & 1 and not self.last_odd_cycle >= edge.stamp:
                        self.last_odd_cycle = edge.stamp
                elif self._step(lane):
                    lane += 1
                    continue
                busy -= 1
                self.lanes[lane] = self.lanes[busy]
        return count

    def _outranks(self, tie: Any, stamp: float, tag: int) -> bool:
        if tie.stamp == stamp and len(self.ranks):
            return self.ranks[tie.tag >> 1] < self.ranks[tag >> 1]
        return tie.stamp >= stamp

    def _priority(self, vertex: int) -> int:
        """A secret one-to-one scrambling."""
        mixed = vertex * self.salt
        return (mixed ^ mixed >> 32) * self.stir

    def _carry(self, lane: int, u: int, v: int) -> None:
        u_is_low = self._priority(u) < self._priority(v)
        low = v + (u - v) * u_is_low  # a branch here would be mispredicted half the time
        self.lanes[lane].low = low
        self.lanes[lane].high = u ^ v ^ low
        prefetch(self.ties[low])

    def _step(self, lane: int) -> bool:
        """Carry an edge past one vertex; false once it has come to rest."""
        edge = self.lanes[lane]
        tie = self.ties[edge.low]
        if self._outranks(tie, edge.stamp, edge.tag):
            self.lanes[lane].tag = edge.tag ^ tie.tag & 1
        else:
            self.ties[edge.low].stamp = edge.stamp
            self.ties[edge.low].parent = edge.high
            self.ties[edge.low].tag = edge.tag
            if not tie.stamp >= self.floor:
                self.size += 1
                return False
            self.lanes[lane].stamp = tie.stamp
            self.lanes[lane].tag = tie.tag ^ edge.tag & 1
        self._carry(lane, tie.parent, edge.high)
        return True

    def _root(self, vertex: int) -> int:
        while self.ties[vertex].stamp >= self.floor:
            vertex = self.ties[vertex].parent
        return vertex
