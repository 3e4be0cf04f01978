"""Graphs for the static minimum spanning forests, as (vertices, u, v, weight)."""

import networkx as nx
import numpy as np

from spanforest_server.engines.pram.inputs import input_graph
from spanforest_server.engines.pram.machine import Machine, Model


def random_graph(vertices, edges, seed=0):
    rng = np.random.default_rng(seed)
    return vertices, *rng.integers(vertices, size=(2, edges)), rng.random(edges)


def ruler_graph(vertices, edges, seed=0):
    """A path whose trees only pair off in each of Borůvka's rounds, and heavier random edges."""
    _, u, v, weight = random_graph(vertices, edges - vertices + 1, seed)
    path = np.arange(1, vertices)
    return vertices, np.r_[path - 1, u], np.r_[path, v], np.r_[path & -path, vertices + weight]


def awkward_graph(seed):
    """Loops, parallel edges, ties, hubs and several components."""
    rng = np.random.default_rng(seed)
    vertices = int(rng.choice([1, 2, 3, 5, 9, 17, 40, 70, 130]))
    edges = int(vertices * rng.choice([0, 0.6, 1, 2, 6]))
    u = (vertices * rng.random(edges) ** rng.choice([1, 4])).astype(np.int64)
    v = (u + rng.integers(rng.choice([3, vertices]), size=edges)) % vertices
    weight = rng.integers(-1, rng.choice([0, 3, 1000]), edges)
    if seed % 2:  # nested communities, so that the light edges soon become internal or duplicate
        weight = weight + 1000 * np.frexp(u ^ v)[1]
    return vertices, u, v, weight


def kruskal(vertices, u, v, weight):
    trees, in_forest = nx.utils.UnionFind(range(vertices)), [0] * len(u)
    for edge in np.argsort(weight, kind="stable"):
        in_forest[edge] = int(trees[u[edge]] != trees[v[edge]])
        trees.union(u[edge], v[edge])
    return in_forest


def checked_cost(algorithm, graph):
    machine = Machine(Model.EREW)
    given = input_graph(machine, *graph)
    with machine.run() as cost:
        in_forest = algorithm(machine, given)
    assert in_forest.download().tolist() == kruskal(*graph)
    return cost
