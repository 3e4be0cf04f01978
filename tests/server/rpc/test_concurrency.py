"""Calls that overlap. An engine that waits at a gate stands in for long work."""

import asyncio
import threading

import grpc
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc

from spanforest_server.engines.catalog import DYNAMIC_ENGINES
from spanforest_server.engines.native import NativeDynamic
from spanforest_server.graphs.host import Host
from spanforest_server.graphs.registry import Registry
from tests.server.rpc.wire import PATIENCE, columns, pair, serving

PATH = columns(range(100), range(1, 101))


class Gate:
    """Holds up each write to a graph of the engine "gated", until it is opened."""

    def __init__(self):
        self.opened = threading.Event()
        self.held = []  # an entry for each write that has reached an engine
        self.handlers = []  # the server's task for each call that has asked for a turn


@pytest.fixture
def gate(monkeypatch):
    gate, run = Gate(), Host.run

    class Gated(NativeDynamic):
        def applies_quickly(self, rows):
            return False

        def apply(self, *batch):
            gate.held.append(self)
            assert gate.opened.wait(PATIENCE)
            return super().apply(*batch)

    def recorded(*arguments):
        gate.handlers.append(asyncio.current_task())
        return run(*arguments)

    monkeypatch.setitem(DYNAMIC_ENGINES, "gated", lambda _: Gated())
    monkeypatch.setattr(Host, "run", recorded)
    return gate


def play(scenario, gate):
    """Run a scenario against a server in this process, which has the gated graph "g"."""

    async def main():
        async with serving(Registry()) as wire, asyncio.timeout(PATIENCE):
            await wire.CreateGraph(settings={"engine": "gated"})
            try:
                await scenario(wire)
            finally:
                gate.opened.set()

    asyncio.run(main())


async def until(condition):
    while not condition():
        await asyncio.sleep(0.002)


def test_long_work_blocks_only_the_calls_that_need_its_graph(gate):
    async def scenario(wire):
        write = wire.InsertEdges(edges=PATH)
        await until(lambda: gate.held)
        read = wire.GetStats()
        await until(lambda: len(gate.handlers) == 2)

        health = await health_pb2_grpc.HealthStub(wire.channel).Check(
            health_pb2.HealthCheckRequest()
        )
        assert health.status == health.SERVING
        info = (await wire.GetGraph()).info
        assert (info.revision, info.vertices, info.id_type) == (0, 0, 0)
        assert list((await wire.ListGraphs()).graphs) == [info]
        await wire.CreateGraph(graph="other")
        assert (await wire.InsertEdges(graph="other", edges=PATH)).change.inserted == 100
        assert (await wire.GetMsfWeight(graph="other")).weight == 100

        assert not write.done()
        assert not read.done()
        gate.opened.set()
        assert (await write).change.revision == 1
        assert (await read).edges == 100

    play(scenario, gate)


def test_more_busy_graphs_than_cores_all_run_at_once(gate):
    async def scenario(wire):
        names = [f"busy{number}" for number in range(40)]
        for name in names:
            await wire.CreateGraph(graph=name, settings={"engine": "gated"})
        writes = [wire.InsertEdges(graph=name, edges=PATH) for name in names]
        await until(lambda: len(gate.held) == len(names))
        gate.opened.set()
        assert {reply.change.inserted for reply in await asyncio.gather(*writes)} == {100}

    play(scenario, gate)


def test_a_dropped_name_is_free_while_its_graph_is_still_at_work(gate):
    async def scenario(wire):
        write = wire.InsertEdges(edges=PATH)
        await until(lambda: gate.held)
        await wire.DropGraph()
        await wire.CreateGraph()
        gate.opened.set()
        assert (await write).change.inserted == 100
        assert (await wire.GetStats()).edges == 0

    play(scenario, gate)


async def cancel(call, arrived):
    pending = call()
    await until(arrived)
    assert pending.cancel()


async def time_out(call, arrived):
    timeout = 0.1
    while not arrived():  # On a busy machine, a deadline can pass before the call is sent.
        with pytest.raises(grpc.RpcError) as caught:
            await call(timeout=timeout)
        assert caught.value.code() == grpc.StatusCode.DEADLINE_EXCEEDED
        timeout *= 2


@pytest.mark.parametrize("abandon", [cancel, time_out])
def test_a_write_abandoned_at_work_keeps_its_turn_and_applies_whole(gate, abandon):
    async def scenario(wire):
        def write(**timeout):
            return wire.InsertEdges(edges=PATH, options={"request_id": "r"}, **timeout)

        await abandon(write, lambda: gate.held)
        await asyncio.wait(gate.handlers)
        gate.handlers.clear()
        read = wire.GetStats()
        await until(lambda: gate.handlers)
        gate.opened.set()
        stats = await read
        assert (stats.revision, stats.vertices, stats.edges) == (1, 101, 100)
        change = (await write()).change
        assert (change.revision, change.inserted) == (1, 100)

    play(scenario, gate)


@pytest.mark.parametrize("abandon", [cancel, time_out])
def test_a_write_abandoned_in_the_queue_never_starts(gate, abandon):
    async def scenario(wire):
        first = wire.InsertEdges(edges=PATH)
        await until(lambda: gate.held)
        gate.handlers.clear()
        await abandon(
            lambda **timeout: wire.InsertEdge(**pair(-1, -2), **timeout), lambda: gate.handlers
        )
        await asyncio.wait(gate.handlers)
        gate.opened.set()
        await first
        change = (await wire.InsertEdge(**pair(-1, -2))).change
        assert (change.revision, change.inserted, change.vertices_added) == (2, 1, 2)

    play(scenario, gate)


def test_a_retry_that_overlaps_its_original_applies_once(gate):
    async def scenario(wire):
        calls = [wire.InsertEdges(edges=PATH, options={"request_id": "r"}) for _ in range(3)]
        await until(lambda: len(gate.handlers) == 3)
        gate.opened.set()
        replies = await asyncio.gather(*calls)
        assert {(reply.change.revision, reply.change.inserted) for reply in replies} == {(1, 100)}

    play(scenario, gate)


def test_of_writers_at_one_revision_exactly_one_wins(gate):
    async def scenario(wire):
        calls = [wire.InsertEdge(**pair(0, v), options={"if_revision": 0}) for v in range(5)]
        await until(lambda: len(gate.handlers) == 5)
        gate.opened.set()
        codes = sorted([(await call.code()).name for call in calls])
        assert codes == ["ABORTED"] * 4 + ["OK"]

    play(scenario, gate)
