"""The calls that create, find and drop graphs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from spanforest import _encode
from spanforest._calls import Steps, Unary, remote
from spanforest._errors import Refusal
from spanforest._reads import describe
from spanforest._values.graphs import Sketch, Window
from spanforest.v1 import graphs_pb2

Graph = TypeVar("Graph")


class Catalog(ABC, Generic[Graph]):
    """A server's graphs, handed out as the blocking or the asyncio `Graph`."""

    @abstractmethod
    def _handle(self, name: str) -> Graph: ...

    @remote
    def create_graph(
        self,
        name: str,
        *,
        window: Window | None = None,
        engine: str = "native",
        capacity: int | None = None,
        exist_ok: bool = False,
        insert_only: bool | Sketch | None = False,
        seed: int = 0,
        epsilon: float | None = None,
    ) -> Steps[Graph]:
        """Create an empty graph: a dynamic one, or with `window`, a stream.

        With `insert_only`, it is a stream whose edges never leave, and which stores only its
        minimum spanning forest, and the `Sketch` if one is given.

        `capacity` is the most vertices, for a simulated engine; the CRCW ones also take `seed` and
        `epsilon`. Raises `AlreadyExists` if the name is taken, unless `exist_ok` and that graph has
        these same settings.
        """
        name = _encode.graph_name(name)
        try:
            settings = _encode.settings(window, engine, capacity, insert_only)
            _encode.put_simulation(settings, seed, epsilon)
        except Refusal as refusal:
            raise refusal.about(name) from None
        request = graphs_pb2.CreateGraphRequest(
            graph=name, settings=settings, exist_ok=bool(exist_ok)
        )
        yield Unary("CreateGraph", request)
        return self._handle(name)

    @remote
    def graph(self, name: str) -> Steps[Graph]:
        """The graph of that name. Raises `NotFound` if there is none."""
        info = yield from describe(_encode.graph_name(name))
        return self._handle(info.name)

    @remote
    def list_graphs(self) -> Steps[list[Graph]]:
        """All graphs, in the order of their names."""
        graphs: list[Graph] = []
        page_token = ""
        while True:
            request = graphs_pb2.ListGraphsRequest(page_token=page_token)
            page: graphs_pb2.ListGraphsResponse = yield Unary("ListGraphs", request)
            graphs += (self._handle(info.name) for info in page.graphs)
            if not (page_token := page.next_page_token):
                return graphs

    @remote
    def drop_graph(self, name: str, *, missing_ok: bool = False) -> Steps[bool]:
        """Remove a graph and all that it holds.

        If there is no such graph, raises `NotFound`, or with `missing_ok` returns False.
        """
        request = graphs_pb2.DropGraphRequest(
            graph=_encode.graph_name(name), missing_ok=bool(missing_ok)
        )
        reply: graphs_pb2.DropGraphResponse = yield Unary("DropGraph", request)
        return reply.dropped
