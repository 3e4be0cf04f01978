"""A graph as calls reach it: each in its turn."""

from collections.abc import Callable
from typing import TypeVar

from .graph import AnyGraph
from .scheduling import Turns
from .writes import Change, Options, Write

T = TypeVar("T")


def never(graph: AnyGraph) -> bool:
    return False


class Host:
    def __init__(self, graph: AnyGraph, turns: Turns) -> None:
        self.graph = graph
        self._turns = turns

    async def write(self, write: Write, options: Options) -> Change:
        def is_quick(graph: AnyGraph) -> bool:
            return not (options.report or graph.feed.recording) and graph.writes_quickly(write)

        return await self.run(lambda graph: graph.write(write, options), is_quick)

    async def run(
        self, work: Callable[[AnyGraph], T], is_quick: Callable[[AnyGraph], bool] = never
    ) -> T:
        def checked() -> T:
            self.graph.require_whole()
            return work(self.graph)

        return await self._turns.run(checked, lambda: is_quick(self.graph))
