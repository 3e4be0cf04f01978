"""Streams that store no edges."""

import time
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.sparse import csr_array

import spanforest
from spanforest import Sketch, Window
from spanforest_server import embedded

from . import driver, peers, workloads
from .engine_suites import stream_components
from .report import Row, check
from .workloads import STREAM_WINDOW, EdgeList, Ints

_BATCH = 50_000
_SKETCHES = {
    "keeps its edges": None,
    "connectivity": Sketch(),
    "cycles": Sketch(cycles=True),
    "bipartite": Sketch(bipartite=True),
    "certificate=2": Sketch(certificate=2),
    "certificate=16": Sketch(certificate=16),
    "msf_epsilon=0.1": Sketch(msf_epsilon=0.1),
    "sparsifier_epsilon=0.5": Sketch(sparsifier_epsilon=0.5),
}


def _feed(graph: spanforest.Graph, edges: EdgeList) -> float:
    """Edges a second, reading the component count after each batch."""
    start = time.perf_counter()
    for first in range(0, len(edges.u), _BATCH):
        graph.insert_many(*edges.rows(slice(first, first + _BATCH)))
        graph.component_count()
    return len(edges.u) / (time.perf_counter() - start)


def sketches() -> Iterator[Row]:
    """Each sketch on stream, best of three"""
    workload = workloads.stream()
    edges, components = workload.updates, stream_components(workload)
    live = peers.scipy_forest(workload.vertices, edges.rows(slice(-STREAM_WINDOW, None)))
    rates, memory = dict.fromkeys([*_SKETCHES, "insert-only"], 0.0), {}
    with embedded() as client:
        for _, name in product(range(3), rates):  # in turn, so that a slow spell falls on all
            if name in _SKETCHES:
                window = Window(STREAM_WINDOW, sketch=_SKETCHES[name])
                graph = client.create_graph("benchmark", window=window)
            else:
                graph = client.create_graph("benchmark", insert_only=True)
            rates[name] = max(rates[name], _feed(graph, edges))
            memory[name] = graph.stats().memory_bytes / 1e6
            if name in _SKETCHES:
                check("the component count", graph.component_count(), components)
            else:
                weight = peers.scipy_forest(workload.vertices, edges).weight
                check("the MSF weight", graph.msf_weight(), weight)
            if name.startswith("msf"):
                check(
                    "the MSF weight", live.weight <= graph.msf_weight() <= 1.1 * live.weight, True
                )
            client.drop_graph(graph.name)
    for name, rate in rates.items():
        cost = rates["connectivity"] / rate
        yield {
            "sketch": name,
            "edges/s": rate,
            "cost beside connectivity": cost,
            "MB": memory[name],
        }


def sketch_memory() -> Iterator[Row]:
    """Resident MB as a window over 100,000 vertices grows"""
    rng, marks = np.random.default_rng(9), (10**6, 10**7, 10**8)
    kinds = {
        "connectivity": Sketch(),
        "bipartite, cycles, certificate=2": Sketch(bipartite=True, cycles=True, certificate=2),
    }
    for name, sketch in kinds.items():
        with driver.server() as server, spanforest.connect(server.address) as client:
            graph = client.create_graph("benchmark", window=Window(sketch=sketch))
            idle, row = server.resident_bytes(), {"sketch": name}
            for sent in range(_BATCH, marks[-1] + 1, _BATCH):
                graph.insert_many(*rng.integers(100_000, size=(2, _BATCH)))
                if sent in marks:
                    row[f"{sent:,} edges"] = (server.resident_bytes() - idle) / 1e6
            stats = graph.stats()
            check("the window", (stats.edges, stats.components), (marks[-1], 1))
        yield row


def _planted(rng: np.random.Generator, block: Ints, across: float, heaviest: int) -> EdgeList:
    """Complete within each block, and with this share of the pairs across blocks."""
    u, v = np.triu_indices(len(block), 1)
    rows = rng.permutation(np.flatnonzero((block[u] == block[v]) | (rng.random(len(u)) < across)))
    return EdgeList(u[rows], v[rows], rng.uniform(1, heaviest, len(rows)))


def _cut_weights(edges: EdgeList | spanforest.Edges, sides: np.ndarray) -> np.ndarray:
    """Each column of `sides` is a cut."""
    graph = csr_array((edges.weight, (edges.u, edges.v)), shape=(len(sides),) * 2)
    dense = (graph + graph.T).toarray()
    return (sides * (dense @ (1 - sides))).sum(axis=0)


def sparsifier() -> Iterator[Row]:
    """The sparsifier of a sketch, at its default oversampling; the worst of three seeds"""
    rng, vertices = np.random.default_rng(10), 3000
    block = np.arange(vertices) // 1500
    cuts = {
        "single-vertex": np.eye(vertices),
        "planted": (block[:, None] == np.arange(2)).astype(float),
        "random": (rng.random((vertices, 1000)) < np.geomspace(0.003, 0.5, 1000)).astype(float),
    }
    cuts["random"] = cuts["random"][:, cuts["random"].any(axis=0)]
    for across, heaviest, epsilon in ((1e-5, 1, 0.5), (0.01, 1, 0.5), (0.01, 1, 0.35), (1, 4, 0.5)):
        edges = _planted(rng, block, across, heaviest)
        true = {kind: _cut_weights(edges, sides) for kind, sides in cuts.items()}
        worst = dict.fromkeys(["kept", *cuts], 0.0)
        for seed in range(3):
            with embedded() as client:
                window = Window(sketch=Sketch(sparsifier_epsilon=epsilon, seed=seed))
                graph = client.create_graph("benchmark", window=window)
                _feed(graph, edges)
                sample = graph.sparsifier(epsilon)
            worst["kept"] = max(worst["kept"], len(sample) / len(edges.u))
            for kind, sides in cuts.items():
                error = np.abs(_cut_weights(sample, sides) / true[kind] - 1).max()
                worst[kind] = max(worst[kind], error)
        check("the worst error", max(worst[kind] for kind in cuts) <= epsilon, True)
        given = {"pairs across": across, "weights up to": heaviest, "edges": len(edges.u)}
        yield given | {"ε": epsilon} | worst
