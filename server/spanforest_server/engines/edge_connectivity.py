"""Whether a graph, or a pair of its vertices, is k-edge-connected. Its input is a k-certificate.

SciPy's maximum flow decides. A flow for each vertex would be quadratic, so first the graph is
shrunk, by contracting edges whose ends are known to be k-connected: that changes no cut below k.
Most graphs vanish this way.
"""

import pickle
import subprocess
import sys

import numpy as np

from .native.kit.union_find import UnionFind
from .native.sketch.peeling import peel
from .native.static.edge_replacements import edge_replacements
from .native.static.snapshot import Snapshot
from .values import Mask, Vertices

_MOST_STEPS = 3 * 10**8  # flows times edges: about a minute on a random graph
_MOST_SECONDS = 120  # where paths are long, a step takes ten times as much
_MOST_STEPS_HERE = 200_000  # SciPy's flow holds the GIL, so more run in a process of their own


class TooCostly(Exception):
    pass


def is_k_connected(u: Vertices, v: Vertices, k: int, terminals: Vertices) -> bool:
    """Whether k edge-disjoint paths join each two of `terminals`. No edge is a self-loop."""
    group = np.arange(max(u.max(initial=0), v.max(initial=0), terminals.max(initial=0)) + 1)
    while True:
        names, numbers = np.unique(group[np.concatenate([u, v, terminals])], return_inverse=True)
        u, v, terminals = np.split(numbers.astype(np.int32), [len(u), 2 * len(u)])
        u, v, terminals = u[u != v], v[u != v], np.unique(terminals)
        if len(terminals) < 2:
            return True
        if np.bincount(np.concatenate([u, v]), minlength=len(names))[terminals].min() < k:
            return False
        strong = _strong_edges(u, v, len(names), k)
        sets = UnionFind(len(names))
        sets.unite_all(u[strong], v[strong])
        group = sets.leaders()
        if k <= 2:  # every strong edge has been found
            return len(np.unique(group[terminals])) == 1
        if len(np.unique(group)) > len(names) * 0.99:
            return _by_flows(u, v, len(names), k, terminals)


def _strong_edges(u: Vertices, v: Vertices, vertices: int, k: int) -> Mask:
    """Some edges whose ends are k-connected: those in or past the k-th forest (P1, section 5.4)."""
    forests = peel(u, v, vertices, k)
    strong: Mask = forests >= k - 1
    if k == 2:  # and all forest edges but the bridges
        everyone, rows = np.arange(vertices, dtype=np.int32), np.arange(len(u))
        weight = strong.astype(np.float64)
        found = edge_replacements(Snapshot(everyone, vertices, u, v, weight, rows, ~strong))
        strong[found.rows] = found.replacements >= 0
    return strong


def _by_flows(u: Vertices, v: Vertices, vertices: int, k: int, terminals: Vertices) -> bool:
    steps = (len(terminals) - 1) * len(u)
    way_out = f"ask about {'pairs, or about ' if len(terminals) > 2 else ''}a smaller k"
    if len(terminals) > 2 and steps > _MOST_STEPS:
        raise TooCostly(
            f"deciding that would take {len(terminals) - 1:,} flows over {len(u):,} edges; "
            f"{way_out}"
        )
    problem = u, v, vertices, k, terminals
    if steps <= _MOST_STEPS_HERE:
        from .flows import carries  # SciPy takes a while to import

        return carries(*problem)
    command = [sys.executable, "-P", "-m", f"{__package__}.flows"]
    try:
        answer = subprocess.run(
            command,
            input=pickle.dumps(problem),
            capture_output=True,
            check=True,
            timeout=_MOST_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise TooCostly(f"that was not decided in {_MOST_SECONDS} s; {way_out}") from None
    return answer.stdout.strip() == b"True"
