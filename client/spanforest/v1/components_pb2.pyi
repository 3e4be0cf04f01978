from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Components(_message.Message):
    __slots__ = ("labels", "sizes", "members")
    LABELS_FIELD_NUMBER: _ClassVar[int]
    SIZES_FIELD_NUMBER: _ClassVar[int]
    MEMBERS_FIELD_NUMBER: _ClassVar[int]
    labels: _edges_pb2.VertexIds
    sizes: _containers.RepeatedScalarFieldContainer[int]
    members: _edges_pb2.VertexIds
    def __init__(self, labels: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., sizes: _Optional[_Iterable[int]] = ..., members: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ...) -> None: ...

class GetComponentRequest(_message.Message):
    __slots__ = ("graph", "vertex", "max_weight")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    MAX_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    graph: str
    vertex: _edges_pb2.VertexId
    max_weight: float
    def __init__(self, graph: _Optional[str] = ..., vertex: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., max_weight: _Optional[float] = ...) -> None: ...

class GetComponentResponse(_message.Message):
    __slots__ = ("revision", "label", "size", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    label: _edges_pb2.VertexId
    size: int
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., label: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., size: _Optional[int] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportMembersRequest(_message.Message):
    __slots__ = ("graph", "vertex", "max_weight")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    MAX_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    graph: str
    vertex: _edges_pb2.VertexId
    max_weight: float
    def __init__(self, graph: _Optional[str] = ..., vertex: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., max_weight: _Optional[float] = ...) -> None: ...

class ExportMembersResponse(_message.Message):
    __slots__ = ("revision", "id_type", "members", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    MEMBERS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    members: _edges_pb2.VertexIds
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., members: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportComponentsRequest(_message.Message):
    __slots__ = ("graph", "max_weight", "limit", "with_members")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    MAX_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    WITH_MEMBERS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    max_weight: float
    limit: int
    with_members: bool
    def __init__(self, graph: _Optional[str] = ..., max_weight: _Optional[float] = ..., limit: _Optional[int] = ..., with_members: _Optional[bool] = ...) -> None: ...

class ExportComponentsResponse(_message.Message):
    __slots__ = ("revision", "id_type", "components", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    components: Components
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., components: _Optional[_Union[Components, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class Path(_message.Message):
    __slots__ = ("vertices", "edges")
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    vertices: _edges_pb2.VertexIds
    edges: _edges_pb2.EdgeColumns
    def __init__(self, vertices: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ...) -> None: ...

class ExportPathRequest(_message.Message):
    __slots__ = ("graph", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class ExportPathResponse(_message.Message):
    __slots__ = ("revision", "id_type", "path", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    PATH_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    path: Path
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., path: _Optional[_Union[Path, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportBipartitionRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportBipartitionResponse(_message.Message):
    __slots__ = ("revision", "id_type", "bipartite", "vertices", "sides", "odd_cycle", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    BIPARTITE_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    ODD_CYCLE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    bipartite: bool
    vertices: _edges_pb2.VertexIds
    sides: _containers.RepeatedScalarFieldContainer[bool]
    odd_cycle: Path
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., bipartite: _Optional[bool] = ..., vertices: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., sides: _Optional[_Iterable[bool]] = ..., odd_cycle: _Optional[_Union[Path, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...
