"""The memory of a pool of topology trees: its links and its clusters. Each routine is O(1).

A cluster has three *ports*, each for an edge that leaves it. Port i of cluster c is named 4c + i.
A cluster with two or three such edges has a *centre*, a node on the paths between them.
"""

from collections.abc import Sequence

from ..machine import Array, Machine, Word
from ..primitives.records import NONE

PORTS = [tuple(port for port in range(3) if mask >> port & 1) for mask in range(8)]
"""By bit mask."""

MOST_PORTS_OF_MATES = 4
"""So a cluster of degree 3 is a single node, and it can only take in a cluster of degree 1."""


class Rows:
    """Hands out rows of some columns. The free ones are chained through the first column."""

    def __init__(self, machine: Machine, name: str, columns: Sequence[Array]) -> None:
        self.columns = columns
        self.first_free = machine.array(f"{name}.first_free", 1, NONE)
        self.ever_used = machine.array(f"{name}.ever_used", 1)

    def memory_bytes(self) -> int:
        return sum(column.memory_bytes() for column in self.columns)

    def take(self) -> Word:
        row = self.first_free[0]
        if row != NONE:
            self.first_free[0] = self.columns[0][row]
            return row
        row = self.ever_used[0]
        self.ever_used[0] = row + 1
        if row >= len(self.columns[0]):
            self._extend(int(row) + 16)
        return row

    def release(self, row: Word) -> None:
        self.columns[0][row] = self.first_free[0]
        self.first_free[0] = row

    def take_first(self, count: int) -> None:
        """Between runs: exactly the first rows are in use."""
        self._extend(count)
        self.first_free.upload([NONE])
        self.ever_used.upload([count])

    def _extend(self, size: int) -> None:
        for column in self.columns:
            column.extend(size)


class Links:
    """The edges of the forest."""

    def __init__(self, machine: Machine, name: str) -> None:
        self.edge = machine.array(f"{name}.edge", 0)
        self.weight = machine.array(f"{name}.weight", 0)
        self.arrival = machine.array(f"{name}.arrival", 0)
        self.rows = Rows(machine, name, [self.edge, self.weight, self.arrival])

    def add(self, edge: Word, weight: Word, arrival: Word) -> Word:
        link = self.rows.take()
        self.edge[link], self.weight[link], self.arrival[link] = edge, weight, arrival
        return link

    def heaviest(self, best: Word, *others: Word) -> Word:
        most = self.weight[best]
        for link in others:
            if link != best:
                weight = self.weight[link]
                if weight > most or (weight == most and self.arrival[link] > self.arrival[best]):
                    best, most = link, weight
        return best


class Clusters:
    def __init__(self, machine: Machine, name: str) -> None:
        self.mate = machine.array(f"{name}.mate", 0, NONE)
        """The other child of the parent."""
        self.above = machine.array(f"{name}.above", 0, NONE)
        """4 * parent + turn. An edge that leaves by port i leaves the parent by port i XOR turn."""
        self.used = machine.array(f"{name}.used", 0)
        """The mask of the ports that have an edge."""
        self.twin = [machine.array(f"{name}.twin{port}", 0) for port in range(3)]
        """The port at the edge's other end, on the same level."""
        self.reach = [machine.array(f"{name}.reach{port}", 0) for port in range(3)]
        """The heaviest link from the centre (or a leaf's node) out over the edge."""
        self.rows = Rows(machine, name, [self.mate, self.above, self.used, *self.twin, *self.reach])

    def add(self) -> Word:
        cluster = self.rows.take()
        self.mate[cluster], self.above[cluster], self.used[cluster] = NONE, NONE, 0
        return cluster

    def ports(self, cluster: Word) -> tuple[int, ...]:
        return PORTS[self.used[cluster]]

    def twins(self, cluster: Word) -> dict[int, Word]:
        return {port: self.twin[port][cluster] for port in self.ports(cluster)}
