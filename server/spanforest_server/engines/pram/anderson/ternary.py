"""Batch link and cut for any degree, by reduction to degree three (section 2.2).

Vertex v is the node 3v, and edge e has a node for each end, 3e + 1 and 3e + 2. The ends at a vertex
hang from it in a list, whose links weigh nothing:

    v --- end --- end --- end        port 0 points back along the list, and port 1 on
           |       |       |         port 2 is the edge itself

A batch of k changes O(k) nodes. Editing the lists takes O(log d) depth and O(k log d) work, where d
is the most edges of the batch at one vertex.
"""

from ..machine import Lanes, Machine, select
from ..primitives.coins import Coins
from ..primitives.packing import Items, anyone, distinct, joined
from ..primitives.records import NONE
from .contraction import Contraction
from .edges import EdgeTable


def node_of(vertex: Lanes) -> Lanes:
    return 3 * vertex


class TernaryForest:
    def __init__(self, machine: Machine, coins: Coins, edges: EdgeTable) -> None:
        self._machine, self._coins, self._edges = machine, coins, edges
        self.tree = Contraction(machine, coins, edges.heavier)
        self._back, self._on = machine.array("back", 0, NONE), machine.array("on", 0, NONE)
        self._scratch = machine.array("scratch", 0)
        self._by_node = self._back, self._on, self._scratch

    def memory_bytes(self) -> int:
        return self.tree.memory_bytes() + sum(array.memory_bytes() for array in self._by_node)

    def reserve(self, bound: int) -> None:
        """Make room for the vertices and the edges whose numbers are less."""
        for array in (*self._by_node, self.tree.base):
            array.extend(3 * bound)

    def update(self, cut: Items, link: Items | None = None) -> None:
        """Both in one propagation. What results must be a forest."""
        with self._machine.phase("degree reduction"):
            touched = self._unlist(cut) if cut.size else []
            if link and link.size:
                touched += self._enlist(link)
            if not touched:
                return
            nodes = distinct(self._machine, touched, self._scratch)
            node = nodes.item
            back, on = self._back[node], self._on[node]
            is_end = back != NONE
            mates = (
                select(is_end, 3 * back + 1, NONE),
                select(on != NONE, 3 * on, NONE),
                select(is_end, 3 * (node + 3 - 2 * (node % 3)) + 2, NONE),
            )
            edges = NONE, NONE, select(is_end, node // 3, NONE)
        self.tree.rewire(nodes, mates, edges)

    def _unlist(self, edges: Items) -> list[Items]:
        """Pointer jumping finds the node before each run of ends that go."""
        machine, (me, edge) = self._machine, edges
        me, end = joined(machine, [(me, 3 * edge + 1), (me, 3 * edge + 2)])
        goes = machine.array("goes", len(self._back))
        goes[end] = 1
        back, on = self._back[end], self._on[end]
        while anyone(machine, skips := goes[back]):
            back = self._back.read(back, skips, back)
            self._back[end] = back
        last = ~goes.read(on, on != NONE)
        self._on.write(back, on, last)
        self._back.write(on, back, last & (on != NONE))
        self._back[end] = self._on[end] = NONE
        return [Items(me, node) for node in (end, back, on)]

    def _enlist(self, edges: Items) -> list[Items]:
        """Of the ends that wait behind a node, one gets in, and half the rest move behind it."""
        machine, (me, edge) = self._machine, edges
        u, v = self._edges.u[edge], self._edges.v[edge]
        me, end, back = joined(
            machine, [(me, 3 * edge + 1, node_of(u)), (me, 3 * edge + 2, node_of(v))]
        )
        waits, turn = me >= 0, 0
        while anyone(machine, waits):
            on = self._on[back]
            self._on.write(back, end, waits)
            winner = self._on[back]
            wins = waits & (winner == end)
            self._on.write(end, on, wins)
            self._back.write(end, back, wins)
            self._back.write(on, end, wins & (on != NONE))
            waits, turn = waits & ~wins, turn - 1  # the levels' coins have the turns from 0 up
            back = select(waits & self._coins.flip(end, turn), winner, back)
        return [Items(me, node) for node in (end, self._back[end], self._on[end])]
