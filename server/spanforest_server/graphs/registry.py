"""The graphs of one server, by name. It is used from the event loop alone."""

import heapq
from concurrent.futures import ThreadPoolExecutor

from ..engines.catalog import DYNAMIC_ENGINES, WINDOW_ENGINES
from .dynamic import DynamicGraph
from .errors import Reason, Refused
from .graph import Info
from .host import AnyGraph, Host
from .settings import Settings, check_name
from .window import WindowGraph

# Threads start on demand, and a graph uses one at a time. There are far more than cores so that
# busy graphs share the processors, and none waits for another to finish.
_MOST_THREADS = 256


def new_graph(name: str, settings: Settings) -> AnyGraph:
    if settings.window is None:
        return DynamicGraph(name, settings, DYNAMIC_ENGINES[settings.engine]())
    return WindowGraph(name, settings, WINDOW_ENGINES[settings.engine]())


class Registry:
    def __init__(self) -> None:
        self.threads = ThreadPoolExecutor(_MOST_THREADS, "spanforest")
        self._hosts: dict[str, Host] = {}

    def create(self, name: str, settings: Settings, *, exist_ok: bool) -> tuple[Info, bool]:
        """The graph of that name, and whether it is new."""
        check_name(name)
        if name not in self._hosts:
            self._hosts[name] = Host(new_graph(name, settings), self.threads)
            return self._hosts[name].graph.info, True
        info = self._hosts[name].graph.info
        if not exist_ok:
            raise Refused(
                Reason.GRAPH_EXISTS, "the name is taken; drop that graph, or set exist_ok"
            )
        if info.settings != settings:
            problem = f"it exists with other settings, {info.settings}; drop it, or ask for those"
            raise Refused(Reason.GRAPH_EXISTS, problem)
        return info, False

    def find(self, name: str) -> Host:
        if name not in self._hosts:
            check_name(name)
            raise Refused(Reason.GRAPH_NOT_FOUND, "there is no such graph; create it first")
        return self._hosts[name]

    def following(self, name: str, most: int) -> list[Info]:
        """The first graphs whose names sort after `name`."""
        names = heapq.nsmallest(most, (other for other in self._hosts if other > name))
        return [self._hosts[other].graph.info for other in names]

    def drop(self, name: str, *, missing_ok: bool) -> bool:
        """Calls that have found the graph still finish, as if just before the drop."""
        check_name(name)
        if name not in self._hosts and not missing_ok:
            raise Refused(
                Reason.GRAPH_NOT_FOUND, "there is no such graph; set missing_ok to allow that"
            )
        return self._hosts.pop(name, None) is not None

    def close(self) -> None:
        """Wait for the work that has started, and free every graph."""
        self.threads.shutdown(cancel_futures=True)
        self._hosts.clear()
