from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class GraphKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    GRAPH_KIND_UNSPECIFIED: _ClassVar[GraphKind]
    GRAPH_KIND_DYNAMIC: _ClassVar[GraphKind]
    GRAPH_KIND_WINDOW: _ClassVar[GraphKind]
    GRAPH_KIND_COUNTED_WINDOW: _ClassVar[GraphKind]
    GRAPH_KIND_TIMED_WINDOW: _ClassVar[GraphKind]
    GRAPH_KIND_INSERT_ONLY: _ClassVar[GraphKind]

class IdType(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ID_TYPE_UNSPECIFIED: _ClassVar[IdType]
    ID_TYPE_INTEGER: _ClassVar[IdType]
    ID_TYPE_TEXT: _ClassVar[IdType]
GRAPH_KIND_UNSPECIFIED: GraphKind
GRAPH_KIND_DYNAMIC: GraphKind
GRAPH_KIND_WINDOW: GraphKind
GRAPH_KIND_COUNTED_WINDOW: GraphKind
GRAPH_KIND_TIMED_WINDOW: GraphKind
GRAPH_KIND_INSERT_ONLY: GraphKind
ID_TYPE_UNSPECIFIED: IdType
ID_TYPE_INTEGER: IdType
ID_TYPE_TEXT: IdType

class Sketch(_message.Message):
    __slots__ = ("bipartite", "cycles", "certificate", "msf_epsilon", "sparsifier_epsilon", "sparsifier_oversampling", "seed")
    BIPARTITE_FIELD_NUMBER: _ClassVar[int]
    CYCLES_FIELD_NUMBER: _ClassVar[int]
    CERTIFICATE_FIELD_NUMBER: _ClassVar[int]
    MSF_EPSILON_FIELD_NUMBER: _ClassVar[int]
    SPARSIFIER_EPSILON_FIELD_NUMBER: _ClassVar[int]
    SPARSIFIER_OVERSAMPLING_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    bipartite: bool
    cycles: bool
    certificate: int
    msf_epsilon: float
    sparsifier_epsilon: float
    sparsifier_oversampling: float
    seed: int
    def __init__(self, bipartite: _Optional[bool] = ..., cycles: _Optional[bool] = ..., certificate: _Optional[int] = ..., msf_epsilon: _Optional[float] = ..., sparsifier_epsilon: _Optional[float] = ..., sparsifier_oversampling: _Optional[float] = ..., seed: _Optional[int] = ...) -> None: ...

class Window(_message.Message):
    __slots__ = ("max_edges", "max_age", "max_jump", "sketch")
    MAX_EDGES_FIELD_NUMBER: _ClassVar[int]
    MAX_AGE_FIELD_NUMBER: _ClassVar[int]
    MAX_JUMP_FIELD_NUMBER: _ClassVar[int]
    SKETCH_FIELD_NUMBER: _ClassVar[int]
    max_edges: int
    max_age: float
    max_jump: float
    sketch: Sketch
    def __init__(self, max_edges: _Optional[int] = ..., max_age: _Optional[float] = ..., max_jump: _Optional[float] = ..., sketch: _Optional[_Union[Sketch, _Mapping]] = ...) -> None: ...

class GraphSettings(_message.Message):
    __slots__ = ("window", "engine", "capacity", "insert_only", "seed", "epsilon")
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    ENGINE_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    INSERT_ONLY_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    EPSILON_FIELD_NUMBER: _ClassVar[int]
    window: Window
    engine: str
    capacity: int
    insert_only: Sketch
    seed: int
    epsilon: float
    def __init__(self, window: _Optional[_Union[Window, _Mapping]] = ..., engine: _Optional[str] = ..., capacity: _Optional[int] = ..., insert_only: _Optional[_Union[Sketch, _Mapping]] = ..., seed: _Optional[int] = ..., epsilon: _Optional[float] = ...) -> None: ...

class GraphInfo(_message.Message):
    __slots__ = ("name", "settings", "kind", "id_type", "revision", "vertices", "edges", "incarnation")
    NAME_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    ID_TYPE_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    INCARNATION_FIELD_NUMBER: _ClassVar[int]
    name: str
    settings: GraphSettings
    kind: GraphKind
    id_type: IdType
    revision: int
    vertices: int
    edges: int
    incarnation: str
    def __init__(self, name: _Optional[str] = ..., settings: _Optional[_Union[GraphSettings, _Mapping]] = ..., kind: _Optional[_Union[GraphKind, str]] = ..., id_type: _Optional[_Union[IdType, str]] = ..., revision: _Optional[int] = ..., vertices: _Optional[int] = ..., edges: _Optional[int] = ..., incarnation: _Optional[str] = ...) -> None: ...

class CreateGraphRequest(_message.Message):
    __slots__ = ("graph", "settings", "exist_ok")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    EXIST_OK_FIELD_NUMBER: _ClassVar[int]
    graph: str
    settings: GraphSettings
    exist_ok: bool
    def __init__(self, graph: _Optional[str] = ..., settings: _Optional[_Union[GraphSettings, _Mapping]] = ..., exist_ok: _Optional[bool] = ...) -> None: ...

class CreateGraphResponse(_message.Message):
    __slots__ = ("info", "created")
    INFO_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    info: GraphInfo
    created: bool
    def __init__(self, info: _Optional[_Union[GraphInfo, _Mapping]] = ..., created: _Optional[bool] = ...) -> None: ...

class GetGraphRequest(_message.Message):
    __slots__ = ("graph",)
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    graph: str
    def __init__(self, graph: _Optional[str] = ...) -> None: ...

class GetGraphResponse(_message.Message):
    __slots__ = ("info",)
    INFO_FIELD_NUMBER: _ClassVar[int]
    info: GraphInfo
    def __init__(self, info: _Optional[_Union[GraphInfo, _Mapping]] = ...) -> None: ...

class ListGraphsRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListGraphsResponse(_message.Message):
    __slots__ = ("graphs", "next_page_token")
    GRAPHS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    graphs: _containers.RepeatedCompositeFieldContainer[GraphInfo]
    next_page_token: str
    def __init__(self, graphs: _Optional[_Iterable[_Union[GraphInfo, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DropGraphRequest(_message.Message):
    __slots__ = ("graph", "missing_ok")
    GRAPH_FIELD_NUMBER: _ClassVar[int]
    MISSING_OK_FIELD_NUMBER: _ClassVar[int]
    graph: str
    missing_ok: bool
    def __init__(self, graph: _Optional[str] = ..., missing_ok: _Optional[bool] = ...) -> None: ...

class DropGraphResponse(_message.Message):
    __slots__ = ("dropped",)
    DROPPED_FIELD_NUMBER: _ClassVar[int]
    dropped: bool
    def __init__(self, dropped: _Optional[bool] = ...) -> None: ...
