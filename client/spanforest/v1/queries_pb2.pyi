from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ReplacementStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    REPLACEMENT_STATUS_UNSPECIFIED: _ClassVar[ReplacementStatus]
    REPLACEMENT_STATUS_REPLACED: _ClassVar[ReplacementStatus]
    REPLACEMENT_STATUS_BRIDGE: _ClassVar[ReplacementStatus]
    REPLACEMENT_STATUS_NOT_IN_FOREST: _ClassVar[ReplacementStatus]
REPLACEMENT_STATUS_UNSPECIFIED: ReplacementStatus
REPLACEMENT_STATUS_REPLACED: ReplacementStatus
REPLACEMENT_STATUS_BRIDGE: ReplacementStatus
REPLACEMENT_STATUS_NOT_IN_FOREST: ReplacementStatus

class ConnectedRequest(_message.Message):
    __slots__ = ("graph", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class ConnectedResponse(_message.Message):
    __slots__ = ("revision", "connected", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    CONNECTED_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    connected: bool
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., connected: _Optional[bool] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ConnectedManyRequest(_message.Message):
    __slots__ = ("graph", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexIds
    v: _edges_pb2.VertexIds
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ...) -> None: ...

class ConnectedManyResponse(_message.Message):
    __slots__ = ("revision", "connected", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    CONNECTED_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    connected: _containers.RepeatedScalarFieldContainer[bool]
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., connected: _Optional[_Iterable[bool]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class CountComponentsRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class CountComponentsResponse(_message.Message):
    __slots__ = ("revision", "components", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    components: int
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., components: _Optional[int] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class IsBipartiteRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class IsBipartiteResponse(_message.Message):
    __slots__ = ("revision", "bipartite", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    BIPARTITE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    bipartite: bool
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., bipartite: _Optional[bool] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class HasCycleRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class HasCycleResponse(_message.Message):
    __slots__ = ("revision", "has_cycle", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    HAS_CYCLE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    has_cycle: bool
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., has_cycle: _Optional[bool] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class GetMsfWeightRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class GetMsfWeightResponse(_message.Message):
    __slots__ = ("revision", "weight", "approximate", "lower", "upper", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    APPROXIMATE_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    weight: float
    approximate: bool
    lower: float
    upper: float
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., weight: _Optional[float] = ..., approximate: _Optional[bool] = ..., lower: _Optional[float] = ..., upper: _Optional[float] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class GetBottleneckRequest(_message.Message):
    __slots__ = ("graph", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class GetBottleneckResponse(_message.Message):
    __slots__ = ("revision", "edge", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    EDGE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    edge: _edges_pb2.Edge
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., edge: _Optional[_Union[_edges_pb2.Edge, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class GetReplacementRequest(_message.Message):
    __slots__ = ("graph", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class GetReplacementResponse(_message.Message):
    __slots__ = ("revision", "status", "edge", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    EDGE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    status: ReplacementStatus
    edge: _edges_pb2.Edge
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., status: _Optional[_Union[ReplacementStatus, str]] = ..., edge: _Optional[_Union[_edges_pb2.Edge, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class GetStatsRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class GetStatsResponse(_message.Message):
    __slots__ = ("revision", "vertices", "edges", "components", "memory_bytes", "edges_at_least", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    MEMORY_BYTES_FIELD_NUMBER: _ClassVar[int]
    EDGES_AT_LEAST_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    vertices: int
    edges: int
    components: int
    memory_bytes: int
    edges_at_least: int
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., vertices: _Optional[int] = ..., edges: _Optional[int] = ..., components: _Optional[int] = ..., memory_bytes: _Optional[int] = ..., edges_at_least: _Optional[int] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...
