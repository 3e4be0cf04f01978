"""The sparsification tree, with all levels updated at once (Propositions 3.4 and 4.4).

A node's base graph is the union of its children's spanning forests. A leaf is a pair of vertices,
with a ring of its parallel edges, whose head is its forest. Levels are two heights apart, so a node
has up to 16 children: any constant will do (footnote 9), and this one halves the space.

An update is two rounds, in each of which the levels run side by side. In the first, each finds what
it can alone. In the second, each takes the edge that has newly entered the forest below it. Height
h takes O(1) steps and O(2^(h(1/2+ε))) work, so the root's work dominates (Theorems 3.1 and 4.1).
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...values import Integers
from ..machine import Array, Machine, Model, Word, maximum, minimum, select
from ..primitives.constant_time import constant_time_minimum
from ..primitives.records import NONE
from ..primitives.space import Columns, Space
from .level import Level, NodeIndex
from .rings import Rings
from .vertices import Vertices

DEFAULT_EPSILON = 0.25


class SpanningForest:
    """A `DynamicStructure` for a CRCW machine, which ignores weights and arrivals.

    Depth is a constant that rises as `epsilon` falls. The first `active` vertices begin active,
    by default all of them, and only active vertices may be given edges.
    """

    def __init__(
        self,
        machine: Machine,
        vertices: int,
        epsilon: float = DEFAULT_EPSILON,
        active: int | None = None,
    ) -> None:
        if machine.model not in (Model.COMMON_CRCW, Model.ARBITRARY_CRCW):
            raise ValueError(f"constant time needs concurrent writes, not {machine.model.value}")
        if not 0 < epsilon <= 0.5:
            raise ValueError(f"epsilon must be above 0 and at most 0.5, not {epsilon}")
        active = vertices if active is None else active
        if not 0 <= active <= vertices:
            raise ValueError(f"{active} of {vertices} vertices cannot be active")
        self._machine, self._epsilon = machine, epsilon
        self._space = space = Space(machine, "spanning forest")
        self._vertices = Vertices(space.part("vertices"), vertices, active)
        self._edges = Columns(space)
        self._u, self._v = self._edges.column("u"), self._edges.column("v")

        top = max((vertices - 1).bit_length(), 2)
        self._leaves = NodeIndex(space.part("leaves"), 0, top)
        self._parallel = Rings(self._leaves.nodes, self._edges)
        # A forest of height h - 2 has under 2^(h-1) edges, and half as many on the diagonal.
        self.levels = [
            Level(
                space.part(f"height {h}"), h, top, min(4**h, (4 if h == top else 8) << h), epsilon
            )
            for h in range(2 + top % 2, top + 1, 2)
        ]
        self.levels[-1].index.nodes.reserve(1)  # the root is node 0, even while it has no edge
        self._root = self.levels[-1].forests
        self.in_forest = self._root.in_forest
        self._forest_edges = space.array("forest edges", 1)
        self._odd = space.array("odd", len(self.levels))

    def memory_bytes(self) -> int:
        return self._space.memory_bytes()

    def load(self, u: Integers, v: Integers, weight: Integers) -> None:
        if not len(u):
            return
        u, v = np.minimum(u, v, dtype=np.int64), np.maximum(u, v, dtype=np.int64)
        self._reserve(len(u))
        self._u.upload(u)
        self._v.upload(v)
        edges = self._parallel.load(np.arange(len(u)), self._leaves.load(u, v))[0]
        for i, level in enumerate(self.levels):
            edges = level.load(u, v, edges)
            trees, doubled = level.forests.trees, level.distance_two.forests.trees
            self._odd.upload(doubled.download() != 2 * trees.download(), [i])
        self._forest_edges.upload([len(edges)])

    def activate(self) -> Word:
        """ActivateNode: a vertex that was not active, or NONE if all are."""
        return self._vertices.activate()

    def deactivate(self, vertex: Word) -> Word:
        """DeactivateNode. Gives 0, and changes nothing, unless it is active and isolated."""
        if allowed := self._vertices.is_active[vertex] & self._root.is_isolated(0, vertex):
            self._vertices.deactivate(vertex)
        return allowed

    def component_count(self) -> Word:
        """Among the active vertices."""
        return self._vertices.count() - self._forest_edges[0]

    def connected(self, u: Word, v: Word) -> Word:
        return self._root.connected(0, u, v)

    def is_bipartite(self) -> Word:
        """Lemma 4.6: whether every base graph is."""
        answer = self._machine.array("bipartite", 1, 1)
        answer.write(0, 0, self._odd[self._machine.processors(len(self.levels))])
        return answer[0]

    def insert(self, edge: Word, u: Word, v: Word, weight: Word, arrival: Word) -> Word:
        """Gives the edge itself if it stays out of the forest, or else NONE."""
        with self._machine.phase("sparsification"):
            self._reserve(int(edge) + 1)
            u, v = minimum(u, v), maximum(u, v)
            self._u[edge], self._v[edge] = u, v
            # By observation (2), the forests that it enters are the lowest ones.
            nodes, enters = self._messages("nodes"), self._messages("enters")
            enters[0] = self._parallel.add(self._leaves.count(u, v, 1), edge) == NONE

            def test(i: int, level: Level) -> None:
                nodes[i] = node = level.index.count(u, v, 1)
                enters[i + 1] = ~level.connected(node, u, v)

            def take(i: int, level: Level) -> None:
                if enters[i]:
                    level.insert(nodes[i], edge, u, v)
                    self._odd[i] = level.is_odd()

            self._side_by_side(test)
            self._side_by_side(take)
            self._forest_edges[0] += (entered := enters[len(self.levels)])
            return select(entered, NONE, edge)

    def delete(self, edge: Word) -> Word:
        """Gives the edge that replaces it in the forest, or NONE."""
        with self._machine.phase("sparsification"):
            u, v, was_in_forest = self._u[edge], self._v[edge], self.in_forest[edge]
            nodes, found = self._messages("nodes"), self._messages("found")
            leaf = self._leaves.count(u, v, -1)
            was_head = self._parallel.head[leaf] == edge
            self._parallel.remove(edge)
            found.write(0, self._parallel.head[leaf], was_head)

            def search(i: int, level: Level) -> None:
                node = level.index.count(u, v, -1)
                if level.forests.holds(edge):
                    nodes[i], found[i + 1] = node, level.delete(node, edge)

            def take(i: int, level: Level) -> None:
                node = nodes[i]
                if node != NONE and (new := self._highest(found, i)) != NONE:
                    level.insert(node, new, self._u[new], self._v[new])
                self._odd[i] = level.is_odd()

            self._side_by_side(search)
            self._side_by_side(take)
            replacement = select(was_in_forest, self._highest(found, len(self.levels)), NONE)
            self._forest_edges[0] -= was_in_forest & (replacement == NONE)
            return replacement

    def replacement(self, edge: Word) -> Word:
        """An edge that could replace this forest edge, or NONE. No forest changes.

        By observation (3) it is in the forest of every level, and the head of its ring.
        """
        with self._machine.phase("sparsification"):
            found, parallel = self._messages("found"), self._parallel.next[edge]
            found.write(0, parallel, parallel != edge)
            self._side_by_side(lambda i, level: found.write(i + 1, level.forests.replacement(edge)))
            return self._highest(found, len(self.levels))

    def _highest(self, found: Array, below: int) -> Word:
        """What replaced a tree edge under level `below`: the highest edge that was found there.

        The paper uses the lowest one at every level, but a higher forest may have both of its ends
        on one side of the cut. It is sure to cross only where a level has found none of its own.
        """
        me = self._machine.processors(below + 1)
        negated = select(found[me] != NONE, -me, 0)
        return found[-constant_time_minimum(self._machine, me, negated, 2 * self._epsilon)]

    def _messages(self, name: str) -> Array:
        """A cell for each level to hear from the one below, and one for the root to answer in."""
        return self._machine.array(name, len(self.levels) + 1, NONE)

    def _side_by_side(self, task: Callable[[int, Level], None]) -> None:
        self._machine.fork([partial(task, i, level) for i, level in enumerate(self.levels)])

    def _reserve(self, edges: int) -> None:
        if edges > self._edges.room:
            self._edges.reserve(edges)
            for level in self.levels:
                level.reserve(self._edges.room)
