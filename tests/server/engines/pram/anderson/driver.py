"""Batches for the structures that work within a run, and the trees to try them on."""

import numpy as np

from spanforest_server.engines.pram.anderson.edges import Edges

PARENTS = {
    "random": lambda rng, v: rng.randrange(v),
    "path": lambda rng, v: v - 1,
    "star": lambda rng, v: 0,
    "binary": lambda rng, v: (v - 1) // 2,
    "caterpillar": lambda rng, v: (v - 1) // 4 * 4,
}


def columns(rows):
    return [np.array(column, np.int64) for column in zip(*rows, strict=True)]


def insert(console, structure, rows):
    """Rows are `(u, v, value)`, and the value is both weight and stamp."""
    u, v, value = columns(rows)
    with console.run("test", u, v, value.astype(float)) as (me, u, v, bits):
        structure.insert(me, Edges(u, v, bits, bits, console.arrivals(me)))


def downloaded(table):
    return list(zip(*(column.download().tolist() for column in table.columns), strict=True))
