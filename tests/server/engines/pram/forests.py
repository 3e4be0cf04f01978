"""Small multigraphs of many shapes, with forests found by Kruskal's algorithm."""

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from spanforest_server.engines.pram.inputs import input_graph
from spanforest_server.engines.pram.machine import Machine, Model

PARENTS = {
    "path": lambda rng, v: v - 1,
    "star": lambda rng, v: 0,
    "binary": lambda rng, v: (v - 1) // 2,
    "caterpillar": lambda rng, v: (v - 1) // 2 * 2,
    "deep": lambda rng, v: rng.integers(max(v - 3, 0), v),
    "bushy": lambda rng, v: rng.integers(v),
}


def shaped_graph(shape, n, extra, seed, kept=1.0):
    """Rows (u, v, weight): a tree of that shape or a part of one, and heavier edges with ties."""
    rng = np.random.default_rng(seed)
    name = rng.permutation(n)
    edges = [(name[v], name[PARENTS[shape](rng, v)], -1) for v in range(1, n)]
    edges = [edge for edge in edges if rng.random() < kept]
    edges += [(*rng.integers(n, size=2), rng.integers(extra)) for _ in range(extra)]
    return [tuple(map(int, edges[i])) for i in rng.permutation(len(edges))]


def kruskal(n, edges, without_edge=None, without_vertex=None):
    """The numbers of the forest's edges, lightest first, and its components."""
    components = DisjointSet(range(n))
    forest = [
        i
        for i, (u, v, _) in sorted(enumerate(edges), key=lambda row: row[1][2])
        if i != without_edge and without_vertex not in (u, v) and components.merge(u, v)
    ]
    return forest, components


def run_on_forest(program, n, edges):
    """Run `program(machine, graph, in_forest)` on CREW. Returns lists, and the cost."""
    machine = Machine(Model.CREW)
    u, v, weight = np.array(edges, np.int64).reshape(-1, 3).T
    graph = input_graph(machine, n, u, v, weight.astype(float))
    in_forest = machine.array("in forest", len(edges))
    in_forest.upload(np.isin(np.arange(len(edges)), kruskal(n, edges)[0]))
    with machine.run() as cost:
        arrays = program(machine, graph, in_forest)
    return [array.download().tolist() for array in arrays], cost
