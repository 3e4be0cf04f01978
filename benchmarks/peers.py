"""The libraries that people use today. Only their algorithm is timed, never building its input."""

import math
import multiprocessing
import time
from typing import NamedTuple

import networkit
import numpy as np
import rustworkx
from scipy.sparse import csgraph, csr_array

from .report import check
from .timing import best_of, timed
from .workloads import EdgeList, Workload

_LARGE = 5_000_000  # edges, past which one run is long enough
_PATIENCE = 5.0  # seconds given to a peer's updates
_DEADLINE = 120.0  # seconds given to its whole run, loading included


class Recomputed(NamedTuple):
    seconds: float
    weight: float
    components: int


def matrix(vertices: int, edges: EdgeList) -> csr_array:
    ends = edges.u.astype(np.int32), edges.v.astype(np.int32)
    return csr_array((edges.weight, ends), shape=(vertices, vertices))


def scipy_forest(vertices: int, edges: EdgeList) -> Recomputed:
    """The unit of speed, and the oracle. It takes the best of three, which favours SciPy."""
    runs = 3 if len(edges.u) <= _LARGE else 1
    seconds, forest = best_of(runs, csgraph.minimum_spanning_tree, matrix(vertices, edges))
    return Recomputed(seconds, math.fsum(forest.data), vertices - forest.nnz)


def scipy_labels(vertices: int, edges: EdgeList) -> tuple[float, np.ndarray]:
    graph = matrix(vertices, edges)
    seconds, (_, labels) = best_of(3, lambda: csgraph.connected_components(graph, directed=False))
    return seconds, labels


def rustworkx_seconds(vertices: int, edges: EdgeList, expected: Recomputed) -> float:
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(vertices))
    graph.add_edges_from(list(zip(*map(np.ndarray.tolist, edges), strict=True)))
    seconds, forest = timed(rustworkx.minimum_spanning_edges, graph, float)
    check("rustworkx's weight", math.fsum(edge[2] for edge in forest), expected.weight)
    return seconds


def _networkit_graph(vertices: int, edges: EdgeList) -> networkit.Graph:
    networkit.setNumberOfThreads(1)
    graph = networkit.Graph(vertices, weighted=True)
    graph.addEdges((edges.weight, (edges.u.astype(np.uint64), edges.v.astype(np.uint64))))
    return graph


def networkit_seconds(vertices: int, edges: EdgeList, expected: Recomputed) -> float:
    graph = _networkit_graph(vertices, edges)
    kruskal = networkit.graph.KruskalMSF(graph)
    seconds, _ = timed(kruskal.run)
    check("NetworKit's weight", math.isclose(kruskal.getTotalWeight(), expected.weight), True)
    return seconds


def networkit_update_rate(workload: Workload) -> float | str:
    """Updates a second of DynConnectedComponents, which keeps components only.

    It runs in a process of its own, since on some graphs one call takes many minutes.
    """
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(_networkit_update_rate, [workload]).get(_DEADLINE)
        except multiprocessing.TimeoutError:
            return "timed out"


def _networkit_update_rate(workload: Workload) -> float:
    graph = _networkit_graph(workload.vertices, workload.initial)
    components = networkit.components.DynConnectedComponents(graph)
    components.run()
    event = networkit.dynamics.GraphEvent
    start, done = time.perf_counter(), 0
    for u, v, weight, delete in zip(*workload.updates, workload.delete, strict=True):
        if delete:
            graph.removeEdge(u, v)
        else:
            graph.addEdge(u, v, weight)
        components.update(
            event(event.EDGE_REMOVAL if delete else event.EDGE_ADDITION, u, v, weight)
        )
        done += 1
        if time.perf_counter() - start > _PATIENCE:
            break
    seconds = time.perf_counter() - start
    labels = scipy_labels(workload.vertices, workload.after(done))[1]
    check("NetworKit's components", components.numberOfComponents(), labels.max() + 1)
    return done / seconds
