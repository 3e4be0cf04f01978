from spanforest.v1 import edges_pb2 as _edges_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Regrouping(_message.Message):
    __slots__ = ("old_labels", "old_sizes", "new_labels", "new_sizes")
    OLD_LABELS_FIELD_NUMBER: _ClassVar[int]
    OLD_SIZES_FIELD_NUMBER: _ClassVar[int]
    NEW_LABELS_FIELD_NUMBER: _ClassVar[int]
    NEW_SIZES_FIELD_NUMBER: _ClassVar[int]
    old_labels: _edges_pb2.VertexIds
    old_sizes: _containers.RepeatedScalarFieldContainer[int]
    new_labels: _edges_pb2.VertexIds
    new_sizes: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, old_labels: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., old_sizes: _Optional[_Iterable[int]] = ..., new_labels: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., new_sizes: _Optional[_Iterable[int]] = ...) -> None: ...

class Report(_message.Message):
    __slots__ = ("entered", "left", "regrouping", "added_vertices", "removed_vertices", "id_type")
    ENTERED_FIELD_NUMBER: _ClassVar[int]
    LEFT_FIELD_NUMBER: _ClassVar[int]
    REGROUPING_FIELD_NUMBER: _ClassVar[int]
    ADDED_VERTICES_FIELD_NUMBER: _ClassVar[int]
    REMOVED_VERTICES_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    entered: _edges_pb2.EdgeColumns
    left: _edges_pb2.EdgeColumns
    regrouping: Regrouping
    added_vertices: _edges_pb2.VertexIds
    removed_vertices: _edges_pb2.VertexIds
    id_type: _graphs_pb2.IdType
    def __init__(self, entered: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., left: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., regrouping: _Optional[_Union[Regrouping, _Mapping]] = ..., added_vertices: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., removed_vertices: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., id_type: _Optional[_Union[_graphs_pb2.IdType, str]] = ...) -> None: ...

class WatchRequest(_message.Message):
    __slots__ = ("graph", "since", "snapshot", "incarnation")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    SINCE_FIELD_NUMBER: _ClassVar[int]
    SNAPSHOT_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    graph: str
    since: int
    snapshot: bool
    incarnation: str
    def __init__(self, graph: _Optional[str] = ..., since: _Optional[int] = ..., snapshot: _Optional[bool] = ..., incarnation: _Optional[str] = ...) -> None: ...

class WatchResponse(_message.Message):
    __slots__ = ("revision", "report", "more", "incarnation")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    MORE_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    revision: int
    report: Report
    more: bool
    incarnation: str
    def __init__(self, revision: _Optional[int] = ..., report: _Optional[_Union[Report, _Mapping]] = ..., more: _Optional[bool] = ..., incarnation: _Optional[str] = ...) -> None: ...
