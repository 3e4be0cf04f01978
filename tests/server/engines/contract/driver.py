"""An engine seen through plain lists, so that calls are easy to write, keep and compare.

The driver checks the form of each array that comes back, and then overwrites it: the arrays
belong to the caller, so an engine that still relies on one will give a wrong answer later.
"""

from typing import NamedTuple

import numpy as np

from spanforest_server.engines.values import Slid


class Row(NamedTuple):
    """A row of `apply`."""

    u: int
    v: int
    weight: float = 1.0
    key: int = 0
    delete: bool = False


def deletion(u, v, key=0):
    return Row(u, v, key=key, delete=True)


def columns(rows, *dtypes):
    return [np.array([row[i] for row in rows], dtype) for i, dtype in enumerate(dtypes)]


def consume(array, dtype):
    assert (array.dtype, array.ndim) == (dtype, 1), f"{array!r} is no column of {dtype.__name__}"
    values = array.tolist()
    array.fill(1)
    return values


def edge_rows(edges):
    """Tuples `(u, v, weight, key)`, with the stamp as a fifth field if there is one."""
    fields = [
        consume(edges.u, np.int32),
        consume(edges.v, np.int32),
        consume(edges.weight, np.float64),
        consume(edges.key, np.int64),
    ]
    if edges.stamp is not None:
        fields.append(consume(edges.stamp, np.float64))
    return list(zip(*fields, strict=True))


class Driver:
    def __init__(self, engine):
        self.engine = engine

    def __getattr__(self, name):
        """Calls that involve no arrays go straight through."""
        return getattr(self.engine, name)

    def connected(self, pairs):
        return consume(self.engine.connected(*columns(pairs, np.int32, np.int32)), np.bool_)

    def forest(self):
        return edge_rows(self.engine.forest())

    def edges(self):
        return edge_rows(self.engine.edges())

    def contains(self, names):
        found = self.engine.contains(*columns(names, np.int32, np.int32, np.int64))
        return consume(found, np.bool_)

    def apply(self, fresh, rows):
        batch = columns(rows, np.int32, np.int32, np.float64, np.int64, np.bool_)
        return self.engine.apply(np.array(fresh, np.int32), *batch)

    def remove_vertices(self, vertices):
        return self.engine.remove_vertices(np.array(vertices, np.int32))

    def slide(self, rows, floor):
        """Rows are `(u, v, weight, stamp)`. The contract gives the departed no order."""
        slid = self.engine.slide(*columns(rows, np.int32, np.int32, np.float64, np.float64), floor)
        return Slid(slid.expired, sorted(consume(slid.departed, np.int32)))

    def hint_types(self, write_hint, *args):
        """Hints may say what they like, but have a type, and must change no later answer."""
        hints = [
            self.engine.memory_bytes(),
            self.engine.answers_quickly(about_forest=False),
            self.engine.answers_quickly(about_forest=True),
            getattr(self.engine, write_hint)(*args),
        ]
        return [type(hint) for hint in hints]
