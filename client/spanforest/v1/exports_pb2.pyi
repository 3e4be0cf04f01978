from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ExportForestRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportForestResponse(_message.Message):
    __slots__ = ("revision", "edges", "id_type", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    edges: _edges_pb2.EdgeColumns
    id_type: _graphs_pb2.IdType
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportEdgesRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportEdgesResponse(_message.Message):
    __slots__ = ("revision", "edges", "id_type", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    edges: _edges_pb2.EdgeColumns
    id_type: _graphs_pb2.IdType
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...
