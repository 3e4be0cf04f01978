"""Algorithm 1 of Anderson, Blelloch and Tangwongsan by itself, on a forest that is given."""

import numpy as np

from ..values import EdgeColumns, Vertices
from .anderson.compressed import compressed_path_tree
from .anderson.console import Console, as_arrivals
from .anderson.edges import Edges, lightest_first
from .anderson.msf import IncrementalMsf
from .anderson.ternary import node_of
from .machine import Cost, Lanes, select
from .primitives.packing import Items, packed
from .primitives.records import NONE


def path_tree(vertices: int, forest: EdgeColumns, marked: Vertices) -> tuple[EdgeColumns, Cost]:
    """The cost leaves out building the rake-compress tree."""
    console = Console(0)
    msf = IncrementalMsf(console.machine, console.coins, lightest_first)
    msf.forest.reserve(vertices)
    with console.run("build", forest.u, forest.v, forest.weight) as (me, u, v, weight):
        msf.insert(me, Edges(u, v, weight, weight, console.arrivals(me)))
    console.take_cost()

    def vertex_of(node: Lanes) -> Lanes:
        end, number = node % 3, node // 3
        at_u = msf.edges.u.read(number, end == 1, number)
        return select(end == 2, msf.edges.v.read(number, end == 2), at_u)

    with console.run("output", marked) as (me, vertex):
        me, a, b, heaviest = compressed_path_tree(msf.forest.tree, Items(me, node_of(vertex)))
        # A link with no edge on it joins two nodes of one vertex.
        me, a, b, heaviest = packed(console.machine, me, heaviest != NONE, a, b, heaviest)
        output = console.output(
            me, msf.edges.read(heaviest)._replace(u=vertex_of(a), v=vertex_of(b))
        )
    tree = as_arrivals(output).in_order()
    return EdgeColumns(
        tree.u, tree.v, tree.weight, np.zeros(len(tree), np.int64)
    ), console.take_cost()
