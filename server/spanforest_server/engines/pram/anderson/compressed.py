"""The compressed path tree (Algorithm 1): O(k lg(1 + n/k)) expected work for k marked nodes.

ExpandCluster's recursion is run from the bottom up, a level at a time, so one pass both marks the
clusters and expands them. A cluster's boundary nodes represent its ancestors. So the team holds the
marked nodes and the boundaries of the clusters expanded so far, until each contracts in its turn.
It is packed at each level, which makes the depth O(log n log k).

The graphs that the calls return are all kept in one set of ports, by node. Two clusters may share a
boundary node but never a port, so taking their union costs nothing.
"""

from typing import NamedTuple

from ..machine import Lanes, select
from ..primitives.packing import Items, joined, packed
from ..primitives.records import NONE
from .contraction import Contraction
from .ports import Ports, each_port, renamed


class PathTree(NamedTuple):
    """A processor for each link: the nodes that it joins, and the heaviest edge between them."""

    me: Lanes
    a: Lanes
    b: Lanes
    heaviest: Lanes


def compressed_path_tree(tree: Contraction, marked: Items) -> PathTree:
    """Of every component. With k distinct nodes marked it has under 2k links (Lemma 3.3)."""
    machine = tree.machine
    with machine.phase("compressed path tree"):
        graph = _Graph(tree, marked.item)
        team = tree.distinct(Items(marked.me, tree.base[marked.item]))
        expanded = [] if team.size else [team]
        while team.size:
            me, record = team
            node, above = tree.node[record], tree.above[record]
            contracts = above == NONE
            boundary = [graph.take_child(port) for port in tree.ports.used(record, contracts)[1:]]
            graph.prune(node, contracts)
            expanded.append(Items(me, select(contracts, node, NONE)))
            first, second = (tree.above.read(end, end != NONE, NONE) for end in boundary)
            team = tree.distinct(Items(me, select(contracts, first, above)), Items(me, second))

        me, node = joined(machine, expanded)
        me, port = each_port(machine, Items(*packed(machine, me, node != NONE, node)))
        mate, heaviest = graph.ports.follow(port)
        return PathTree(*packed(machine, me, mate > port, port // 3, mate // 3, heaviest))


class _Graph:
    def __init__(self, tree: Contraction, marked: Lanes) -> None:
        self._tree = tree
        self.ports = Ports(tree.machine, "path tree", len(tree.base))
        self._marked = tree.machine.array("marked", len(tree.base))
        self._marked[marked] = 1

    def take_child(self, port: Lanes) -> Lanes:
        """Lines 3 to 7, for the binary child at a record's port. Returns the record beyond it.

        A child that is marked has been expanded already, and has left a link at that port.
        """
        mate, heaviest = self._tree.ports.follow(port)
        here, there = renamed(port, self._tree.node), renamed(mate, self._tree.node)
        self._join(here, there, heaviest, self.ports.mate.read(here, port != NONE) == NONE)
        return mate // 3

    def prune(self, node: Lanes, where: Lanes) -> None:
        """Line 14."""
        unmarked = where & ~self._marked[node]
        degree, port, _ = self.ports.used(node, unmarked)
        leaf = degree == 1
        mate = self.ports.mate.read(port, leaf)
        self._clear(port, mate, leaf)
        self._splice_out(select(leaf, mate // 3, node), unmarked)

    def _splice_out(self, node: Lanes, where: Lanes) -> None:
        degree, first, second = self.ports.used(node, where & ~self._marked[node])
        (a, to_a), (b, to_b) = self.ports.follow(first), self.ports.follow(second)
        self._join(a, b, self._tree.heavier(to_a, to_b), degree == 2)
        self._clear(first, second, degree == 2)

    def _join(self, a: Lanes, b: Lanes, heaviest: Lanes, where: Lanes) -> None:
        self.ports.point(a, b, heaviest, where)
        self.ports.point(b, a, heaviest, where)

    def _clear(self, a: Lanes, b: Lanes, where: Lanes) -> None:
        self.ports.mate.write(a, NONE, where)
        self.ports.mate.write(b, NONE, where)
