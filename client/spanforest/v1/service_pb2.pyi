from spanforest.v1 import changes_pb2 as _changes_pb2
from spanforest.v1 import components_pb2 as _components_pb2
from spanforest.v1 import cuts_pb2 as _cuts_pb2
from spanforest.v1 import exports_pb2 as _exports_pb2
from spanforest.v1 import failures_pb2 as _failures_pb2
from spanforest.v1 import graphs_pb2 as _graphs_pb2
from spanforest.v1 import pram_pb2 as _pram_pb2
from spanforest.v1 import queries_pb2 as _queries_pb2
from spanforest.v1 import writes_pb2 as _writes_pb2
from google.protobuf import descriptor as _descriptor
from typing import ClassVar as _ClassVar

DESCRIPTOR: _descriptor.FileDescriptor
