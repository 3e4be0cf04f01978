import grpc
import pytest

from tests.server.rpc.wire import DIRECT, Wire


@pytest.fixture
def wire(address, client):
    """The shared server through its stubs. `client` drops the graphs afterwards."""
    with grpc.insecure_channel(address, DIRECT) as channel:
        yield Wire(channel)


@pytest.fixture
def dynamic(wire):
    """The same, with an empty dynamic graph "g"."""
    wire.CreateGraph()
    return wire
