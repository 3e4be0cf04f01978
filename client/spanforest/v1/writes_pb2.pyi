from spanforest.v1 import changes_pb2 as _changes_pb2
from spanforest.v1 import costs_pb2 as _costs_pb2
from spanforest.v1 import edges_pb2 as _edges_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class WriteOptions(_message.Message):
    __slots__ = ("if_revision", "request_id", "report")
    IF_REVISION_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    if_revision: int
    request_id: str
    report: bool
    def __init__(self, if_revision: _Optional[int] = ..., request_id: _Optional[str] = ..., report: _Optional[bool] = ...) -> None: ...

class Change(_message.Message):
    __slots__ = ("revision", "inserted", "updated", "deleted", "expired", "dropped", "missing", "vertices_added", "vertices_removed", "components", "cost", "report")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    INSERTED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    EXPIRED_FIELD_NUMBER: _ClassVar[int]
    DROPPED_FIELD_NUMBER: _ClassVar[int]
    MISSING_FIELD_NUMBER: _ClassVar[int]
    VERTICES_ADDED_FIELD_NUMBER: _ClassVar[int]
    VERTICES_REMOVED_FIELD_NUMBER: _ClassVar[int]
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    revision: int
    inserted: int
    updated: int
    deleted: int
    expired: int
    dropped: int
    missing: int
    vertices_added: int
    vertices_removed: int
    components: int
    cost: _costs_pb2.Cost
    report: _changes_pb2.Report
    def __init__(self, revision: _Optional[int] = ..., inserted: _Optional[int] = ..., updated: _Optional[int] = ..., deleted: _Optional[int] = ..., expired: _Optional[int] = ..., dropped: _Optional[int] = ..., missing: _Optional[int] = ..., vertices_added: _Optional[int] = ..., vertices_removed: _Optional[int] = ..., components: _Optional[int] = ..., cost: _Optional[_Union[_costs_pb2.Cost, _Mapping]] = ..., report: _Optional[_Union[_changes_pb2.Report, _Mapping]] = ...) -> None: ...

class InsertEdgeRequest(_message.Message):
    __slots__ = ("graph", "u", "v", "weight", "key", "time", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    TIME_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    weight: float
    key: int
    time: float
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., weight: _Optional[float] = ..., key: _Optional[int] = ..., time: _Optional[float] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class InsertEdgeResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class DeleteEdgeRequest(_message.Message):
    __slots__ = ("graph", "u", "v", "key", "missing_ok", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    U_FIELD_NUMBER: _ClassVar[int]
    V_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    MISSING_OK_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    u: _edges_pb2.VertexId
    v: _edges_pb2.VertexId
    key: int
    missing_ok: bool
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., u: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., v: _Optional[_Union[_edges_pb2.VertexId, _Mapping]] = ..., key: _Optional[int] = ..., missing_ok: _Optional[bool] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class DeleteEdgeResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class InsertEdgesRequest(_message.Message):
    __slots__ = ("graph", "edges", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    edges: _edges_pb2.EdgeColumns
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class InsertEdgesResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class DeleteEdgesRequest(_message.Message):
    __slots__ = ("graph", "edges", "missing_ok", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    MISSING_OK_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    edges: _edges_pb2.EdgeColumns
    missing_ok: bool
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., missing_ok: _Optional[bool] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class DeleteEdgesResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class ApplyEdgesRequest(_message.Message):
    __slots__ = ("graph", "edges", "delete", "missing_ok", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    DELETE_FIELD_NUMBER: _ClassVar[int]
    MISSING_OK_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    edges: _edges_pb2.EdgeColumns
    delete: _containers.RepeatedScalarFieldContainer[bool]
    missing_ok: bool
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., edges: _Optional[_Union[_edges_pb2.EdgeColumns, _Mapping]] = ..., delete: _Optional[_Iterable[bool]] = ..., missing_ok: _Optional[bool] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class ApplyEdgesResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class ExpireEdgesRequest(_message.Message):
    __slots__ = ("graph", "count", "before", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    count: int
    before: float
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., count: _Optional[int] = ..., before: _Optional[float] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class ExpireEdgesResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class AddVerticesRequest(_message.Message):
    __slots__ = ("graph", "ids", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    ids: _edges_pb2.VertexIds
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., ids: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class AddVerticesResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...

class RemoveVerticesRequest(_message.Message):
    __slots__ = ("graph", "ids", "missing_ok", "options")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    MISSING_OK_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    graph: str
    ids: _edges_pb2.VertexIds
    missing_ok: bool
    options: WriteOptions
    def __init__(self, graph: _Optional[str] = ..., ids: _Optional[_Union[_edges_pb2.VertexIds, _Mapping]] = ..., missing_ok: _Optional[bool] = ..., options: _Optional[_Union[WriteOptions, _Mapping]] = ...) -> None: ...

class RemoveVerticesResponse(_message.Message):
    __slots__ = ("change",)
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    change: Change
    def __init__(self, change: _Optional[_Union[Change, _Mapping]] = ...) -> None: ...
