"""A graph as the static algorithms are given it."""

from dataclasses import dataclass

import numpy as np

from ..values import Floats, Integers, Vertices
from .machine import Array, Machine

_MAGNITUDE = 2**63 - 1


def encode_weights(weight: Floats) -> Integers:
    """Words that compare as the doubles do. Both zeros give 0, and none gives INFINITY."""
    bits = np.asarray(weight, np.float64).view(np.int64)
    return np.where(bits < 0, -(bits & _MAGNITUDE), bits)


def decode_weights(words: Integers) -> Floats:
    return np.copysign(np.abs(words).view(np.float64), words)


@dataclass(frozen=True, slots=True)
class InputGraph:
    """Edge i joins `u[i]` and `v[i]`, which are below `vertices`. They may be equal, or repeat.

    Edges are ordered by `weight`, and then by their numbers. The arrays are not to be written.
    """

    vertices: int
    edges: int
    u: Array
    v: Array
    weight: Array


def input_graph(
    machine: Machine, vertices: int, u: Vertices, v: Vertices, weight: Floats
) -> InputGraph:
    """Put a graph in memory, between runs."""
    columns: dict[str, Vertices | Integers] = {"u": u, "v": v, "weight": encode_weights(weight)}
    arrays = [machine.array(name, len(u)) for name in columns]
    for array, values in zip(arrays, columns.values(), strict=True):
        array.upload(values)
    return InputGraph(vertices, len(u), *arrays)
