"""About the most memory that a call will take, in bytes, worked out before it takes any."""

from .graph import AnyGraph
from .settings import Settings
from .writes import EdgeBatch, Options, Write


def of_graph(settings: Settings) -> int:
    return 1 << 16


def of_write(graph: AnyGraph, write: Write, options: Options) -> int:
    return 500 * len(write) if isinstance(write, EdgeBatch) else 0


def of_question(graph: AnyGraph, *, about_forest: bool) -> int:
    return 200 * (graph.info.vertices + graph.info.edges)
