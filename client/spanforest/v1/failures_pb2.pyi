from spanforest.v1 import components_pb2 as _components_pb2
from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class EdgeReplacements(_message.Message):
    __slots__ = ("edges", "cut_off", "added_weight", "replacements")
    EDGES_FIELD_NUMBER: _ClassVar[int]
    CUT_OFF_FIELD_NUMBER: _ClassVar[int]
    ADDED_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    edges: _edges_pb2.EdgeColumns
    cut_off: _containers.RepeatedScalarFieldContainer[int]
    added_weight: _containers.RepeatedScalarFieldContainer[float]
    replacements: _edges_pb2.EdgeColumns
    def __init__(self, edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., cut_off: _Optional[_Iterable[int]] = ..., added_weight: _Optional[_Iterable[float]] = ..., replacements: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ...) -> None: ...

class VertexReplacements(_message.Message):
    __slots__ = ("vertices", "pieces", "cut_off", "weight_change", "edge_counts", "edges")
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    PIECES_FIELD_NUMBER: _ClassVar[int]
    CUT_OFF_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_CHANGE_FIELD_NUMBER: _ClassVar[int]
    EDGE_COUNTS_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    vertices: _edges_pb2.VertexIds
    pieces: _containers.RepeatedScalarFieldContainer[int]
    cut_off: _containers.RepeatedScalarFieldContainer[int]
    weight_change: _containers.RepeatedScalarFieldContainer[float]
    edge_counts: _containers.RepeatedScalarFieldContainer[int]
    edges: _edges_pb2.EdgeColumns
    def __init__(self, vertices: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., pieces: _Optional[_Iterable[int]] = ..., cut_off: _Optional[_Iterable[int]] = ..., weight_change: _Optional[_Iterable[float]] = ..., edge_counts: _Optional[_Iterable[int]] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ...) -> None: ...

class ExportEdgeReplacementsRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportEdgeReplacementsResponse(_message.Message):
    __slots__ = ("revision", "id_type", "replacements", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    replacements: EdgeReplacements
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., replacements: _Optional[_Union[EdgeReplacements, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportBridgesRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportBridgesResponse(_message.Message):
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

class ExportVertexReplacementsRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class ExportVertexReplacementsResponse(_message.Message):
    __slots__ = ("revision", "id_type", "replacements", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    replacements: VertexReplacements
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., replacements: _Optional[_Union[VertexReplacements, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportVertexReplacementRequest(_message.Message):
    __slots__ = ("graph", "vertex")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    VERTEX_FIELD_NUMBER: _ClassVar[int]
    graph: str
    vertex: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., vertex: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class ExportVertexReplacementResponse(_message.Message):
    __slots__ = ("revision", "id_type", "replacements", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    replacements: VertexReplacements
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., replacements: _Optional[_Union[VertexReplacements, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportVitalEdgesRequest(_message.Message):
    __slots__ = ("graph", "k")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    graph: str
    k: int
    def __init__(self, graph: _Optional[str] = ..., k: _Optional[int] = ...) -> None: ...

class ExportVitalEdgesResponse(_message.Message):
    __slots__ = ("revision", "id_type", "replacements", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    replacements: EdgeReplacements
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., replacements: _Optional[_Union[EdgeReplacements, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class ExportVitalVerticesRequest(_message.Message):
    __slots__ = ("graph", "k")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    K_FIELD_NUMBER: _ClassVar[int]
    graph: str
    k: int
    def __init__(self, graph: _Optional[str] = ..., k: _Optional[int] = ...) -> None: ...

class ExportVitalVerticesResponse(_message.Message):
    __slots__ = ("revision", "id_type", "replacements", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    REPLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    replacements: VertexReplacements
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., replacements: _Optional[_Union[VertexReplacements, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class GetDisplacementRequest(_message.Message):
    __slots__ = ("graph", "u", "v")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ...) -> None: ...

class GetDisplacementResponse(_message.Message):
    __slots__ = ("revision", "below", "edge", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    BELOW_FIELD_NUMBER: _ClassVar[int]
    EDGE_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    below: float
    edge: _edges_pb2.Edge
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., below: _Optional[float] = ..., edge: _Optional[_Union[_edges_pb2.Edge, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...

class WhatIfRequest(_message.Message):
    __slots__ = ("graph", "remove_edges", "remove_vertices", "add_edges")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    REMOVE_EDGES_FIELD_NUMBER: _ClassVar[int]
    REMOVE_VERTICES_FIELD_NUMBER: _ClassVar[int]
    ADD_EDGES_FIELD_NUMBER: _ClassVar[int]
    graph: str
    remove_edges: _edges_pb2.EdgeColumns
    remove_vertices: _edges_pb2.VertexIds
    add_edges: _edges_pb2.EdgeColumns
    def __init__(self, graph: _Optional[str] = ..., remove_edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., remove_vertices: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., add_edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ...) -> None: ...

class WhatIfResponse(_message.Message):
    __slots__ = ("revision", "id_type", "msf_weight", "components", "entered", "left", "cut_off", "cost")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    MSF_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    ENTERED_FIELD_NUMBER: _ClassVar[int]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    CUT_OFF_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    revision: int
    id_type: _graphs_pb2.IdType
    msf_weight: float
    components: int
    entered: _edges_pb2.EdgeColumns
    left: _edges_pb2.EdgeColumns
    cut_off: _components_pb2.Components
    cost: _costs_pb2.Cost
    def __init__(self, revision: _Optional[int] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ..., msf_weight: _Optional[float] = ..., components: _Optional[int] = ..., entered: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., left: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., cut_off: _Optional[_Union[_components_pb2.Components, _Mapping]] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ...) -> None: ...
