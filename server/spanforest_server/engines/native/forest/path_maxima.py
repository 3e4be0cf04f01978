"""A forest with path maxima (Sleator and Tarjan's link-cut tree), at one node a vertex.

Each preferred path is a splay tree ordered by depth, so a splay subtree is a run of the path.
`edge` of a node is the forest edge that joins its run to its `parent`, whether that is a splay
parent or the vertex that the path hangs from. That holds through reversals and changes of
preferred child, so only a rotation moves edges, and each forest edge is on exactly one node.

`heaviest` is the heaviest edge inside a node's run. Rotations only mark it stale, and a query
recomputes the part that it needs. Every operation is O(log n) amortised.
"""

import cython
import numpy as np

from ..kit.arrays import Array, grown, record, roomy, zeros
from .edge_table import EdgeTable

if not cython.compiled:
    from ..kit.intrinsics import NONE, prefetch

_STALE = -2
_SCOUTED_STEPS = 24
_NODE = record(
    child=(np.int32, 2), parent=np.int32, edge=np.int32, heaviest=np.int32, flipped=np.int32
)


class PathMaxima:
    def __init__(self, edges: EdgeTable) -> None:
        self.edges = edges
        self.nodes = zeros(0, _NODE)

    def memory_bytes(self) -> int:
        return len(self.nodes) * _NODE.itemsize

    def reserve(self, vertices: int) -> None:
        known = len(self.nodes)
        if vertices > known:
            self.nodes = grown(self.nodes, known, roomy(vertices))
            with cython.nogil:
                for vertex in range(known, len(self.nodes)):
                    self.isolate(vertex)

    def isolate(self, vertex: int) -> None:
        self.hang(vertex, NONE, NONE)

    def hang(self, vertex: int, parent: int, edge: int) -> None:
        """Make `vertex` a path of its own below `parent`, whatever it was. For building afresh."""
        self.nodes[vertex].child[0] = self.nodes[vertex].child[1] = NONE
        self.nodes[vertex].parent = parent
        self.nodes[vertex].edge = edge
        self.nodes[vertex].heaviest = NONE
        self.nodes[vertex].flipped = False

    def link(self, edge: int) -> None:
        """Add an edge whose ends are in different trees."""
        u, v = self.edges.names[edge].ends[0], self.edges.names[edge].ends[1]
        self._make_root(u)
        self._expose(v)
        self.nodes[u].parent = v
        self.nodes[u].edge = edge

    def cut(self, edge: int) -> None:
        """Remove a forest edge."""
        u, v = self.edges.names[edge].ends[0], self.edges.names[edge].ends[1]
        self._expose(u)
        self._splay(v)
        below = v
        if self.nodes[v].parent == NONE:  # v is on the path above u, so u alone follows it
            below = u
            self.nodes[v].child[1] = NONE
            self.nodes[v].heaviest = _STALE
        self.nodes[below].parent = self.nodes[below].edge = NONE

    def heaviest_between(self, u: int, v: int) -> int:
        """The heaviest edge on the path between two connected vertices; NONE if they are one."""
        self._make_root(u)
        self._expose(v)
        return self._heaviest_under(v)

    def list_path(self, u: int, v: int, vertices: Array, edges: Array) -> int:
        """List the path between two connected vertices from `u` on, and count its edges."""
        self._make_root(u)
        self._expose(v)
        count, node, came_from = 0, v, NONE  # an in-order walk of the splay tree
        while node != NONE:
            self._push(node)
            left, right = self.nodes[node].child[0], self.nodes[node].child[1]
            following = self.nodes[node].parent
            if came_from == following and left != NONE:
                following = left
            elif right == NONE or came_from != right:
                if left != NONE:
                    edges[count] = self.nodes[left].edge
                    count += 1
                vertices[count] = node
                if right != NONE:
                    edges[count] = self.nodes[right].edge
                    count += 1
                    following = right
            came_from, node = node, following
        return count

    def scout(self, walkers: Array, count: int) -> None:
        """Load what exposing each of `walkers[:count]` will read. The array is used up.

        A splay waits for one cache miss after another; walks side by side overlap theirs.
        """
        for _ in range(_SCOUTED_STEPS):
            walking = 0
            for position in range(count):
                node = self.nodes[walkers[position]]
                if node.parent != NONE:
                    prefetch(self.nodes[node.parent])
                    prefetch(self.edges.states[node.edge])
                    walkers[walking] = node.parent
                    walking += 1
            count = walking

    def _side(self, node: int) -> int:
        """Which splay child `node` is, or NONE for the root of a splay tree."""
        parent = self.nodes[node].parent
        if parent == NONE:
            return NONE
        if self.nodes[parent].child[0] == node:
            return 0
        return 1 if self.nodes[parent].child[1] == node else NONE

    def _push(self, node: int) -> None:
        if self.nodes[node].flipped:
            left, right = self.nodes[node].child[1], self.nodes[node].child[0]
            self.nodes[node].child[0], self.nodes[node].child[1] = left, right
            self.nodes[node].flipped = False
            if left != NONE:
                self.nodes[left].flipped ^= 1
            if right != NONE:
                self.nodes[right].flipped ^= 1

    def _rotate(self, node: int, side: int) -> None:
        """Lift `node`, the child on `side`, above its parent."""
        parent = self.nodes[node].parent
        above = self.nodes[parent].parent
        parent_side = self._side(parent)
        if parent_side != NONE:
            self.nodes[above].child[parent_side] = node
        inner = self.nodes[node].child[1 - side]
        between = self.nodes[node].edge
        self.nodes[node].edge = self.nodes[parent].edge
        if inner == NONE:
            self.nodes[parent].edge = between
        else:
            self.nodes[parent].edge = self.nodes[inner].edge
            self.nodes[inner].edge = between
            self.nodes[inner].parent = parent
        self.nodes[parent].child[side] = inner
        self.nodes[parent].parent = node
        self.nodes[node].child[1 - side] = parent
        self.nodes[node].parent = above
        self.nodes[parent].heaviest = self.nodes[node].heaviest = _STALE

    def _splay(self, node: int) -> None:
        while self._side(node) != NONE:
            parent = self.nodes[node].parent
            has_grandparent = self._side(parent) != NONE
            if has_grandparent:
                self._push(self.nodes[parent].parent)
            self._push(parent)
            self._push(node)
            side = self._side(node)
            if not has_grandparent:
                self._rotate(node, side)
            elif self._side(parent) == side:
                self._rotate(parent, side)
                self._rotate(node, side)
            else:
                self._rotate(node, side)
                self._rotate(node, 1 - side)
        self._push(node)

    def _expose(self, vertex: int) -> None:
        """Make the path from the root to `vertex` one splay tree, with `vertex` on top."""
        below, node = NONE, vertex
        while node != NONE:
            self._splay(node)
            self.nodes[node].child[1] = below
            self.nodes[node].heaviest = _STALE
            below, node = node, self.nodes[node].parent
        self._splay(vertex)

    def _make_root(self, vertex: int) -> None:
        self._expose(vertex)
        self.nodes[vertex].flipped ^= 1

    def _heavier(self, edge: int, other: int) -> int:
        if edge == NONE or other == NONE:
            return max(edge, other)
        return other if self.edges.lighter(edge, other) else edge

    def _heaviest_under(self, top: int) -> int:
        """Recompute the stale nodes under `top`, children first. Their parents are stale too."""
        node = top
        while self.nodes[top].heaviest == _STALE:
            left, right = self.nodes[node].child[0], self.nodes[node].child[1]
            if left != NONE and self.nodes[left].heaviest == _STALE:
                node = left
            elif right != NONE and self.nodes[right].heaviest == _STALE:
                node = right
            else:
                heaviest = NONE
                for side in range(2):
                    child = self.nodes[node].child[side]
                    if child != NONE:
                        heaviest = self._heavier(heaviest, self.nodes[child].edge)
                        heaviest = self._heavier(heaviest, self.nodes[child].heaviest)
                self.nodes[node].heaviest = heaviest
                node = self.nodes[node].parent
        return self.nodes[top].heaviest
