"""The components of distance-2 graphs, which tell bipartiteness (Lemma 4.5).

Proposition 4.3 turns a graph into G', of degree 3, where a vertex u of degree d is a cycle
u1 u1' u2 u2' ... ud ud' and the edges leave from the *ports* ui. The ui' are *spacers*. The paths
of length 2 in G', by their middle node, give these edges of its distance-2 graph:

    through ui'                   ui - u(i+1)
    through ui, joined to vj      u(i-1)' - ui'      ui' - vj      u(i-1)' - vj

The last closes a triangle with the two before it, so it is left out. What remains has degree 3
already: a ring of the ports of each vertex, a ring of its spacers, and for each edge two more,
from either end's spacer to the other's port. `Forests` keeps just such rings, so the second
reduction of degrees is not needed. (With its rings contracted, this is the double cover.)

Two cases that the paper misses do not arise. An isolated vertex, for which Lemma 4.5 fails, has no
node in G'. And an edge is named by its middle node, so no two paths have to share one.
"""

import numpy as np

from ...values import Integers
from ..machine import Word
from ..primitives.space import Columns, Space
from .forests import Forests


class DistanceTwo:
    """The ring of u's ports is vertex 2u of `forests`, and that of its spacers is 2u + 1."""

    def __init__(
        self, space: Space, graphs: Columns, vertices: int, edges: int, epsilon: float
    ) -> None:
        self.forests = Forests(space, graphs, 2 * vertices, 2 * edges, epsilon)

    def reserve(self, edges: int) -> None:
        self.forests.reserve(2 * edges)

    def load(self, edges: Integers, graph: Integers, u: Integers, v: Integers) -> None:
        side = np.tile([0, 1], len(edges))
        edges, graph, u, v = (np.repeat(column, 2) for column in (edges, graph, u, v))
        self.forests.load(2 * edges + side, graph, 2 * u + side, 2 * v + 1 - side)

    def insert(self, graph: Word, edge: Word, u: Word, v: Word) -> None:
        for side in 0, 1:
            self.forests.insert(graph, 2 * edge + side, 2 * u + side, 2 * v + 1 - side)

    def delete(self, graph: Word, edge: Word) -> None:
        for side in 0, 1:
            self.forests.delete(graph, 2 * edge + side)
