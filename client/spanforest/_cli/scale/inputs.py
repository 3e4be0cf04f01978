"""The graphs that are measured, on the vertices below n. Each is the same on every run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

DENSITIES = "sparse", "dense"

_MOST_EDGES = 32_000  # within what a simulated graph holds


class Columns(NamedTuple):
    u: NDArray[np.int64]
    v: NDArray[np.int64]
    weight: NDArray[np.float64]


def random_graph(n: int, density: str) -> Columns:
    """Simple, with 2n edges; or if dense, with n^1.5 of them as far as there is room."""
    wanted = 2 * n if density == "sparse" else min(round(n**1.5), _MOST_EDGES)
    rng = np.random.default_rng(n)
    u, v = np.sort(rng.integers(n, size=(2, 2 * wanted)), axis=0)
    rows = np.sort(np.unique(u * n + v, return_index=True)[1])
    rows = rows[u[rows] != v[rows]][:wanted]
    return Columns(u[rows], v[rows], 1 + rng.random(len(rows)))


def ruler(n: int, density: str, *, fan: bool) -> Columns:
    """A path whose weights make Borůvka's method take all lg n rounds, among heavier random edges.

    With `fan`, vertex 0 also has a lighter edge to every other, so that its loss does the same.
    """
    noise, at = random_graph(n, density), np.arange(1, n)
    parts = [noise._replace(weight=noise.weight * 2 * n), Columns(at - 1, at, 1.0 * (at & -at))]
    if fan:
        parts.append(Columns(0 * at, at, np.zeros(n - 1)))
    return Columns(*map(np.concatenate, zip(*parts, strict=True)))
