"""Speed and memory through gRPC, with the server in a process of its own on loopback."""

import statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import grpc
import numpy as np

import spanforest
from spanforest_server import embedded

from . import driver, echo, workloads
from .engine_suites import expected, stream_components
from .report import Row, check
from .timing import timed


def batches() -> Iterator[Row]:
    """Batches through gRPC"""
    random, stream = workloads.random(), workloads.stream()
    runs = {
        "random": partial(driver.rate, workload=random, expected=expected(random)),
        "stream": partial(
            driver.stream_rate, workload=stream, components=stream_components(stream)
        ),
    }
    for name, run in runs.items():
        with embedded() as client:
            local = run(client)
        with driver.server() as server, spanforest.connect(server.address) as client:
            remote = run(client)
        yield {
            "workload": name,
            "in process, /s": local,
            "gRPC, /s": remote,
            "%": 100 * remote / local,
        }


def unary() -> Iterator[Row]:
    """One call, on a random graph of 100,000 vertices"""
    workload, calls, rounds = workloads.random(20_000, 100_000), 500, 20
    with (
        driver.server() as server,
        driver.server(echo.__name__) as bare,
        spanforest.connect(server.address) as client,
        grpc.insecure_channel(bare.address) as channel,
    ):
        graph = client.create_graph("benchmark")
        driver.load(graph, workload)
        call_echo = channel.unary_unary(echo.METHOD)
        rows = list(zip(*map(np.ndarray.tolist, workload.updates), strict=True))
        leaving, coming = iter(rows[0::2]), iter(rows[1::2])
        kinds: dict[str, Callable[[], object]] = {
            "bare echo": lambda: call_echo(b"x" * 24),
            "connected": lambda: graph.connected(5, 77_777),
            "msf_weight": graph.msf_weight,
            "insert": lambda: graph.insert(*next(coming)),
            "delete": lambda: graph.delete(*next(leaving)[:2]),
        }
        seconds: dict[str, list[float]] = {kind: [] for kind in kinds}
        for _ in range(rounds):  # interleaved, so that a slow spell falls on every kind
            for kind, call in kinds.items():
                seconds[kind] += [timed(call)[0] for _ in range(calls)]
        driver.verify(graph, expected(workload))
    for kind, times in seconds.items():
        median = statistics.median(times)
        ratio = median / statistics.median(seconds["bare echo"])
        yield {"call": kind, "median, µs": median * 1e6, "times the echo": ratio}


def two_graphs() -> Iterator[Row]:
    """Two busy graphs, each running random"""
    workload, parts = workloads.random(1_200_000), 6
    alone = together = 0.0
    with driver.server() as server, spanforest.connect(server.address) as client:
        graphs = [client.create_graph(name) for name in ("first", "second")]
        for graph in graphs:
            driver.load(graph, workload)
        with ThreadPoolExecutor(2) as threads:
            for index in range(parts):
                update = partial(driver.update, workload=workload.part(index, parts))
                if index % 2:
                    together += timed(lambda run=update: list(threads.map(run, graphs)))[0]
                else:
                    alone += timed(lambda run=update: list(map(run, graphs)))[0]
        scipy = expected(workload)
        for graph in graphs:
            driver.verify(graph, scipy)
    updates = len(workload.delete)
    yield {
        "one at a time, /s": updates / alone,
        "both, /s": updates / together,
        "gain": alone / together,
    }


def memory() -> Iterator[Row]:
    """Bytes an edge on random, under churn"""
    workload, parts = workloads.random(12_000_000), 3
    edges = len(workload.initial.u)
    with driver.server() as server, spanforest.connect(server.address) as client:
        graph = client.create_graph("benchmark")
        idle = server.resident_bytes()
        driver.load(graph, workload)
        for index in range(parts + 1):
            rate = driver.update(graph, workload.part(index - 1, parts)) if index else "-"
            yield {
                "updates so far": index * len(workload.delete) / parts,
                "updates/s": rate,
                "by stats()": graph.stats().memory_bytes / edges,
                "resident in the server": (server.resident_bytes() - idle) / edges,
            }
        driver.verify(graph, expected(workload))


def drift() -> Iterator[Row]:
    """Resident MB of a window of 500,000 edges whose ids keep drifting"""
    window, batch, rng = 500_000, 50_000, np.random.default_rng(8)
    for kind, name in (("integer", np.asarray), ("text", lambda ids: list(map(str, ids.tolist())))):
        with driver.server() as server, spanforest.connect(server.address) as client:
            graph = client.create_graph("benchmark", window=spanforest.Window(max_edges=window))
            idle, row = server.resident_bytes(), {"ids": kind}
            for sent in range(batch, 16_000_001, batch):
                u, v = 10**9 + sent + rng.integers(window, size=(2, batch))
                graph.insert_many(name(u), name(v))
                if sent in (2_000_000, 4_000_000, 8_000_000, 16_000_000):
                    row[f"after {sent:,}"] = (server.resident_bytes() - idle) / 1e6
            check("the edge count", graph.stats().edges, window)
        yield row
