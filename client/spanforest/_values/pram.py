"""A run of a static algorithm on the simulated PRAM."""

from dataclasses import dataclass

from spanforest._values.edges import Edges
from spanforest._values.failures import EdgeReplacements, VertexReplacements
from spanforest._values.writes import Cost


@dataclass(frozen=True, slots=True)
class AlgorithmRun:
    """`result` is a forest or a compressed path tree as `Edges`, or else all replacements."""

    result: Edges | EdgeReplacements | VertexReplacements
    cost: Cost
    revision: int
