"""The sparsification tree, with its levels updated side by side (section 5, Theorem 1.1).

The node of height h that holds the edge (u, v) is named by (u >> h, v >> h). Its local graph is the
union of its children's MSFs, so the root's MSF is that of the whole graph. An update changes O(1)
edges of each graph on one path, in three stages:

1. side by side, each level finds what it would do alone;
2. one processor goes up the path, and works out what each level's child hands to it;
3. side by side, each level makes those changes.

Height h takes O(h) depth on O(√2^h) processors, so an update takes O(log n) on O(√n).
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...values import Integers
from ..machine import Machine, Operand, Word, maximum, minimum, select
from ..primitives.records import NONE, Record, Table, less
from ..primitives.space import Columns, Space
from ..primitives.trie import Trie
from ..primitives.twothree import Nodes
from .bundles import Bundles
from .level import Level


class _Plan:
    """The messages of one update, in memory, with a row for each height."""

    def __init__(self, machine: Machine, heights: int) -> None:
        self.path = Table(machine, "VCopy", heights, 3)  # the graph, and its copies of u and v
        self.found = machine.array("REdges", heights, NONE)
        self.added = Table(machine, "added", heights, 5, NONE)  # an edge, its vertices, its key
        self.cut = machine.array("cut", heights, NONE)
        self.linked = machine.array("linked", heights, NONE)
        self.removed = machine.array("removed", heights, NONE)


class DynamicMsf:
    """A `DynamicStructure` for an EREW machine."""

    def __init__(self, machine: Machine, vertices: int) -> None:
        self._machine, self._space = machine, Space(machine, "msf")
        self._height = height = max(vertices - 1, 1).bit_length()
        self._edges = Columns(self._space)
        self._u, self._v = self._edges.column("u"), self._edges.column("v")
        self._weight, self._arrival = self._edges.column("weight"), self._edges.column("arrival")
        self._graphs = Trie(self._space.part("graphs"), 1, height, fan_out=4)
        # The copy of u in the graph that holds (u, v) is found from u by the bits of v.
        self._copies = Trie(self._space.part("vertices"), vertices, height, fan_out=2)
        self._bundles = Bundles(self._space.part("bundles"), self._graphs.nodes[0], self._lighter)
        self.levels = {
            h: Level(
                self._space.part(f"level {h}"),
                self._graphs.nodes[h],
                self._copies.nodes[h],
                size=min(2 << h, vertices),
            )
            for h in range(1, height + 1)
        }
        self._top = self.levels[height]
        self.in_forest = self._top.in_forest

    def memory_bytes(self) -> int:
        trees = sum(level.dynamic_tree.memory_bytes() for level in self.levels.values())
        return self._space.memory_bytes() + trees

    def load(self, u: Integers, v: Integers, weight: Integers) -> None:
        count = len(u)
        if not count:
            return
        u, v = np.minimum(u, v, dtype=np.int64), np.maximum(u, v, dtype=np.int64)
        self._reserve(count)
        self._u.upload(u)
        self._v.upload(v)
        self._weight.upload(weight)
        self._arrival.upload(np.arange(count))
        digits = [2 * a + b for a, b in zip(self._bits(u), self._bits(v), strict=True)]
        graphs = self._graphs.load(np.zeros_like(u), digits)
        copies = self._copies.load(np.concatenate([u, v]), self._bits(np.concatenate([v, u])))
        edges = np.argsort(weight, kind="stable")
        edges = self._bundles.load(edges, graphs[0][edges])
        for h, level in self.levels.items():
            ends = copies[h].reshape(2, count).T[edges]
            edges = level.load(edges, weight[edges], graphs[h][edges], ends)

    def connected(self, u: Word, v: Word) -> Word:
        return self._top.connected(u, v)

    def heaviest(self, u: Word, v: Word) -> Word:
        return self._top.heaviest(u, v)

    def insert(self, edge: Word, u: Word, v: Word, weight: Word, arrival: Word) -> Word:
        """Section 5.2.1. The edge goes up for as long as it enters the forests."""
        with self._machine.phase("sparsification"):
            self._reserve(edge + 1)
            self._u[edge], self._v[edge] = minimum(u, v), maximum(u, v)
            self._weight[edge], self._arrival[edge] = weight, arrival
            plan = _Plan(self._machine, self._height + 1)
            pair = self._walk(plan, edge, 1)
            left_out = self._bundles.lightest(pair)
            self._bundles.insert(pair, edge)
            if self._bundles.lightest(pair) != edge:
                return edge

            def test(h: int) -> None:
                _, u, v = plan.path.read(h)
                plan.found[h] = self.levels[h].left_out(edge, u, v, (weight, arrival))

            self._side_by_side(test, self._height)
            for h in self.levels:
                plan.added.write(h, (edge, *plan.path.read(h)[1:], weight, arrival))
                plan.removed[h], left_out = left_out, plan.found[h]
                if left_out == edge:
                    break
                plan.cut[h], plan.linked[h] = left_out, edge
            self._side_by_side(partial(self._carry_out, plan), h)
            return left_out

    def delete(self, edge: Word) -> Word:
        """Section 5.2.2. A level's replacement is the lighter of its own and its child's."""
        with self._machine.phase("sparsification"):
            plan = _Plan(self._machine, self._height + 1)
            pair = self._walk(plan, edge, -1)
            was_lightest = self._bundles.lightest(pair) == edge
            self._bundles.delete(pair, edge)
            if not was_lightest:
                return plan.found[0]
            forests = 0  # the number of levels with the edge in a forest; one more holds it
            while forests < self._height and self.levels[forests + 1].in_forest[edge]:
                forests += 1
            reach = min(forests + 1, self._height)

            def search(h: int) -> None:
                level, (graph, u, v) = self.levels[h], plan.path.read(h)
                if was_in_forest := level.in_forest[edge]:
                    level.cut(edge)
                level.remove(edge)
                if was_in_forest:
                    plan.found[h] = level.replacement(graph, u, v)

            self._side_by_side(search, reach)
            best, ends = self._bundles.lightest(pair), plan.path.read(0)[1:]
            for h in range(1, reach + 1):
                if best != NONE:
                    ends = tuple(self._copies.parent[h - 1][copy] for copy in ends)
                    plan.added.write(h, (best, *ends, *self._key(best)))
                own = plan.found[h]
                if own != NONE and (best == NONE or self._lighter(own, best) == own):
                    best, ends = own, tuple(self.levels[h].vertex[2 * own + i] for i in (0, 1))
                plan.linked.write(h, best, h <= forests)
            self._side_by_side(partial(self._carry_out, plan), reach)
            return plan.linked[self._height]

    def _walk(self, plan: _Plan, edge: Word, change: int) -> Word:
        """Count an edge into or out of the tries, and note its path. Gives its leaf."""
        u, v = self._u[edge], self._v[edge]
        u_bits, v_bits = self._bits(u), self._bits(v)
        digits = [2 * a + b for a, b in zip(u_bits, v_bits, strict=True)]
        graphs = self._graphs.count(self._machine.given(0), digits, change)
        copies = self._copies.count(u, v_bits, change), self._copies.count(v, u_bits, change)
        for h, record in enumerate(zip(graphs, *copies, strict=True)):
            plan.path.write(h, record)
        return graphs[0]

    def _carry_out(self, plan: _Plan, h: int) -> None:
        level = self.levels[h]
        added, u, v, *key = plan.added.read(h)
        if added != NONE:
            level.add(added, u, v, tuple(key))
        for change, edges in (
            (level.cut, plan.cut),
            (level.link, plan.linked),
            (level.remove, plan.removed),
        ):
            if (edge := edges[h]) != NONE:
                change(edge)
        level.settle(plan.path.read(h)[0])

    def _side_by_side(self, task: Callable[[int], None], highest: int) -> None:
        self._machine.fork([partial(task, h) for h in range(1, highest + 1)])

    def _bits(self, vertex: Nodes) -> list[Nodes]:
        return [vertex >> h & 1 for h in range(self._height)]

    def _key(self, edge: Word) -> Record:
        return self._weight[edge], self._arrival[edge]

    def _lighter(self, edge: Word, other: Word) -> Word:
        return select(less(self._key(edge), self._key(other)), edge, other)

    def _reserve(self, edges: Operand) -> None:
        if edges > self._edges.room:
            self._edges.reserve(edges)
            self._bundles.reserve(self._edges.room)
            for level in self.levels.values():
                level.reserve(self._edges.room)
