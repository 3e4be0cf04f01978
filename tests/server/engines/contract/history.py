"""Histories: calls recorded with a twin's answers, to be replayed on any engine.

A history plays the part of the engine's caller. It takes writes on vertices `0..n-1`, lends each
vertex a number while it exists, and hands the numbers of those that have gone to the next to come.
"""

import math
from typing import Any, NamedTuple

from spanforest_server.engines.values import NO_VERTEX
from tests.server.engines.contract.driver import Driver
from tests.server.engines.contract.inquiry import Inquiry
from tests.server.engines.contract.twins import NaiveDynamic, NaiveWindow

FOREST_READS = ("msf_weight", "bottleneck", "replacement", "forest")
COMMON_READS = (
    *("vertex_count", "edge_count", "component_count", "connected", "is_bipartite", "has_cycle"),
    *("edges", "hint_types", *FOREST_READS),
)
SAMPLE = 6
"""How many pairs one `bottleneck` or `replacement` read asks about, of each kind."""


class Call(NamedTuple):
    method: str
    args: tuple
    answer: Any

    def __str__(self):
        return f"{self.method}({', '.join(map(repr, self.args))})"


class MismatchError(AssertionError):
    """An engine did not answer as its twin did."""


def same(answer, expected):
    if isinstance(expected, float):  # Bit for bit: `==` would take -0.0 for 0.0.
        return isinstance(answer, float) and answer.hex() == expected.hex()
    return type(answer) is type(expected) and answer == expected


def difference(answer, expected):
    if isinstance(expected, dict) and isinstance(answer, dict):
        name = next(name for name in expected if answer[name] != expected[name])
        return f"in {name} {difference(answer[name], expected[name])}"
    if isinstance(expected, list) and isinstance(answer, list):
        for row, (got, wanted) in enumerate(zip(answer, expected, strict=False)):
            if got != wanted:
                return f"gave {got} in row {row}, not {wanted}"
        return f"gave {len(answer)} rows, not {len(expected)}"
    return f"gave {answer!r}, not {expected!r}"


class History:
    def __init__(self, label, rng, twin, numbers):
        self.label = label
        self.rng = rng
        self.twin = Driver(twin)
        self.calls = []
        self.capacity = max(numbers) + 1
        self.free = list(reversed(numbers))
        self.number = {}
        self.vertex = {}
        self.reporting = False
        """Whether to ask for the report of each write."""

    def replay(self, engine):
        __tracebackhide__ = True
        driver = Driver(engine)
        for step, call in enumerate(self.calls):
            try:
                answer = getattr(driver, call.method)(*call.args)
            except Exception as error:
                error.add_note(self.describe(step))
                raise
            if not same(answer, call.answer):
                raise MismatchError(f"{self.describe(step)} {difference(answer, call.answer)}")

    def describe(self, step):
        return f"{self.label}, step {step}: {self.calls[step]!s:.300}"

    def record(self, method, *args):
        return self.expect(getattr(self.twin, method)(*args), method, *args)

    def expect(self, answer, method, *args):
        self.calls.append(Call(method, args, answer))
        return answer

    def write(self, method, *args):
        if self.reporting:
            self.record("insight", "start_report")
        answer = self.record(method, *args)
        if self.reporting:
            self.record("insight", "finish_report")
        return answer

    def inquire(self, questions, draw_weight):
        """Record these of `inquiry.QUESTIONS`, in any order."""
        inquiry = Inquiry(self, draw_weight)
        for question in self.some(questions, len(questions)):
            question(inquiry)

    def admit(self, vertices):
        """Number those that are new, and list their numbers."""
        fresh = []
        for vertex in vertices:
            if vertex not in self.number:
                fresh.append(self.free.pop())
                self.number[vertex], self.vertex[fresh[-1]] = fresh[-1], vertex
        return fresh

    def release(self, numbers):
        for number in numbers:
            del self.number[self.vertex.pop(number)]
        self.free += numbers

    def read(self, methods):
        """Record these reads in any order, since one may repair what the next would trip on."""
        for method in self.some(methods, len(methods)):
            for args in self.arguments(method):
                self.record(method, *args)

    def arguments(self, method):
        """The arguments of each call that a read of this kind makes."""
        match method:
            case "connected":
                pairs = self.pairs(len(self.vertex) * 2, NO_VERTEX) + self.edge_ends(SAMPLE)
                return [(pairs,)]
            case "bottleneck":
                return self.pairs(SAMPLE) + self.edge_ends(SAMPLE // 2)
            case "replacement":
                return self.pairs(1) + self.edge_ends(1) + self.forest_ends(SAMPLE)
        return [()]

    def some(self, items, most):
        return self.rng.sample(items, min(most, len(items)))

    def either_way(self, u, v):
        return (u, v) if self.rng.random() < 0.5 else (v, u)

    def pairs(self, count, *others):
        numbers = [*self.vertex, *others]
        ends = self.rng.choices(numbers, k=2 * count) if numbers else []
        return list(zip(ends[::2], ends[1::2], strict=True))

    def edge_ends(self, most):
        return [self.either_way(u, v) for u, v, *_ in self.some(self.twin.graph.edges, most)]

    def forest_edges(self, most):
        graph = self.twin.graph
        return [graph.edges[index] for index in self.some(sorted(graph.forest), most)]

    def forest_ends(self, most):
        return [self.either_way(u, v) for u, v, *_ in self.forest_edges(most)]


class DynamicHistory(History):
    READS = (*COMMON_READS, "contains")

    def __init__(self, label, rng, numbers):
        super().__init__(label, rng, NaiveDynamic(), numbers)

    def apply(self, rows, isolated=()):
        inserted = [end for row in rows if not row.delete for end in (row.u, row.v)]
        fresh = self.admit([*isolated, *inserted])
        number = self.number.get
        rows = [
            row._replace(u=number(row.u, NO_VERTEX), v=number(row.v, NO_VERTEX)) for row in rows
        ]
        self.write("apply", fresh, rows)

    def remove(self, vertices):
        numbers = [self.number[vertex] for vertex in vertices if vertex in self.number]
        self.write("remove_vertices", numbers)
        self.release(numbers)

    def arguments(self, method):
        match method:
            case "contains":
                names = [(u, v, 0) for u, v in self.pairs(SAMPLE, NO_VERTEX)]
                for u, v, _, key in self.some(self.twin.graph.edges, SAMPLE):
                    # The last two differ from a true key in only its low or its high half.
                    names += [(u, v, key), (v, u, key), (u, v, key ^ 1), (u, v, key ^ 2**32)]
                return [(names,)]
            case "hint_types":
                return [("applies_quickly", self.rng.choice([0, 1, 10**6]))]
        return super().arguments(method)


class WindowHistory(History):
    READS = COMMON_READS

    def __init__(self, label, rng, numbers):
        super().__init__(label, rng, NaiveWindow(), numbers)
        self.floor = -math.inf

    def slide(self, rows, floor):
        """As the server does, keep the floor from falling, and drop the rows below it."""
        self.floor = max(self.floor, floor)
        rows = [row for row in rows if row[3] >= self.floor]
        self.admit(end for row in rows for end in row[:2])
        rows = [(self.number[u], self.number[v], weight, stamp) for u, v, weight, stamp in rows]
        self.release(self.write("slide", rows, self.floor).departed)

    def arguments(self, method):
        if method == "hint_types":
            return [("slides_quickly", self.rng.choice([0, 1, 10**6]), self.floor)]
        return super().arguments(method)
