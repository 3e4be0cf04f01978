"""The calls that ask about cuts."""

from __future__ import annotations

from spanforest import _encode, _scalars
from spanforest._calls import Steps, Stream, Unary, remote
from spanforest._reads import export_edges
from spanforest._scalars import Integer, VertexId
from spanforest._values.edges import Edges
from spanforest.v1 import cuts_pb2

_INVALID = "INVALID_REQUEST"


class CutReads:
    """On a stream that stores no edges, each needs its option of `Sketch`."""

    name: str

    @remote
    def certificate(self, k: Integer) -> Steps[Edges]:
        """At most k forests' edges, among which every cut keeps all its edges or at least k."""
        request = cuts_pb2.ExportCertificateRequest(
            graph=self.name, k=_scalars.integer("k", k, _INVALID)
        )
        return export_edges(self.name, Stream("ExportCertificate", request))

    @remote
    def is_k_connected(
        self, k: Integer, u: VertexId | None = None, v: VertexId | None = None
    ) -> Steps[bool]:
        """Whether k edge-disjoint paths join `u` and `v`, or with neither, every two vertices."""
        request = cuts_pb2.IsKConnectedRequest(
            graph=self.name, k=_scalars.integer("k", k, _INVALID)
        )
        if u is not None or v is not None:
            request.u.CopyFrom(_encode.vertex("u", u))
            request.v.CopyFrom(_encode.vertex("v", v))
        reply: cuts_pb2.IsKConnectedResponse = yield Unary("IsKConnected", request)
        return reply.connected

    @remote
    def sparsifier(
        self, epsilon: float, *, oversampling: float | None = None, seed: Integer | None = None
    ) -> Steps[Edges]:
        """A reweighted sample of the edges that keeps every cut's weight within 1 ± epsilon.

        More `oversampling` keeps more edges and makes that surer. The default is empirical; for n
        vertices, 506 lg² n carries a proof. The same `seed` gives the same sample.
        """
        request = cuts_pb2.ExportSparsifierRequest(
            graph=self.name, epsilon=_scalars.real("epsilon", epsilon, _INVALID)
        )
        if oversampling is not None:
            request.oversampling = _scalars.real("oversampling", oversampling, _INVALID)
        if seed is not None:
            request.seed = _scalars.integer("seed", seed, _INVALID)
        return export_edges(self.name, Stream("ExportSparsifier", request))
