"""The RPCs that answer a question in one message."""

from spanforest._columns import fill
from spanforest.v1 import components_pb2 as components
from spanforest.v1 import cuts_pb2
from spanforest.v1 import failures_pb2 as failures
from spanforest.v1 import queries_pb2 as queries

from ...graphs import cuts, questions
from ...graphs.graph import AnyGraph
from ...graphs.host import never
from ...graphs.ids.columns import single
from .. import decode, encode
from .base import QUICK_ROWS, Calls


def _knows_components(graph: AnyGraph) -> bool:
    return bool(graph.engine.answers_quickly(about_forest=False))


def _knows_forest(graph: AnyGraph) -> bool:
    return bool(graph.engine.answers_quickly(about_forest=True))


def _weigh(graph: AnyGraph) -> tuple[float, tuple[float, float] | None]:
    bounds = graph.engine.msf_bounds()
    return bounds[1] if bounds else graph.engine.msf_weight(), bounds


class Queries(Calls):
    async def Connected(self, request: queries.ConnectedRequest) -> queries.ConnectedResponse:
        def answer(graph: AnyGraph) -> queries.ConnectedResponse:
            u, v = decode.ends(request)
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

        is_quick = _knows_components if decode.length(request.u) <= QUICK_ROWS else never
        return await self._registry.find(request.graph).run(answer, is_quick)

    async def CountComponents(
        self, request: queries.CountComponentsRequest
    ) -> queries.CountComponentsResponse:
        revision, count = await self._ask(
            request, lambda graph: graph.engine.component_count(), _knows_components
        )
        return queries.CountComponentsResponse(revision=revision, components=count)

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
        revision, (weight, bounds) = await self._ask(request, _weigh, _knows_forest)
        lower, upper = bounds or (weight, weight)
        return queries.GetMsfWeightResponse(
            revision=revision, weight=weight, approximate=bool(bounds), lower=lower, upper=upper
        )

    async def GetBottleneck(
        self, request: queries.GetBottleneckRequest
    ) -> queries.GetBottleneckResponse:
        u, v = decode.ends(request)
        revision, edge = await self._ask(
            request, lambda graph: graph.bottleneck(u, v), _knows_forest
        )
        return queries.GetBottleneckResponse(revision=revision, edge=encode.edge(edge))

    async def GetReplacement(
        self, request: queries.GetReplacementRequest
    ) -> queries.GetReplacementResponse:
        u, v = decode.ends(request)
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
                edges_at_least=graph.edge_bounds()[0],
                components=graph.engine.component_count(),
                memory_bytes=graph.memory_bytes(),
            )

        return await self._registry.find(request.graph).run(answer, _knows_components)

    async def GetDisplacement(
        self, request: failures.GetDisplacementRequest
    ) -> failures.GetDisplacementResponse:
        u, v = decode.ends(request)
        revision, (below, edge) = await self._ask(
            request, lambda graph: questions.displacement(graph, u, v), _knows_forest
        )
        return failures.GetDisplacementResponse(
            revision=revision, below=below, edge=encode.edge(edge)
        )

    async def GetComponent(
        self, request: components.GetComponentRequest
    ) -> components.GetComponentResponse:
        asked = decode.vertex(request.vertex, "vertex"), decode.optional(request, "max_weight")
        revision, (label, size) = await self._ask(
            request, lambda graph: questions.component(graph, *asked)
        )
        return components.GetComponentResponse(
            revision=revision, label=encode.vertex(label), size=size
        )

    async def IsKConnected(
        self, request: cuts_pb2.IsKConnectedRequest
    ) -> cuts_pb2.IsKConnectedResponse:
        pair = decode.ends(request) if request.HasField("u") or request.HasField("v") else None
        revision, decide = await self._ask(
            request, lambda graph: cuts.edge_connectivity(graph, request.k, pair)
        )
        connected = await self._registry.scheduler.aside(decide)
        return cuts_pb2.IsKConnectedResponse(revision=revision, connected=connected)
