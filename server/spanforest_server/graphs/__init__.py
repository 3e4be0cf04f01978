"""Named graphs: user ids, checks, revisions, and whose turn it is."""
