"""The RPCs, as coroutines from request to reply that know nothing of sockets.

Each method has its RPC's name, which is how `server` and `embedded` find it.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from typing import Any, TypeVar

from spanforest._columns import fill
from spanforest.v1 import exports_pb2 as exports
from spanforest.v1 import graphs_pb2 as graphs
from spanforest.v1 import queries_pb2 as queries
from spanforest.v1 import writes_pb2 as writes

from ..graphs.errors import Reason, Refused
from ..graphs.graph import Edges
from ..graphs.host import AnyGraph
from ..graphs.ids.columns import single
from ..graphs.registry import Registry
from ..graphs.writes import Write
from . import decode, encode

T = TypeVar("T")
Export = TypeVar("Export", exports.ExportForestResponse, exports.ExportEdgesResponse)

_LONGEST_PAGE = 1000
_QUICK_ROWS = 2048  # rows that are decoded, or looked up, on the event loop


def _never(graph: AnyGraph) -> bool:
    return False


def _knows_components(graph: AnyGraph) -> bool:
    return bool(graph.engine.answers_quickly(about_forest=False))


def _knows_forest(graph: AnyGraph) -> bool:
    return bool(graph.engine.answers_quickly(about_forest=True))


class Service:
    def __init__(self, registry: Registry) -> None:
        self._registry = registry

    async def CreateGraph(self, request: graphs.CreateGraphRequest) -> graphs.CreateGraphResponse:
        settings = decode.settings(request.settings)
        info, created = self._registry.create(request.graph, settings, exist_ok=request.exist_ok)
        return graphs.CreateGraphResponse(info=encode.info(info), created=created)

    async def GetGraph(self, request: graphs.GetGraphRequest) -> graphs.GetGraphResponse:
        info = self._registry.find(request.graph).graph.info
        return graphs.GetGraphResponse(info=encode.info(info))

    async def ListGraphs(self, request: graphs.ListGraphsRequest) -> graphs.ListGraphsResponse:
        if request.page_size < 0:
            problem = f"page_size is {request.page_size}; it must be 0 or more"
            raise Refused(Reason.INVALID_REQUEST, problem)
        size = min(request.page_size or _LONGEST_PAGE, _LONGEST_PAGE)
        found = self._registry.following(request.page_token, size + 1)
        return graphs.ListGraphsResponse(
            graphs=map(encode.info, found[:size]),
            next_page_token=found[size - 1].name if len(found) > size else "",
        )

    async def DropGraph(self, request: graphs.DropGraphRequest) -> graphs.DropGraphResponse:
        dropped = self._registry.drop(request.graph, missing_ok=request.missing_ok)
        return graphs.DropGraphResponse(dropped=dropped)

    async def InsertEdge(self, request: writes.InsertEdgeRequest) -> writes.InsertEdgeResponse:
        change = await self._write(request, decode.insert_edge, 1)
        return writes.InsertEdgeResponse(change=change)

    async def DeleteEdge(self, request: writes.DeleteEdgeRequest) -> writes.DeleteEdgeResponse:
        change = await self._write(request, decode.delete_edge, 1)
        return writes.DeleteEdgeResponse(change=change)

    async def InsertEdges(self, request: writes.InsertEdgesRequest) -> writes.InsertEdgesResponse:
        change = await self._write(request, decode.insert_edges, decode.length(request.edges.u))
        return writes.InsertEdgesResponse(change=change)

    async def DeleteEdges(self, request: writes.DeleteEdgesRequest) -> writes.DeleteEdgesResponse:
        change = await self._write(request, decode.delete_edges, decode.length(request.edges.u))
        return writes.DeleteEdgesResponse(change=change)

    async def ApplyEdges(self, request: writes.ApplyEdgesRequest) -> writes.ApplyEdgesResponse:
        change = await self._write(request, decode.apply_edges, decode.length(request.edges.u))
        return writes.ApplyEdgesResponse(change=change)

    async def ExpireEdges(self, request: writes.ExpireEdgesRequest) -> writes.ExpireEdgesResponse:
        change = await self._write(request, decode.expire_edges, 0)
        return writes.ExpireEdgesResponse(change=change)

    async def AddVertices(self, request: writes.AddVerticesRequest) -> writes.AddVerticesResponse:
        change = await self._write(request, decode.add_vertices, decode.length(request.ids))
        return writes.AddVerticesResponse(change=change)

    async def RemoveVertices(
        self, request: writes.RemoveVerticesRequest
    ) -> writes.RemoveVerticesResponse:
        change = await self._write(request, decode.remove_vertices, decode.length(request.ids))
        return writes.RemoveVerticesResponse(change=change)

    async def Connected(self, request: queries.ConnectedRequest) -> queries.ConnectedResponse:
        def answer(graph: AnyGraph) -> queries.ConnectedResponse:
            u, v = decode.vertex(request.u, "u"), decode.vertex(request.v, "v")
            connected = bool(graph.connected(single(u), single(v))[0])
            return queries.ConnectedResponse(revision=graph.revision, connected=connected)

        return await self._registry.find(request.graph).run(answer, _knows_components)

    async def ConnectedMany(
        self, request: queries.ConnectedManyRequest
    ) -> queries.ConnectedManyResponse:
        def answer(graph: AnyGraph) -> queries.ConnectedManyResponse:
            reply = queries.ConnectedManyResponse(revision=graph.revision)
            u, v = decode.ids(request.u, "u"), decode.ids(request.v, "v")
            fill(reply, "connected", graph.connected(u, v))
            return reply

        is_quick = _knows_components if decode.length(request.u) <= _QUICK_ROWS else _never
        return await self._registry.find(request.graph).run(answer, is_quick)

    async def CountComponents(
        self, request: queries.CountComponentsRequest
    ) -> queries.CountComponentsResponse:
        revision, components = await self._ask(
            request, lambda graph: graph.engine.component_count(), _knows_components
        )
        return queries.CountComponentsResponse(revision=revision, components=components)

    async def IsBipartite(self, request: queries.IsBipartiteRequest) -> queries.IsBipartiteResponse:
        revision, bipartite = await self._ask(
            request, lambda graph: graph.engine.is_bipartite(), _knows_components
        )
        return queries.IsBipartiteResponse(revision=revision, bipartite=bipartite)

    async def HasCycle(self, request: queries.HasCycleRequest) -> queries.HasCycleResponse:
        revision, has_cycle = await self._ask(
            request, lambda graph: graph.engine.has_cycle(), _knows_components
        )
        return queries.HasCycleResponse(revision=revision, has_cycle=has_cycle)

    async def GetMsfWeight(
        self, request: queries.GetMsfWeightRequest
    ) -> queries.GetMsfWeightResponse:
        revision, weight = await self._ask(
            request, lambda graph: graph.engine.msf_weight(), _knows_forest
        )
        return queries.GetMsfWeightResponse(revision=revision, weight=weight)

    async def GetBottleneck(
        self, request: queries.GetBottleneckRequest
    ) -> queries.GetBottleneckResponse:
        u, v = decode.vertex(request.u, "u"), decode.vertex(request.v, "v")
        revision, edge = await self._ask(
            request, lambda graph: graph.bottleneck(u, v), _knows_forest
        )
        return queries.GetBottleneckResponse(revision=revision, edge=encode.edge(edge))

    async def GetReplacement(
        self, request: queries.GetReplacementRequest
    ) -> queries.GetReplacementResponse:
        u, v = decode.vertex(request.u, "u"), decode.vertex(request.v, "v")
        revision, (status, edge) = await self._ask(
            request, lambda graph: graph.replacement(u, v), _knows_forest
        )
        return queries.GetReplacementResponse(
            revision=revision, status=f"REPLACEMENT_STATUS_{status.upper()}", edge=encode.edge(edge)
        )

    async def GetStats(self, request: queries.GetStatsRequest) -> queries.GetStatsResponse:
        def answer(graph: AnyGraph) -> queries.GetStatsResponse:
            return queries.GetStatsResponse(
                revision=graph.revision,
                vertices=graph.info.vertices,
                edges=graph.info.edges,
                components=graph.engine.component_count(),
                memory_bytes=graph.memory_bytes(),
            )

        return await self._registry.find(request.graph).run(answer, _knows_components)

    def ExportForest(
        self, request: exports.ExportForestRequest
    ) -> AsyncIterator[exports.ExportForestResponse]:
        return self._export(request, lambda graph: graph.forest(), exports.ExportForestResponse)

    def ExportEdges(
        self, request: exports.ExportEdgesRequest
    ) -> AsyncIterator[exports.ExportEdgesResponse]:
        return self._export(request, lambda graph: graph.edges(), exports.ExportEdgesResponse)

    async def _write(
        self, request: Any, decoder: Callable[[Any], Write], rows: int
    ) -> writes.Change:
        host = self._registry.find(request.graph)
        if rows <= _QUICK_ROWS:
            write = decoder(request)
        else:
            loop = asyncio.get_running_loop()
            write = await loop.run_in_executor(self._registry.threads, decoder, request)
        return encode.change(await host.write(write, decode.conditions(request.options)))

    async def _ask(
        self, request: Any, question: Callable[[AnyGraph], T], is_quick: Callable[[AnyGraph], bool]
    ) -> tuple[int, T]:
        """The answer, after the revision that it holds for."""
        host = self._registry.find(request.graph)
        return await host.run(lambda graph: (graph.revision, question(graph)), is_quick)

    async def _export(
        self, request: Any, question: Callable[[AnyGraph], Edges], message: type[Export]
    ) -> AsyncIterator[Export]:
        revision, (id_type, edges) = await self._ask(
            request, lambda graph: (graph.info.id_type, question(graph)), _never
        )
        for rows in encode.pieces(edges.u, edges.v):
            piece = message(revision=revision, id_type=encode.id_type(id_type))
            encode.fill_edges(piece.edges, edges, rows)
            yield piece
