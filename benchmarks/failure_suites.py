"""The questions about failures and changes, on random, through `embedded()`."""

from collections.abc import Iterator

import numpy as np

from spanforest_server import embedded

from . import driver, peers, workloads
from .engine_suites import expected
from .report import Row, check
from .timing import timed
from .workloads import Workload


def _weight_without(workload: Workload, gone: np.ndarray) -> float:
    return peers.scipy_forest(workload.vertices, workload.initial.rows(~gone)).weight


def failures() -> Iterator[Row]:
    """Failures and components"""
    workload = workloads.random(2000)
    scipy, (u, v, _) = expected(workload, 0), workload.initial
    with embedded() as client:
        graph = client.create_graph("benchmark")
        driver.load(graph, workload)
        answers = {}
        for question in (graph.edge_replacements, graph.vertex_replacements, graph.components):
            seconds = []
            for _ in range(3):
                graph.add_vertices([])  # a write, so that nothing is reused
                first, answers[question.__name__] = timed(question)
                seconds.append(first)
            again, _ = timed(question)
            yield {
                "question": question.__name__,
                "ms": min(seconds) * 1e3,
                "recomputes": min(seconds) / scipy.seconds,
                "asked again, ms": again * 1e3,
            }
        edges, vertices = answers["edge_replacements"], answers["vertex_replacements"]
        edge = edges[int(np.where(edges.bridge, 0, edges.added_weight).argmax())]
        without = _weight_without(workload, (u == edge.edge.u) & (v == edge.edge.v))
        check("an edge's cost", np.isclose(without - scipy.weight, edge.added_weight), True)
        vertex = vertices[int(vertices.edge_counts.argmax())]
        without = _weight_without(workload, (u == vertex.vertex) | (v == vertex.vertex))
        check("a vertex's cost", np.isclose(without - scipy.weight, vertex.weight_change), True)

        first, again = (timed(graph.component, 5)[0] for _ in range(2))
        yield _small("component", first, again, scipy.seconds)
        leaving, coming = (workload.updates.rows(slice(start, None, 2)) for start in (0, 1))
        scenario = {
            "remove_edges": list(zip(leaving.u.tolist(), leaving.v.tolist(), strict=True)),
            "add_edges": list(zip(*map(np.ndarray.tolist, coming), strict=True)),
        }
        (first, outcome), (again, _) = (timed(lambda: graph.what_if(**scenario)) for _ in range(2))
        yield _small("what_if, of 2,000 updates", first, again, scipy.seconds)
        seconds, _ = timed(graph.apply, *workload.updates, workload.delete)
        yield _small("those updates", seconds, "-", scipy.seconds)
        check("what_if's weight", outcome.msf_weight, expected(workload).weight)


def _small(name: str, first: float, again: float | str, unit: float) -> Row:
    repeat = again if isinstance(again, str) else again * 1e3
    return {
        "question": name,
        "ms": first * 1e3,
        "recomputes": first / unit,
        "asked again, ms": repeat,
    }


def watching() -> Iterator[Row]:
    """Updates with and without a watcher"""
    workload = workloads.random(600_000)
    with embedded() as client:
        graphs = {name: client.create_graph(name) for name in ("unwatched", "watched")}
        seconds = dict.fromkeys(graphs, 0.0)
        for graph in graphs.values():
            driver.load(graph, workload)
        with graphs["watched"].watch():
            for index in range(6):
                for name, graph in graphs.items():
                    seconds[name] += timed(driver.update, graph, workload.part(index, 6))[0]
        scipy = expected(workload)
        for name, graph in graphs.items():
            driver.verify(graph, scipy)
            yield {"graph": name, "updates/s": len(workload.delete) / seconds[name]}
