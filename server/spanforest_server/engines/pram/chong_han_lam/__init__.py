"""A minimum spanning forest in O(log n) depth on EREW.

From Chong, Han and Lam, "On the parallel time complexity of undirected connectivity and minimum
spanning trees". Process i finds B_i, the edges of the i-th round of Borůvka's algorithm. It starts
long before B_(i-1) is known, and so needs only O(1) more time once it is.

    lists       truncated adjacency lists, with their thresholds (section 4)
    phase       what a process does with the edges that have arrived (section 5)
    schedule    when each phase runs, and reads each B (section 3, and "Adaptation to EREW PRAM")
    processes   the processes, side by side, on that schedule
    stages      the whole algorithm ("Linear processors")
"""

from .stages import minimum_spanning_forest

__all__ = ["minimum_spanning_forest"]
