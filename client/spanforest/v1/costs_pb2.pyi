from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Cost(_message.Message):
    __slots__ = ("depth", "work", "processors", "phases", "uncounted_build")
    class PhasesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Cost
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Cost, _Mapping]] = ...) -> None: ...
    DEPTH_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    PROCESSORS_FIELD_NUMBER: _ClassVar[int]
    PHASES_FIELD_NUMBER: _ClassVar[int]
    UNCOUNTED_BUILD_FIELD_NUMBER: _ClassVar[int]
    depth: int
    work: int
    processors: int
    phases: _containers.MessageMap[str, Cost]
    uncounted_build: bool
    def __init__(self, depth: _Optional[int] = ..., work: _Optional[int] = ..., processors: _Optional[int] = ..., phases: _Optional[_Mapping[str, Cost]] = ..., uncounted_build: _Optional[bool] = ...) -> None: ...
