"""Maximum flows, by SciPy. As a program, it answers one pickled call from its parent."""

import pickle
import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from .values import Vertices


def carries(u: Vertices, v: Vertices, vertices: int, k: int, terminals: Vertices) -> bool:
    """Whether k units can flow from the first terminal to each of the others."""
    source = vertices  # one more, which lets no more than k in, so that each flow stops there
    tails = np.concatenate([u, v, [source]], dtype=np.int32, casting="same_kind")
    heads = np.concatenate([v, u, terminals[:1]])
    capacities = np.ones(len(tails), np.int32)
    capacities[-1] = k
    network = csr_array((capacities, (tails, heads)), shape=(vertices + 1, vertices + 1))
    sinks = terminals[1:].tolist()
    return all(maximum_flow(network, source, sink).flow_value == k for sink in sinks)


if __name__ == "__main__":
    print(carries(*pickle.load(sys.stdin.buffer)))
