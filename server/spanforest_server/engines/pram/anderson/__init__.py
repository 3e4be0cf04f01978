"""Anderson, Blelloch and Tangwongsan, "Work-efficient Batch-incremental Minimum Spanning Trees
with Applications to the Sliding Window Model", on the arbitrary CRCW machine.

    contraction, ternary, paths    rake-compress trees, with batch link and cut (section 2.2)
    compressed                     the compressed path tree (Algorithm 1)
    msf, boruvka                   batch insertion (Algorithm 2)
    expiry                         lazy and eager windows (Theorems 5.1 and 5.3)
    kit, forests, roll             those as the parts that the reductions in `sketches` run on
    windowed                       a window that also keeps its edges
"""

from .kit import PramKit
from .windowed import PramWindow, window

__all__ = ["PramKit", "PramWindow", "window"]
