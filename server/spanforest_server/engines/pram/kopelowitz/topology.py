"""Path maxima in a dynamic forest of degree at most 3, by topology trees.

They are from Frederickson, "Ambivalent data structures for dynamic 2-edge-connectivity and k
smallest spanning trees", and stand in for the worst-case trees of Sleator and Tarjan.

A tree's nodes are the clusters of level 0. On each level, neighbours whose degrees add up to at
most 4 are paired as *mates*, until no more can be. Each pair, and each cluster left single, is a
cluster of the next level, which so has at most 5/6 as many. An update repairs O(1) clusters a
level. Every operation takes O(log n) steps of one processor at worst, for trees of n nodes.
"""

from dataclasses import dataclass

from ...values import Integers
from ..machine import Machine, Word
from ..primitives.records import NONE
from .topology_layout import MOST_PORTS_OF_MATES, Clusters, Links
from .topology_load import load_forest


@dataclass(slots=True, eq=False)
class _Held:
    """A cluster's row, in registers while its level is repaired."""

    number: Word
    mate: Word | None
    above: Word
    twins: dict[int, Word]


class TopologyForest:
    """Any number of trees, over nodes that the caller numbers. A node with no edge has no state.

    The trees share free lists, so branches that update side by side need a pool each.
    """

    def __init__(self, machine: Machine, name: str) -> None:
        self._machine = machine
        self._leaf = machine.array(f"{name}.leaf", 0, NONE)
        self._links = Links(machine, f"{name}.links")
        self._clusters = Clusters(machine, f"{name}.clusters")

    def memory_bytes(self) -> int:
        return sum(p.memory_bytes() for p in (self._leaf, self._links.rows, self._clusters.rows))

    def extend(self, nodes: int) -> None:
        """Take address space for the nodes below this number."""
        self._leaf.extend(nodes)

    def load(
        self, a: Integers, b: Integers, edge: Integers, weight: Integers, arrival: Integers
    ) -> None:
        """The uncounted initial build: between runs, on an empty pool."""
        if len(a):
            load_forest(self._leaf, self._links, self._clusters, a, b, edge, weight, arrival)

    def link(self, a: Word, b: Word, edge: Word, weight: Word, arrival: Word) -> None:
        """Join two trees."""
        clusters, link = self._clusters, self._links.add(edge, weight, arrival)
        (x, i), (y, j) = self._open_port(a), self._open_port(b)
        clusters.twin[i][x], clusters.twin[j][y] = 4 * y + j, 4 * x + i
        clusters.reach[i][x] = clusters.reach[j][y] = link
        self._repair([x, y], [])

    def cut(self, a: Word, b: Word) -> None:
        clusters, x, y = self._clusters, self._leaf[a], self._leaf[b]
        i, j = self._ports_between(x, y)
        self._links.rows.release(clusters.reach[i][x])
        changed, dead = [], []
        for node, leaf, port in (a, x, i), (b, y, j):
            if used := clusters.used[leaf] ^ 1 << port:
                clusters.used[leaf] = used
                changed.append(leaf)
            else:
                self._leaf[node] = NONE
                dead.append(leaf)
        self._repair(changed, dead)

    def connected(self, a: Word, b: Word) -> Word:
        if same := a == b:
            return same
        x, y, above = self._leaf[a], self._leaf[b], self._clusters.above
        while x != y and x != NONE and y != NONE:
            x, y = above[x] >> 2, above[y] >> 2  # NONE stays NONE
        return (x == y) & (x != NONE)

    def heaviest(self, a: Word, b: Word) -> Word:
        """The `edge` of the heaviest link on the path; NONE if there is no path or it is empty."""
        clusters, x, y = self._clusters, self._leaf[a], self._leaf[b]
        if x != y and x != NONE and y != NONE:
            from_a = {port: clusters.reach[port][x] for port in clusters.ports(x)}
            from_b = {port: clusters.reach[port][y] for port in clusters.ports(y)}
            while from_a and from_b:
                if (mate := clusters.mate[x]) == y:
                    i, j = self._ports_between(x, y)
                    return self._links.edge[self._links.heaviest(from_a[i], from_b[j])]
                x, from_a = self._climb(x, mate, from_a)
                y, from_b = self._climb(y, clusters.mate[y], from_b)
        return self._machine.given(NONE)

    def _climb(self, x: Word, mate: Word, out: dict[int, Word]) -> tuple[Word, dict[int, Word]]:
        """`out` has the heaviest link from some node out over each port. Do so for the parent."""
        clusters = self._clusters
        above = clusters.above[x]
        if mate == NONE:
            return above >> 2, out
        (i, j), turn = self._ports_between(x, mate), int(above & 3)
        lifted = {port ^ turn: link for port, link in out.items() if port != i}
        if far := [port for port in clusters.ports(mate) if port != j]:
            entry, turn = clusters.reach[j][mate], int(clusters.above[mate] & 3)
            for port in far:
                lifted[port ^ turn] = self._links.heaviest(
                    out[i], entry, clusters.reach[port][mate]
                )
        return above >> 2, lifted

    def _open_port(self, node: Word) -> tuple[Word, int]:
        clusters, leaf = self._clusters, self._leaf[node]
        if leaf == NONE:
            leaf = self._leaf[node] = clusters.add()
        used = clusters.used[leaf]
        for port in range(3):
            if ~(used & 1 << port):
                clusters.used[leaf] = used | 1 << port
                return leaf, port
        raise ValueError(f"node {int(node)} has three edges already")

    def _ports_between(self, x: Word, y: Word) -> tuple[int, int]:
        if x != NONE:
            for port in self._clusters.ports(x):
                if (twin := self._clusters.twin[port][x]) >> 2 == y:
                    return port, int(twin & 3)
        raise ValueError("the nodes have no edge between them")

    def _repair(self, changed: list[Word], dead: list[Word]) -> None:
        """Carry up a change to these clusters of level 0, for as long as it shows."""
        while changed or dead:
            level = _Level(self._clusters, self._links)
            level.bury(dead, changed)
            level.part()
            level.pair()
            changed, dead = level.rebuild_parents(), level.dead_parents


class _Level:
    """The repair of one level. Its lists hold O(1) registers.

    The clusters touched are connected, to one end of the updated edge or the other, and O(1) edges
    leave them. So each level adds O(1) to their number, and takes away a constant fraction.
    """

    def __init__(self, clusters: Clusters, links: Links) -> None:
        self.clusters, self.links = clusters, links
        self.touched: list[_Held] = []
        self.dead_parents: list[Word] = []

    def touch(self, number: Word) -> _Held:
        for held in self.touched:
            if held.number == number:
                return held
        clusters, mate = self.clusters, self.clusters.mate[number]
        held = _Held(
            number, None if mate == NONE else mate, clusters.above[number], clusters.twins(number)
        )
        self.touched.append(held)
        return held

    def bury(self, dead: list[Word], changed: list[Word]) -> None:
        """A parent dies with its last child."""
        clusters, widowed = self.clusters, []
        for number in dead:
            if (mate := clusters.mate[number]) != NONE:
                clusters.mate[mate] = NONE
                if mate not in dead:
                    widowed.append(mate)
            elif (above := clusters.above[number]) != NONE:
                self.dead_parents.append(above >> 2)
            clusters.rows.release(number)
        for number in changed + widowed:
            self.touch(number)

    def part(self) -> None:
        """Separate the mates that may be so no longer. One of them keeps the parent."""
        for x in self.touched:
            if x.mate is not None:
                y = self.touch(x.mate)
                if len(x.twins) + len(y.twins) > MOST_PORTS_OF_MATES or _inner(x) is None:
                    x.mate = y.mate = None
                    self.clusters.mate[x.number] = self.clusters.mate[y.number] = NONE
                    self.disown(x)

    def pair(self) -> None:
        """Make the matching maximal again. A cluster with no edge is a root."""
        clusters = self.clusters
        for x in self.touched:
            if x.mate is not None:
                continue
            for twin in x.twins.values():
                other = twin >> 2
                if clusters.mate[other] == NONE and (
                    len(x.twins) + len(clusters.ports(other)) <= MOST_PORTS_OF_MATES
                ):
                    y = self.touch(other)
                    x.mate, y.mate = other, x.number
                    clusters.mate[x.number], clusters.mate[other] = other, x.number
                    break
            else:
                if x.twins:
                    continue
                y = x
            if x.above != NONE and y.above != NONE:
                self.dead_parents.append(x.above >> 2)
                self.disown(x)

    def disown(self, x: _Held) -> None:
        x.above = x.above | NONE
        self.clusters.above[x.number] = NONE

    def rebuild_parents(self) -> list[Word]:
        """Returns those that changed."""
        clusters, families = self.clusters, []
        for x in self.touched:
            if x.mate is None:
                if x.twins:
                    families.append(self.rebuild([x]))
            elif x.number < x.mate:
                families.append(self.rebuild([x, self.touch(x.mate)]))
        changed = []
        joints: list[tuple[Word, int, Word]] = []
        for parent, below, differs in families:  # now that every `above` is right
            before = len(joints)
            for port, twin in below.items():
                lifted = clusters.above[twin >> 2] ^ twin & 3
                if differs or clusters.twin[port][parent] != lifted:
                    joints.append((parent, port, lifted))
            if differs or len(joints) > before:
                changed.append(parent)
        for parent, port, twin in joints:
            clusters.twin[port][parent] = twin
            clusters.twin[twin & 3][twin >> 2] = 4 * parent + port
        return changed

    def rebuild(self, children: list[_Held]) -> tuple[Word, dict[int, Word], bool]:
        """The parent, the twins of its ports on this level, and whether the rest of it changed."""
        clusters = self.clusters
        inherited = [child.above >> 2 for child in children if child.above != NONE]
        parent = inherited[0] if inherited else clusters.add()
        below: dict[int, Word] = {}
        reach: dict[int, Word] = {}
        centred = sum(len(child.twins) for child in children) - 2 * (len(children) - 1) > 1
        for child in children:
            inner = _inner(child)
            outer = [port for port in child.twins if port != inner]
            beyond = bool(below and outer)  # both have degree 2, and the first holds the centre
            turn = outer[0] ^ (outer[0] + 1) % 3 if beyond and outer[0] in below else 0
            if child.above != (above := 4 * parent + turn):
                clusters.above[child.number] = above
            for port in outer:
                below[port ^ turn] = child.twins[port]
                if centred:
                    reach[port ^ turn] = clusters.reach[port][child.number]
                if beyond and inner is not None:
                    back = child.twins[inner]
                    reach[port ^ turn] = self.links.heaviest(
                        reach[port ^ turn],
                        clusters.reach[inner][child.number],
                        clusters.reach[back & 3][back >> 2],
                    )
        used = sum(1 << port for port in below)
        if differs := bool(clusters.used[parent] != used):
            clusters.used[parent] = used
        for port, link in reach.items():
            if differs or clusters.reach[port][parent] != link:
                clusters.reach[port][parent], differs = link, True
        return parent, below, differs


def _inner(x: _Held) -> int | None:
    """The port that leads to its mate."""
    if x.mate is not None:
        for port, twin in x.twins.items():
            if twin >> 2 == x.mate:
                return port
    return None
