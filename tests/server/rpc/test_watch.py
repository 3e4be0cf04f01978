"""What changes.proto says of a watch, and writes.proto of a report, through the stubs."""

import asyncio
import signal
import subprocess
from contextlib import contextmanager, nullcontext
from itertools import pairwise

import grpc
import pytest

from spanforest.v1 import changes_pb2
from spanforest.v1 import graphs_pb2 as graphs
from spanforest_server.graphs.feed import HistoryLimits
from spanforest_server.graphs.registry import Registry
from tests.server.rpc.wire import (
    DIRECT,
    PATIENCE,
    Wire,
    filled,
    ids,
    long_ids,
    pair,
    refusal_of,
    rows_of,
    serving,
)

REVISIONS, MIB = 40, 1 << 20


@contextmanager
def opened(wire, **fields):
    """The stream, and its first message."""
    stream = wire.Watch(**fields)
    try:
        yield stream, next(stream)
    finally:
        stream.cancel()


def until_refused(stream):
    """The revisions that arrive whole, and the error after them."""
    revisions = []
    with pytest.raises(grpc.RpcError) as caught:
        revisions.extend(piece.revision for piece in stream if not piece.more)
    return revisions, refusal_of(caught.value)


@pytest.fixture(scope="module")
def forgetful_address(start_server):
    flags = "--history-revisions", str(REVISIONS), "--history-mib", "1"
    with start_server(*flags) as (_, address):
        yield address


@pytest.fixture
def forgetful(forgetful_address):
    """A server with a short history, on a channel that buffers little of what is not read."""
    with grpc.insecure_channel(
        forgetful_address, [*DIRECT, ("grpc.http2.bdp_probe", 0)]
    ) as channel:
        wire = Wire(channel)
        wire.CreateGraph()
        yield wire
        wire.DropGraph()


def test_the_first_message_gives_the_start_and_every_write_gets_one_more(dynamic):
    dynamic.insert([1], [2])
    incarnation = dynamic.GetGraph().info.incarnation
    with opened(dynamic) as (stream, first):
        assert filled(first) == {"revision": 1, "incarnation": incarnation}
        dynamic.refused("DeleteEdge", **pair(1, 3))
        dynamic.insert([1], [2])
        idle = next(stream)
        assert (idle.revision, filled(idle).keys()) == (2, {"revision", "report"})
        assert idle.report.id_type == graphs.ID_TYPE_INTEGER
        assert rows_of(idle.report.entered) == rows_of(idle.report.left) == []


def test_a_long_report_goes_on_in_further_messages(dynamic):
    path = long_ids(1500)
    with opened(dynamic) as (stream, _):
        dynamic.insert(path[:-1], path[1:])
        dynamic.RemoveVertices(ids=ids(path[:1]))
        live = [next(stream)]
        while live[-1].more:
            live.append(next(stream))
        assert next(stream).revision == 2
    assert sum(piece.ByteSize() for piece in live) > 4 * MIB
    whole = changes_pb2.Report()
    for piece in live:
        assert (piece.revision, piece.incarnation) == (1, "")
        whole.MergeFrom(piece.report)
    assert [row[:2] for row in rows_of(whole.entered)] == list(pairwise(path))
    assert whole.added_vertices.texts == whole.regrouping.old_labels.texts == path
    assert whole.regrouping.new_sizes == [len(path)] * len(path)


@pytest.mark.parametrize("since", [-1, 4, 2**63 - 1, -(2**63)])
def test_a_revision_that_never_was_is_out_of_range(dynamic, since):
    for v in range(3):
        dynamic.insert([0], [v])
    refusal = dynamic.refused("Watch", since=since)
    assert refusal[:2] == ("REVISION_NOT_KEPT", {"graph": "g", "oldest_revision": "0"})
    with opened(dynamic, since=0) as (stream, first):
        assert (first.revision, next(stream).revision) == (0, 1)


@pytest.mark.parametrize("watched", [False, True])
def test_the_oldest_revision_is_the_least_that_works(forgetful, watched):
    with opened(forgetful) if watched else nullcontext():
        for v in range(REVISIONS + 5):
            forgetful.insert([0], [v])
        for since in (0, 4):
            assert forgetful.refused("Watch", since=since).metadata["oldest_revision"] == "5"
        with opened(forgetful, since=5) as (stream, _):
            added = [next(stream).report.added_vertices.integers for _ in range(REVISIONS)]
    assert added == [[v] for v in range(5, REVISIONS + 5)]


def test_a_stalled_watcher_holds_up_no_writer_and_no_memory(forgetful):
    vertices = ids(long_ids(200))  # Each report is of 200 KiB.
    for graph in ("unwatched", "g"):
        forgetful.CreateGraph(graph=graph, exist_ok=True)
    with opened(forgetful) as (stream, _):
        for step in range(80):
            for graph in ("unwatched", "g"):
                write = forgetful.RemoveVertices if step % 2 else forgetful.AddVertices
                write(graph=graph, ids=vertices)
            extra = forgetful.GetStats().memory_bytes
            extra -= forgetful.GetStats(graph="unwatched").memory_bytes
            assert 0 < extra <= MIB
        revisions, refusal = until_refused(stream)
    assert revisions == list(range(1, len(revisions) + 1))
    assert refusal.reason == "REVISION_NOT_KEPT"
    oldest = int(refusal.metadata["oldest_revision"])
    assert len(revisions) < oldest
    assert 80 - 5 <= oldest < 80
    with opened(forgetful, since=oldest) as (stream, _):
        assert next(stream).revision == oldest + 1


def test_a_cancelled_watch_unsubscribes():
    async def scenario():
        registry = Registry(history=HistoryLimits(revisions=1))
        async with serving(registry) as wire, asyncio.timeout(PATIENCE):
            await wire.CreateGraph()
            feed, stream = registry.find("g").graph.feed, wire.Watch()
            await stream.read()
            for _ in range(3):
                await wire.InsertEdge(**pair(1, 2))
                await stream.read()
            assert feed.recording
            stream.cancel()
            while feed.recording:  # or the timeout fails the test
                await wire.InsertEdge(**pair(1, 2))

    asyncio.run(scenario())


def test_a_drop_ends_a_watch_after_the_last_write(dynamic):
    with opened(dynamic) as (stream, first):
        dynamic.insert([1], [2])
        dynamic.DropGraph()
        assert dynamic.refused("Watch").reason == "GRAPH_NOT_FOUND"
        namesake = dynamic.CreateGraph().info
        dynamic.insert([3], [4])
        dynamic.insert([4], [5])
        revisions, refusal = until_refused(stream)
    assert (revisions, refusal[:2]) == ([1], ("GRAPH_NOT_FOUND", {"graph": "g"}))
    resumed = dynamic.refused("Watch", since=1, incarnation=first.incarnation)
    assert resumed.reason == "GRAPH_NOT_FOUND"
    with opened(dynamic, since=1, incarnation=namesake.incarnation) as (stream, _):
        assert next(stream).report.added_vertices.integers == [5]


def test_sigterm_ends_a_watch_without_waiting_out_the_grace(start_server):
    with (
        start_server("--grace", str(10 * PATIENCE), stderr=subprocess.PIPE) as (server, address),
        grpc.insecure_channel(address, DIRECT) as channel,
    ):
        wire = Wire(channel)
        wire.CreateGraph()
        with opened(wire) as (stream, _):
            wire.insert([1], [2])
            server.send_signal(signal.SIGTERM)
            revisions, refusal = until_refused(stream)
        assert (revisions, refusal.reason) == ([1], "SHUTTING_DOWN")
        assert server.wait(PATIENCE) == 0
        assert "Traceback" not in server.stderr.read()


def test_a_writer_gets_a_report_only_if_it_asks_and_it_is_the_watchers(dynamic):
    with opened(dynamic) as (stream, _):
        assert not dynamic.insert([1], [2]).HasField("report")
        report = dynamic.InsertEdge(**pair(2, 3), options={"report": True}).change.report
        assert [next(stream).report for _ in range(2)][1] == report
    assert rows_of(report.entered) == [(2, 3, 1, 0)]


def test_a_retry_gets_the_first_report_and_watchers_get_no_repeat(dynamic):
    def write():
        return dynamic.InsertEdge(**pair("a", "b"), options={"request_id": "r", "report": True})

    with opened(dynamic) as (stream, _):
        first = write()
        dynamic.RemoveVertices(ids=ids("ab"))
        assert write() == first
        dynamic.insert("x", "y")  # These take the numbers that a and b had.
        assert write() == first
        added = [next(stream).report.added_vertices.texts for _ in range(3)]
    assert rows_of(first.change.report.entered) == [("a", "b", 1, 0)]
    assert added == [["a", "b"], [], ["x", "y"]]


def test_a_retry_loses_its_report_to_16_mib_of_later_ones(dynamic):
    def write(number):
        call = dynamic.RemoveVertices if number % 2 else dynamic.AddVertices
        return call(ids=vertices, options={"request_id": str(number), "report": True}).change

    vertices = ids(long_ids(3000))  # Each report is of just under 3 MiB.
    first = write(0)
    for number in range(1, 6):
        write(number)
    assert write(0) == first
    write(6)
    first.ClearField("report")
    assert write(0) == first
    assert write(1).HasField("report")
