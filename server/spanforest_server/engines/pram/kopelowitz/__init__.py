"""Kopelowitz, Porat and Rosenmutter, "Improved Worst-Case Deterministic Parallel Dynamic Minimum
Spanning Forest": O(log n) depth and O(√n log n) work for an update, on an EREW PRAM.

    msf          the sparsification tree, whose levels are updated side by side (section 5)
      trie       its nodes, and the copies of each vertex
      bundles    its leaves: the parallel edges of one pair of vertices
      level      the local graphs of one level, with degrees reduced to 3 (Theorem 3.1)
        topology     path maxima
        tours        Euler tours in chunks, and surgery on them (Invariant 1, Lemma 2.1)
          copies     the trees BT_c inside chunks, and getEdge
          lsds       the trees above chunks, with CAdj and Memb (Lemma 3.2)
        adjacency    rows of CAdj, and the search for a replacement (Lemmas 3.1 and 3.3)

Each `load` is a part of the initial build, which the host does between runs.
"""

from .msf import DynamicMsf

__all__ = ["DynamicMsf"]
