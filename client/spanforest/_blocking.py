"""The blocking client."""

from typing import Self

from spanforest._calls import Blocking
from spanforest._catalog import Catalog
from spanforest._channel import DEFAULT_ADDRESS, BlockingChannel
from spanforest._reads import Reads
from spanforest._transport import Transport
from spanforest._writes import Writes


class Graph(Blocking, Writes, Reads):
    """A named graph on a server, as given by a `Client`. It holds nothing but the name.

    Every write is atomic, and takes two options. With `if_revision`, it raises `Aborted` unless
    the graph is at that revision. With `request_id`, a retry of it is applied only once.
    """

    def __init__(self, transport: Transport, name: str) -> None:
        self._transport = transport
        self.name = name

    def __repr__(self) -> str:
        return f"<spanforest.Graph {self.name!r}>"


class Client(Blocking, Catalog[Graph]):
    """A connection to a server, as given by `connect`. Threads may share it."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def close(self) -> None:
        """End the connection, and any calls in progress."""
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _handle(self, name: str) -> Graph:
        return Graph(self._transport, name)


def connect(address: str = DEFAULT_ADDRESS, *, timeout: float | None = None) -> Client:
    """A client of the server at "HOST:PORT".

    The first call opens the connection, and raises `Unavailable` if it cannot. `timeout` is the
    most seconds that any one call may take.
    """
    return Client(BlockingChannel(address, timeout))
