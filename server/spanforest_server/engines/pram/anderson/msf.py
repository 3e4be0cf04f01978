"""A minimum spanning forest under batches of insertions (Algorithm 2, Theorem 1.1).

The table holds just the forest's edges. A batch of k takes O(k lg(1 + n/k)) expected work and
O(log² n) depth on the rake-compress tree, and one minimum spanning forest of O(k) edges.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..machine import Lanes, Machine
from ..primitives.coins import Coins
from ..primitives.packing import Items, joined, packed
from ..primitives.records import INFINITY, NONE, choose
from .boruvka import in_minimum_forest
from .compressed import compressed_path_tree
from .edges import Edges, EdgeTable
from .paths import heaviest_between
from .ternary import TernaryForest, node_of


class Inserted(NamedTuple):
    """Rows of the table: the whole batch, and the edges that left the forest or stayed out."""

    batch: Items
    dropped: Items


class IncrementalMsf:
    def __init__(self, machine: Machine, coins: Coins, key: Callable[[Edges], Lanes]) -> None:
        self._machine, self._coins = machine, coins
        self.edges = EdgeTable(machine, key)
        self.forest = TernaryForest(machine, coins, self.edges)

    def memory_bytes(self) -> int:
        return self.edges.rows.memory_bytes() + self.forest.memory_bytes()

    def insert(self, me: Lanes, edges: Edges) -> Inserted:
        """Self-loops and parallel edges are allowed."""
        machine, tree = self._machine, self.forest.tree
        with machine.phase("edge table"):
            batch = self.edges.add(me, edges)
            self.forest.reserve(len(self.edges.rows))
            u, v = node_of(edges.u), node_of(edges.v)
            ends = Items(*joined(machine, [(me, u), (me, v)]))

        paths = compressed_path_tree(tree, ends)
        with machine.phase("edge table"):
            old = paths.me.size
            me, u, v, edge = joined(machine, [paths, (me, u, v, batch.item)])
            real = edge != NONE
            key = choose(real, self.edges.order(edge, real), (-INFINITY, me))
        kept = in_minimum_forest(machine, self._coins, me, u, v, len(tree.base), key)

        with machine.phase("edge table"):
            cut, link, dropped = (
                Items(*packed(machine, me, which, edge))
                for which in (~kept & (me < old), kept & (me >= old), ~kept)
            )
            self.forest.update(cut, link)
            self.edges.remove(dropped)
        return Inserted(batch, dropped)

    def remove(self, rows: Items) -> None:
        """Cut these edges. Nothing takes their place."""
        with self._machine.phase("edge table"):
            self.forest.update(rows)
            self.edges.remove(rows)

    def heaviest(self, u: Lanes, v: Lanes) -> tuple[Lanes, Lanes]:
        """For each pair of vertices, whether a path joins them, and its heaviest edge or NONE."""
        return heaviest_between(self.forest.tree, node_of(u), node_of(v))
