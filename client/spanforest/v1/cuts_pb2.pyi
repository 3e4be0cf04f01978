from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ExportCertificateRequest(_message.Message):
    __slots__ = ("graph", "k")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    graph: str
    k: int
    def __init__(self, graph: _Optional[str] = ..., k: _Optional[int] = ...) -> None: ...

class ExportCertificateResponse(_message.Message):
    __slots__ = ("revision", "id_type", "edges", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    edges: _edges_pb2.EdgeColumns
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class IsKConnectedRequest(_message.Message):
    __slots__ = ("graph", "k", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    k: int
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., k: _Optional[int] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class IsKConnectedResponse(_message.Message):
    __slots__ = ("revision", "connected", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    CONNECTED_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    connected: bool
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., connected: _Optional[bool] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportSparsifierRequest(_message.Message):
    __slots__ = ("graph", "epsilon", "oversampling", "seed")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EPSILON_FIELD_NUMBER: _ClassVar[int]
    OVERSAMPLING_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    graph: str
    epsilon: float
    oversampling: float
    seed: int
    def __init__(self, graph: _Optional[str] = ..., epsilon: _Optional[float] = ..., oversampling: _Optional[float] = ..., seed: _Optional[int] = ...) -> None: ...

class ExportSparsifierResponse(_message.Message):
    __slots__ = ("revision", "id_type", "edges", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    edges: _edges_pb2.EdgeColumns
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...
