"""The calls that ask about components, and for proofs of connection and bipartiteness."""

from __future__ import annotations

from spanforest import _decode, _encode, _scalars
from spanforest._calls import Steps, Stream, Unary, remote
from spanforest._scalars import Integer, Number, VertexId
from spanforest._values.components import Bipartition, Component, Components, Path
from spanforest._values.table import IdArray
from spanforest.v1 import components_pb2


class ComponentReads:
    """A call that names an unknown vertex raises `NotFound`."""

    name: str

    @remote
    def component(self, v: VertexId, *, max_weight: Number | None = None) -> Steps[Component]:
        """The label and size of a vertex's component. The label is its longest-standing vertex.

        With `max_weight`, heavier edges are ignored: single-linkage clustering at that distance.
        """
        request = components_pb2.GetComponentRequest(
            graph=self.name, vertex=_encode.vertex("v", v), max_weight=_threshold(max_weight)
        )
        return _decode.component((yield Unary("GetComponent", request)))

    @remote
    def members(self, v: VertexId, *, max_weight: Number | None = None) -> Steps[IdArray]:
        """The vertices of `component(v)`, from longest-standing to newest."""
        request = components_pb2.ExportMembersRequest(
            graph=self.name, vertex=_encode.vertex("v", v), max_weight=_threshold(max_weight)
        )
        return _decode.members((yield Stream("ExportMembers", request)))

    @remote
    def components(
        self,
        *,
        max_weight: Number | None = None,
        limit: Integer | None = None,
        members: bool = False,
    ) -> Steps[Components]:
        """The components, largest first; of equal sizes, the one with the older label first.

        `max_weight` is as for `component`, `limit` is the most to give, and `members` asks for
        their vertices too.
        """
        request = components_pb2.ExportComponentsRequest(
            graph=self.name,
            max_weight=_threshold(max_weight),
            limit=None if limit is None else _scalars.integer("limit", limit, "INVALID_REQUEST"),
            with_members=bool(members),
        )
        return _decode.components((yield Stream("ExportComponents", request)), bool(members))

    @remote
    def path(self, u: VertexId, v: VertexId) -> Steps[Path | None]:
        """The forest path from `u` to `v`, or None if they are not connected."""
        request = components_pb2.ExportPathRequest(
            graph=self.name, u=_encode.vertex("u", u), v=_encode.vertex("v", v)
        )
        return _decode.path((yield Stream("ExportPath", request)))

    @remote
    def bipartition(self) -> Steps[Bipartition]:
        """A two-colouring of the whole graph, or an odd cycle that rules one out."""
        request = components_pb2.ExportBipartitionRequest(graph=self.name)
        return _decode.bipartition((yield Stream("ExportBipartition", request)))


def _threshold(max_weight: object) -> float | None:
    return None if max_weight is None else _scalars.weight("max_weight", max_weight)
