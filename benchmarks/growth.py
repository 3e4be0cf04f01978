"""How time and memory grow with the graph, as a table and a plot."""

from collections.abc import Iterator
from math import isqrt
from pathlib import Path

from matplotlib.figure import Figure

from spanforest_server import embedded

from . import driver, workloads
from .engine_suites import expected
from .report import Row

PLOT = Path("build/growth.png")

_SIZES = 10_000, 100_000, 1_000_000, 10_000_000
_SCALED = {
    "random": lambda vertices: workloads.random(200_000, vertices),
    "grid": lambda vertices: workloads.grid(200_000, isqrt(vertices)),
    "ring": lambda vertices: workloads.ring(40_000, vertices),
    "barbell": lambda vertices: workloads.barbell(10_000, vertices // 2),
}
_TIME, _MEMORY = "µs an update", "bytes an edge"


def growth() -> Iterator[Row]:
    """Growth"""
    rows = []
    for name, make in _SCALED.items():
        for vertices in _SIZES:
            workload = make(vertices)
            scipy = expected(workload)
            with embedded() as client:
                graph = client.create_graph("benchmark")
                driver.load(graph, workload)
                rate = driver.update(graph, workload)
                driver.verify(graph, scipy)
                stats = graph.stats()
            rows.append(
                {
                    "workload": name,
                    "vertices": vertices,
                    _TIME: 1e6 / rate,
                    "updates per recompute": rate * scipy.seconds,
                    _MEMORY: stats.memory_bytes / stats.edges,
                }
            )
            yield rows[-1]
    _plot(rows)


def _plot(rows: list[Row]) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    time, memory = figure.subplots(1, 2)
    for axes, measure in ((time, _TIME), (memory, _MEMORY)):
        for name in _SCALED:
            values = [row[measure] for row in rows if row["workload"] == name]
            axes.plot(_SIZES, values, marker="o", label=name)
        axes.set(xscale="log", xlabel="vertices", ylabel=measure)
        axes.grid(alpha=0.3)
    bound = [20 * (size / _SIZES[0]) ** (2 / 3) for size in _SIZES]
    time.plot(_SIZES, bound, ":", color="grey", label="slope of the bound, 2/3")
    time.set_yscale("log")
    time.legend()
    memory.set_ylim(bottom=0)
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, dpi=110)
