"""Replays a dynamic history on an engine that has unit weights and keeps any spanning forest.

The recorded answers are of no use, since the engine has a choice. So a twin goes along with it,
and after each write checks the engine's forest and adopts it. That settles every answer, but for
`replacement`, where any edge across the cut will do, and `bottleneck`, which is to be refused.
"""

from functools import cached_property

from spanforest_server.engines.values import Replacement, Unanswerable
from tests.server.engines.contract import oracle
from tests.server.engines.contract.driver import Driver
from tests.server.engines.contract.history import MismatchError, difference, same
from tests.server.engines.contract.snapshot import Snapshot
from tests.server.engines.contract.twins import NaiveDynamic


class Favouring(Snapshot):
    """The edges in `favourites` come before the others, for as long as they last."""

    def __init__(self, vertices, edges, favourites):
        super().__init__(vertices, edges)
        self.favourites = favourites

    def altered(self, vertices, edges):
        return Favouring(vertices, edges, self.favourites)

    def rank(self, index):
        edge = self.edges[index]
        return self.favourites.get(edge) is not edge, index


class Follower(NaiveDynamic):
    adopted = frozenset()

    @cached_property
    def graph(self):
        edges = list(self.named.values())
        return Favouring(self.vertices, edges, {e: e for e in edges if e in self.adopted})

    def adopt(self, forest):
        """Whether it is a spanning forest, in order: Kruskal's algorithm then gives it back."""
        self.forget()
        self.adopted = frozenset(forest)
        return oracle.forest(self.graph) == forest

    def allows(self, u, v, replacement):
        status, edge = self.replacement(u, v)
        if status != "replaced":
            return replacement == (status, edge)
        rest = [edge for edge in oracle.forest(self.graph) if {edge.u, edge.v} != {u, v}]
        places = Snapshot(self.vertices, rest).places
        return any(
            replacement == Replacement(status, edge) and places[edge.u][0] != places[edge.v][0]
            for edge in self.graph.edges
            if edge not in self.adopted
        )


def with_unit_weights(method, args):
    match method:
        case "apply":
            return args[0], [row._replace(weight=1.0) for row in args[1]]
        case "what_if":
            return *args[:3], [(u, v, 1.0, key) for u, v, _, key in args[3]]
    return args


def fault(engine, twin, method, args):
    """What is wrong with the engine's answer to this call, if anything."""
    if method == "bottleneck":
        try:
            return f"gave {engine.bottleneck(*args)}, and no refusal"
        except Unanswerable:
            return None
    answer = getattr(engine, method)(*args)
    if method == "replacement":
        return None if twin.allows(*args, answer) else f"gave {answer}, which is not valid"
    if not same(answer, expected := getattr(twin, method)(*args)):
        return difference(answer, expected)
    if method in ("apply", "remove_vertices") and not twin.adopt(forest := engine.forest()):
        return f"left {forest}, which is no spanning forest"
    return None


def replay(history, engine):
    __tracebackhide__ = True
    driver, twin = Driver(engine), Driver(Follower())
    for step, (method, args, _) in enumerate(history.calls):
        try:
            problem = fault(driver, twin, method, with_unit_weights(method, args))
        except Exception as error:
            error.add_note(history.describe(step))
            raise
        if problem:
            raise MismatchError(f"{history.describe(step)}, with unit weights, {problem}")
