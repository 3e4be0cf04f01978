"""What every RPC has."""

from collections.abc import Callable
from typing import Any, TypeVar

from ...graphs.graph import AnyGraph
from ...graphs.host import never
from ...graphs.registry import Registry

T = TypeVar("T")

QUICK_ROWS = 2048
"""How many rows are decoded, or looked up, on the event loop."""


class Calls:
    def __init__(self, registry: Registry) -> None:
        self._registry = registry

    async def _ask(
        self,
        request: Any,
        question: Callable[[AnyGraph], T],
        is_quick: Callable[[AnyGraph], bool] = never,
    ) -> tuple[int, T]:
        """The answer, after the revision that it holds for."""
        host = self._registry.find(request.graph)
        return await host.run(lambda graph: (graph.revision, question(graph)), is_quick)
