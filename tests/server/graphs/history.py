"""Seeded writes in users' ids, for a graph and for its model."""

import random
from contextlib import suppress
from functools import partial

import pytest

from spanforest import Window
from tests.server.graphs.model import Counted, Dynamic, Rejected, Row, Timed

IDS = {
    "integer": [0, 1, -1, 7, 2**31, 2**32, 2**53, 2**53 + 1, 2**63 - 1, -(2**63)],
    "text": ["007", "7", "NAN", "", "\0", "7\0", "\xe9", "e\u0301", "森🌲", "x" * 1024],
}
WINDOWS = {"dynamic": None, "counted": Window(max_edges=9), "timed": Window(max_age=6, max_jump=4)}
WEIGHTS = [-2.0, 0.0, 0.1, 1.0, 1.0, 1.0, 1e100]

for_each_kind = pytest.mark.parametrize("kind", WINDOWS)
for_each_id_type = pytest.mark.parametrize("id_type", IDS)


def method(name, *args, **fixed):
    return lambda graph, **options: getattr(graph, name)(*args, **fixed, **options)


class History:
    """Draws writes, each as a call on a graph and the same call on the model."""

    def __init__(self, kind, id_type, seed):
        self.kind, self.ids, self.random = kind, IDS[id_type], random.Random(seed)
        window = WINDOWS[kind]
        self.model = {"counted": Counted, "timed": Timed}[kind](window) if window else Dynamic()

    def now(self):
        return max(self.model.now, -20.0)

    def row(self):
        draw = self.random
        row = Row(draw.choice(self.ids), draw.choice(self.ids), draw.choice(WEIGHTS))
        if self.kind == "timed":
            return row._replace(time=self.now() + draw.randint(-7, 5))
        if self.kind == "counted":
            return row
        if self.model.rows and draw.random() < 0.5:
            held = draw.choice(self.model.rows)
            return Row(held.v, held.u, row.weight, held.key, delete=draw.random() < 0.7)
        return row._replace(key=draw.choice([0, 0, 2**63 - 1]), delete=draw.random() < 0.1)

    def batch(self, rows, missing_ok=False):
        u, v, weight, key, time, delete = map(list, zip(*rows, strict=True))
        if self.kind != "dynamic":
            call = method("insert_many", u, v, weight, time=None if None in time else time)
            return call, partial(self.model.write, "apply", rows)
        call = method("apply", u, v, weight, delete, key=key, missing_ok=missing_ok)
        return call, partial(self.model.write, "apply", rows, missing_ok=missing_ok)

    def write(self):
        draw, write = self.random, self.model.write
        missing_ok = draw.random() < 0.5
        if draw.random() < 0.8:
            return self.batch([self.row() for _ in range(draw.choice([1, 2, 4, 12]))], missing_ok)
        if self.kind == "counted":
            count = draw.randint(0, 10)
            return method("expire", count=count), partial(write, "expire", [count])
        if self.kind == "timed":
            before = self.now() + draw.randint(-7, 1)
            return method("expire", before=before), partial(write, "expire", [before])
        step, flags = draw.choice(
            [("add_vertices", {}), ("remove_vertices", {"missing_ok": missing_ok})]
        )
        ids = draw.choices(self.ids, k=2)
        return method(step, ids, **flags), partial(write, step, ids, **flags)

    def accepted_write(self):
        """A call that will succeed, and which the model has taken already."""
        while True:
            call, on_model = self.write()
            with suppress(Rejected):
                on_model()
                return call
