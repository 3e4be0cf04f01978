"""Das and Loui, "Algorithms for All Single Deletions in a Minimum Spanning Tree, Simultaneously".

Both algorithms run on CREW, within a run, given a graph and its minimum spanning forest. The paper
assumes a biconnected graph; these take any multigraph, as its section 6 suggests.
"""

from .ferp import EdgeReplacements, edge_replacements
from .fnrp import VertexReplacements, vertex_replacements

__all__ = ["EdgeReplacements", "VertexReplacements", "edge_replacements", "vertex_replacements"]
