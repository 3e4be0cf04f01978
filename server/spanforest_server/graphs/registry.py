"""The graphs of one server, by name. Any thread may call it."""

import heapq
import threading

from ..engines.catalog import (
    DYNAMIC_ENGINES,
    INSERT_ONLY_KITS,
    SKETCH_KITS,
    WINDOW_ENGINES,
    Metered,
)
from ..engines.sketches.engine import SketchEngine
from .dynamic import DynamicGraph
from .errors import Reason, Refused
from .feed import HistoryLimits
from .graph import AnyGraph, Info
from .host import Host
from .scheduling import OnLoop, Scheduler
from .settings import Settings, check_name
from .sketched import InsertOnlyGraph, SketchedWindow
from .window import WindowGraph

SKETCH_BYTES = 4 << 30


def new_graph(
    name: str, settings: Settings, history: HistoryLimits, sketch_bytes: int = SKETCH_BYTES
) -> AnyGraph:
    graph: AnyGraph
    window, engine = settings.window, settings.engine
    if sketch := window.sketch if window else settings.insert_only:
        kit = (SKETCH_KITS if window else INSERT_ONLY_KITS)[engine](settings.simulation())
        sketched = SketchEngine(kit, sketch, insert_only=not window)
        graph = (SketchedWindow if window else InsertOnlyGraph)(
            name, settings, sketched, sketch_bytes
        )
    elif window:
        graph = WindowGraph(name, settings, WINDOW_ENGINES[engine](settings.simulation()), history)
    else:
        graph = DynamicGraph(
            name, settings, DYNAMIC_ENGINES[engine](settings.simulation()), history
        )
    worker = kit if sketch else graph.engine
    graph.meter = worker if isinstance(worker, Metered) else None
    return graph


class Registry:
    def __init__(
        self,
        scheduler: Scheduler | None = None,
        history: HistoryLimits | None = None,
        sketch_bytes: int = SKETCH_BYTES,
    ) -> None:
        self.scheduler = scheduler or OnLoop()
        self.history = history or HistoryLimits()
        self._sketch_bytes = sketch_bytes
        self._hosts: dict[str, Host] = {}
        self._lock = threading.Lock()

    def create(self, name: str, settings: Settings, *, exist_ok: bool) -> tuple[Info, bool]:
        """The graph of that name, and whether it is new."""
        check_name(name)
        with self._lock:
            if name not in self._hosts:
                graph = new_graph(name, settings, self.history, self._sketch_bytes)
                self._hosts[name] = Host(graph, self.scheduler.turns())
                return graph.info, True
            info = self._hosts[name].graph.info
        if not exist_ok:
            problem = "the name is taken; drop that graph, or set exist_ok"
            raise Refused(Reason.GRAPH_EXISTS, problem)
        if info.settings != settings:
            problem = f"it exists with other settings, {info.settings}; drop it, or ask for those"
            raise Refused(Reason.GRAPH_EXISTS, problem)
        return info, False

    def find(self, name: str) -> Host:
        if (host := self._hosts.get(name)) is None:
            check_name(name)
            raise Refused(Reason.GRAPH_NOT_FOUND, "there is no such graph; create it first")
        return host

    def following(self, name: str, most: int) -> list[Info]:
        """The first graphs whose names sort after `name`."""
        with self._lock:
            names = heapq.nsmallest(most, (other for other in self._hosts if other > name))
            return [self._hosts[other].graph.info for other in names]

    def drop(self, name: str, *, missing_ok: bool) -> bool:
        """Calls that have found the graph still finish, as if just before the drop."""
        check_name(name)
        with self._lock:
            host = self._hosts.pop(name, None)
        if host is not None:
            host.graph.feed.end(Refused(Reason.GRAPH_NOT_FOUND, "the graph has been dropped"))
        elif not missing_ok:
            problem = "there is no such graph; set missing_ok to allow that"
            raise Refused(Reason.GRAPH_NOT_FOUND, problem)
        return host is not None

    def end_watches(self) -> None:
        with self._lock:
            for host in self._hosts.values():
                host.graph.feed.end(Refused(Reason.SHUTTING_DOWN, "the server is stopping"))

    def close(self) -> None:
        """Wait for the work that has started, and free every graph."""
        self.scheduler.close()
        with self._lock:
            self._hosts.clear()
