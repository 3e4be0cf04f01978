"""The values of the graphs layer into replies."""

from dataclasses import asdict

from spanforest.v1 import edges_pb2, graphs_pb2, writes_pb2

from ..graphs.answers import size_of
from ..graphs.graph import Edge, Info
from ..graphs.ids.columns import Id
from ..graphs.writes import Change
from .pieces import fill_whole, id_type

_LARGEST_REPORT = 128 << 20


def info(graph: Info) -> graphs_pb2.GraphInfo:
    return graphs_pb2.GraphInfo(
        name=graph.name,
        settings=asdict(graph.settings),
        kind=f"GRAPH_KIND_{graph.kind.upper()}",
        id_type=id_type(graph.id_type),
        revision=graph.revision,
        vertices=graph.vertices,
        edges=graph.edges,
        incarnation=graph.incarnation,
    )


def change(done: Change) -> writes_pb2.Change:
    message = writes_pb2.Change(**vars(done) | {"report": None})
    if done.report is not None and size_of(done.report) <= _LARGEST_REPORT:
        fill_whole(message.report, done.report)
    return message


def vertex(value: Id) -> edges_pb2.VertexId:
    if isinstance(value, str):
        return edges_pb2.VertexId(text=value)
    return edges_pb2.VertexId(integer=value)


def edge(value: Edge | None) -> edges_pb2.Edge | None:
    if value is None:
        return None
    return edges_pb2.Edge(u=vertex(value.u), v=vertex(value.v), weight=value.weight, key=value.key)
