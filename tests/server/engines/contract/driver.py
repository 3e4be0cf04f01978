"""An engine seen through plain lists, so that calls are easy to write, keep and compare.

The driver checks the form of each array that comes back, and then overwrites it: the arrays
belong to the caller, so an engine that still relies on one will give a wrong answer later.
Those of `insights()` and `slide` may be shared, and are left as they are.
"""

from typing import NamedTuple

import numpy as np

from spanforest_server.engines.insights import Scenario
from spanforest_server.engines.values import Slid
from tests.server.engines.contract.forms import columns, edge_columns, edge_rows, listed, plain


class Row(NamedTuple):
    """A row of `apply`."""

    u: int
    v: int
    weight: float = 1.0
    key: int = 0
    delete: bool = False


def deletion(u, v, key=0):
    return Row(u, v, key=key, delete=True)


def consume(array, dtype):
    values = listed(array, dtype)
    array.fill(1)
    return values


class Driver:
    def __init__(self, engine):
        self.engine = engine

    def __getattr__(self, name):
        """Calls that involve no arrays go straight through."""
        return getattr(self.engine, name)

    def connected(self, pairs):
        return consume(self.engine.connected(*columns(pairs, np.int32, np.int32)), np.bool_)

    def forest(self):
        return edge_rows(self.engine.forest(), consume)

    def edges(self):
        return edge_rows(self.engine.edges(), consume)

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
        return Slid(slid.expired, sorted(listed(slid.departed, np.int32)))

    def hint_types(self, write_hint, *args):
        """Hints may say what they like, but have a type, and must change no later answer."""
        hints = [
            self.engine.memory_bytes(),
            self.engine.answers_quickly(about_forest=False),
            self.engine.answers_quickly(about_forest=True),
            getattr(self.engine, write_hint)(*args),
        ]
        return [type(hint) for hint in hints]

    def insight(self, method, *args):
        return plain(getattr(self.engine.insights(), method)(*args))

    def members(self, vertex, max_weight):
        return listed(self.engine.insights().members(vertex, max_weight), np.int32)

    def row_of_edge_replacements(self, row):
        return plain(self.engine.insights().edge_replacements().rows(np.array([row])))

    def row_of_vertex_replacements(self, row):
        return plain(self.engine.insights().vertex_replacements().rows(np.array([row])))

    def removable(self, edges):
        return listed(self.engine.insights().removable(edge_columns(edges)), np.bool_)

    def what_if(self, remove_edges, remove_vertices, fresh, add_edges):
        vertices = np.array(remove_vertices, np.int32), np.array(fresh, np.int32)
        scenario = Scenario(edge_columns(remove_edges), *vertices, edge_columns(add_edges))
        return self.insight("what_if", scenario)
