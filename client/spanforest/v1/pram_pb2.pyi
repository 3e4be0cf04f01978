from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from spanforest.v1 import failures_pb2 as _failures_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RunAlgorithmRequest(_message.Message):
    __slots__ = ("graph", "algorithm", "marked")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    ALGORITHM_FIELD_NUMBER: _ClassVar[int]
    MARKED_FIELD_NUMBER: _ClassVar[int]
    graph: str
    algorithm: str
    marked: _edges_pb2.VertexIds
    def __init__(self, graph: _Optional[str] = ..., algorithm: _Optional[str] = ..., marked: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ...) -> None: ...

class RunAlgorithmResponse(_message.Message):
    __slots__ = ("revision", "id_type", "edges", "edge_replacements", "vertex_replacements", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    EDGE_REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    VERTEX_REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    edges: _edges_pb2.EdgeColumns
    edge_replacements: _failures_pb2.EdgeReplacements
    vertex_replacements: _failures_pb2.VertexReplacements
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., edge_replacements: _Optional[_Union[_failures_pb2.EdgeReplacements, _Mapping]] = ..., vertex_replacements: _Optional[_Union[_failures_pb2.VertexReplacements, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...
