from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from typing import ClassVar as _ClassVar

DESCRIPTOR: _descriptor.FileDescriptor

class ErrorReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    ERROR_REASON_UNSPECIFIED: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_NAME: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_SETTINGS: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_ID: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_WEIGHT: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_KEY: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_TIME: _ClassVar[ErrorReason]
    ERROR_REASON_TIME_JUMP: _ClassVar[ErrorReason]
    ERROR_REASON_RAGGED_COLUMNS: _ClassVar[ErrorReason]
    ERROR_REASON_INVALID_REQUEST: _ClassVar[ErrorReason]
    ERROR_REASON_REQUEST_ID_REUSED: _ClassVar[ErrorReason]
    ERROR_REASON_GRAPH_NOT_FOUND: _ClassVar[ErrorReason]
    ERROR_REASON_VERTEX_NOT_FOUND: _ClassVar[ErrorReason]
    ERROR_REASON_EDGE_NOT_FOUND: _ClassVar[ErrorReason]
    ERROR_REASON_GRAPH_EXISTS: _ClassVar[ErrorReason]
    ERROR_REASON_WRONG_GRAPH_KIND: _ClassVar[ErrorReason]
    ERROR_REASON_REVISION_MISMATCH: _ClassVar[ErrorReason]
    ERROR_REASON_GRAPH_FULL: _ClassVar[ErrorReason]
    ERROR_REASON_OUT_OF_MEMORY: _ClassVar[ErrorReason]
    ERROR_REASON_INTERNAL: _ClassVar[ErrorReason]
    ERROR_REASON_REVISION_NOT_KEPT: _ClassVar[ErrorReason]
    ERROR_REASON_SHUTTING_DOWN: _ClassVar[ErrorReason]
    ERROR_REASON_UNANSWERABLE: _ClassVar[ErrorReason]
    ERROR_REASON_SKETCH_TOO_LARGE: _ClassVar[ErrorReason]
    ERROR_REASON_TOO_COSTLY: _ClassVar[ErrorReason]
    ERROR_REASON_GRAPH_DAMAGED: _ClassVar[ErrorReason]
ERROR_REASON_UNSPECIFIED: ErrorReason
ERROR_REASON_INVALID_NAME: ErrorReason
ERROR_REASON_INVALID_SETTINGS: ErrorReason
ERROR_REASON_INVALID_ID: ErrorReason
ERROR_REASON_INVALID_WEIGHT: ErrorReason
ERROR_REASON_INVALID_KEY: ErrorReason
ERROR_REASON_INVALID_TIME: ErrorReason
ERROR_REASON_TIME_JUMP: ErrorReason
ERROR_REASON_RAGGED_COLUMNS: ErrorReason
ERROR_REASON_INVALID_REQUEST: ErrorReason
ERROR_REASON_REQUEST_ID_REUSED: ErrorReason
ERROR_REASON_GRAPH_NOT_FOUND: ErrorReason
ERROR_REASON_VERTEX_NOT_FOUND: ErrorReason
ERROR_REASON_EDGE_NOT_FOUND: ErrorReason
ERROR_REASON_GRAPH_EXISTS: ErrorReason
ERROR_REASON_WRONG_GRAPH_KIND: ErrorReason
ERROR_REASON_REVISION_MISMATCH: ErrorReason
ERROR_REASON_GRAPH_FULL: ErrorReason
ERROR_REASON_OUT_OF_MEMORY: ErrorReason
ERROR_REASON_INTERNAL: ErrorReason
ERROR_REASON_REVISION_NOT_KEPT: ErrorReason
ERROR_REASON_SHUTTING_DOWN: ErrorReason
ERROR_REASON_UNANSWERABLE: ErrorReason
ERROR_REASON_SKETCH_TOO_LARGE: ErrorReason
ERROR_REASON_TOO_COSTLY: ErrorReason
ERROR_REASON_GRAPH_DAMAGED: ErrorReason
