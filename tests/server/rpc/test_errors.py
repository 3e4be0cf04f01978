"""The form of a failure, as errors.proto gives it."""

import grpc
import pytest

import spanforest
from spanforest.v1 import errors_pb2
from spanforest_server import embedded
from spanforest_server.engines.native import NativeDynamic, trial
from spanforest_server.engines.sketches.double_cover import DoubleCover
from spanforest_server.graphs import graph as graph_module
from spanforest_server.graphs.errors import Reason, Refused
from spanforest_server.rpc.errors import status_of
from tests.server.rpc.wire import CODE_OF, PATIENCE, SERVICE, pair, refusal_of

# These grow the most in a message: by percent-encoding, and by escaping.
AWKWARD = pytest.mark.parametrize("letter", ["x", "%", "\0", "\U0001f332", "\U000e0001"], ids=ascii)


def test_the_server_and_the_proto_have_the_same_reasons():
    declared = {value.name for value in errors_pb2.ErrorReason.DESCRIPTOR.values if value.number}
    assert {f"ERROR_REASON_{reason.name}" for reason in Reason} == declared
    assert {f"ERROR_REASON_{reason}" for reason in CODE_OF} == declared


@pytest.mark.parametrize("reason", Reason)
def test_each_reason_has_the_code_that_its_comment_gives(reason):
    status = status_of(Refused(reason, "no"), "ListGraphs", None)
    assert status.code == CODE_OF[reason.name].value[0]


@pytest.mark.parametrize("method", list(SERVICE.methods), ids=lambda method: method.name)
def test_malformed_bytes_are_an_invalid_request(wire, method):
    call = wire.channel.unary_stream(f"/{SERVICE.full_name}/{method.name}")
    field = 2 if method.name == "ListGraphs" else 1
    not_utf8 = bytes([field << 3 | 2, 1, 0xFF])
    for data in (b"\xff\xff\xff", b"\x0a\x05g", not_utf8):
        with pytest.raises(grpc.RpcError) as caught:
            list(call(data, timeout=PATIENCE))
        refusal = refusal_of(caught.value)
        assert refusal[:2] == ("INVALID_REQUEST", {})
        assert method.input_type.full_name in refusal.message


@AWKWARD
def test_a_huge_name_still_gets_its_reason(wire, letter):
    name = letter * 100_000
    refusal = wire.refused("GetGraph", graph=name)
    assert refusal.reason == "INVALID_NAME"
    assert name.startswith(refusal.metadata["graph"])
    refusal = wire.refused("CreateGraph", graph=name, settings={"engine": name})
    assert refusal.reason in ("INVALID_NAME", "INVALID_SETTINGS")


@AWKWARD
def test_a_long_id_still_gets_its_reason(wire, letter):
    graph = wire.CreateGraph(graph="g" * 128).info.name
    for length, reason in ((130, "EDGE_NOT_FOUND"), (256, "EDGE_NOT_FOUND"), (10**5, "INVALID_ID")):
        refusal = wire.refused("DeleteEdge", graph=graph, **pair(letter * length, letter * length))
        assert (refusal.reason, refusal.metadata["graph"]) == (reason, graph)
        assert repr(letter * 20)[:-1] in refusal.message


@pytest.fixture
def local():
    """A graph in this process, where faults can be planted, that holds the edge (1, 2)."""
    with embedded() as client:
        graph = client.create_graph("g")
        graph.insert(1, 2)
        yield graph


def failing(monkeypatch, owner, method, fault, call):
    def fail(*_):
        raise fault("the details")

    with monkeypatch.context() as patch:
        patch.setattr(owner, method, fail)
        with pytest.raises(spanforest.Error) as caught:
            call()
    return caught.value


@pytest.mark.parametrize(
    ("method", "fault", "reason"),
    [("apply", MemoryError, "OUT_OF_MEMORY"), ("contains", KeyError, "INTERNAL")],
)
def test_a_fault_is_logged_not_sent_and_leaves_no_trace(
    local, monkeypatch, caplog, method, fault, reason
):
    def write():
        return local.apply([3, 3], [4, 4], 1.0, [False, True])

    error = failing(monkeypatch, NativeDynamic, method, fault, write)
    assert (error.reason, error.code) == (reason, CODE_OF[reason])
    assert fault.__name__ in caplog.text
    assert fault.__name__ not in str(error)
    change = write()
    assert (change.revision, change.vertices_added) == (2, 2)


SKETCHED = spanforest.Window(sketch=spanforest.Sketch(bipartite=True))


@pytest.mark.parametrize(
    ("window", "owner", "method", "fault", "call"),
    [
        (None, NativeDynamic, "apply", TimeoutError, lambda graph: graph.insert(3, 4)),
        (None, NativeDynamic, "component_count", MemoryError, lambda graph: graph.insert(3, 4)),
        (SKETCHED, DoubleCover, "insert", MemoryError, lambda graph: graph.insert(3, 4)),
        (None, trial, "apply", MemoryError, lambda graph: graph.what_if(remove_vertices=[1])),
    ],
)
def test_a_graph_left_half_changed_answers_no_more(monkeypatch, window, owner, method, fault, call):
    with embedded() as client:
        graph, other = client.create_graph("g", window=window), client.create_graph("other")
        graph.insert(1, 2)
        assert failing(monkeypatch, owner, method, fault, lambda: call(graph)).reason == "INTERNAL"
        for refused in (graph.component_count, lambda: graph.insert(5, 6)):
            with pytest.raises(spanforest.DataLoss, match="drop it"):
                refused()
        assert other.insert(1, 2).components == 1
        assert client.drop_graph("g")


def test_a_full_graph_refuses_more_vertices_or_edges(local, monkeypatch):
    monkeypatch.setattr(graph_module, "MAX_SIZE", 3)
    for too_many in (
        lambda: local.add_vertices([3, 4]),
        lambda: local.insert_many([1, 1, 1], [3, 3, 3], key=[0, 1, 2]),
    ):
        with pytest.raises(spanforest.ResourceExhausted) as caught:
            too_many()
        assert caught.value.reason == "GRAPH_FULL"
    change = local.insert_many([1, 2], [3, 3])
    assert (change.revision, change.vertices_added) == (2, 1)
