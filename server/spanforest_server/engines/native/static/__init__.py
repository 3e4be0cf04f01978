"""Questions about every edge or vertex at once, answered from a snapshot in near-linear time."""
