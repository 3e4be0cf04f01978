"""Schmidt and Schwentick, "Dynamic Constant Time Parallel Graph Algorithms with Sub-Linear Work":
a spanning forest and bipartiteness, in O(1) depth and O(n^(1/2+ε)) work an update, on a CRCW PRAM.

    sparsification   the tree whose levels are all updated at once (Propositions 3.4 and 4.4)
      vertices       activation, and the count of components
      level          the base graphs of one level
        distance_two   their distance-2 graphs (Lemma 4.5, Propositions 4.2 and 4.3)
        forests        their spanning forests, as Euler tours (Proposition 3.2)
          rings          the cycle that stands for a vertex (Proposition 3.3)
          chunk_arrays   the order of the chunks, Reorder and Query (Lemma 3.5)
            tiers          the trees of constant height over them
            master         the master array
            links          link vectors

Each `load` is a part of the initial build, which the host does between runs.
"""

from .sparsification import DEFAULT_EPSILON, SpanningForest

__all__ = ["DEFAULT_EPSILON", "SpanningForest"]
