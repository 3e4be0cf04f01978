"""Gives calls on one graph their turn, which is what makes them linearizable.

Long work runs on a thread, where the compiled code releases the GIL, so the event loop stays free
for other graphs. Brief work runs on the loop, since the hand-over would cost more than the work.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any, TypeAlias, TypeVar

from .graph import Graph
from .writes import Change, Conditions, Write

T = TypeVar("T")
AnyGraph: TypeAlias = Graph[Any]


class Host:
    def __init__(self, graph: AnyGraph, threads: Executor) -> None:
        self.graph = graph
        self._threads = threads
        self._turn = asyncio.Lock()

    async def write(self, write: Write, conditions: Conditions) -> Change:
        return await self.run(
            lambda graph: graph.write(write, conditions), lambda graph: graph.writes_quickly(write)
        )

    async def run(self, work: Callable[[AnyGraph], T], is_quick: Callable[[AnyGraph], bool]) -> T:
        """A call cancelled while it waits never starts; one that has started runs to its end."""
        await self._turn.acquire()
        running = None
        try:
            if is_quick(self.graph):
                return work(self.graph)
            running = asyncio.get_running_loop().run_in_executor(self._threads, work, self.graph)
            running.add_done_callback(self._end_turn)
        finally:
            if running is None:
                self._turn.release()
        return await asyncio.shield(running)

    def _end_turn(self, finished: asyncio.Future[Any]) -> None:
        self._turn.release()
        if not finished.cancelled():
            finished.exception()  # or asyncio logs it when the caller has gone
