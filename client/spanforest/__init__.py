"""The client of Spanforest, a service that keeps graphs' components and spanning forests current.

    with spanforest.connect("127.0.0.1:50051") as client:
        net = client.create_graph("backbone")
        net.insert_many(["a", "b", "a"], ["b", "c", "c"], [1.0, 2.0, 5.0])
        net.msf_weight()                # 3.0
        net.replacement("a", "b").edge  # Edge(u='a', v='c', weight=5.0, key=0)

`spanforest.aio` is the asyncio twin, and `spanforest.v1` holds the generated gRPC stubs.
"""

from spanforest import aio
from spanforest._blocking import Client, Graph, connect
from spanforest._errors import (
    Aborted,
    AlreadyExists,
    Cancelled,
    DeadlineExceeded,
    Error,
    FailedPrecondition,
    Internal,
    InvalidArgument,
    NotFound,
    ResourceExhausted,
    Unavailable,
    Unimplemented,
)
from spanforest._values import Change, Cost, Edge, Edges, GraphInfo, Replacement, Stats, Window

__all__ = [
    "Aborted",
    "AlreadyExists",
    "Cancelled",
    "Change",
    "Client",
    "Cost",
    "DeadlineExceeded",
    "Edge",
    "Edges",
    "Error",
    "FailedPrecondition",
    "Graph",
    "GraphInfo",
    "Internal",
    "InvalidArgument",
    "NotFound",
    "Replacement",
    "ResourceExhausted",
    "Stats",
    "Unavailable",
    "Unimplemented",
    "Window",
    "aio",
    "connect",
]
