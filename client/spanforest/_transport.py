"""What a client needs from whatever carries its calls: a socket, or a server in this process.

`method` is the bare name of an RPC, such as "InsertEdge". A failed call raises `spanforest.Error`.
"""

from collections.abc import AsyncIterator, Iterator
from typing import Protocol

from google.protobuf.message import Message

from spanforest._errors import Refusal

MAX_MESSAGE_BYTES = 256 << 20


class Transport(Protocol):
    """Carries the calls of a blocking client."""

    def unary(self, method: str, request: Message) -> Message: ...

    def stream(self, method: str, request: Message) -> Iterator[Message]: ...

    def close(self) -> None: ...


class AsyncTransport(Protocol):
    """Carries the calls of an asyncio client."""

    async def unary(self, method: str, request: Message) -> Message: ...

    def stream(self, method: str, request: Message) -> AsyncIterator[Message]: ...

    async def close(self) -> None: ...


def require_fit(size: int) -> None:
    """Refuse a request, or part of one, of more bytes than the server accepts."""
    if size > MAX_MESSAGE_BYTES:
        raise Refusal(
            "INVALID_REQUEST",
            f"the batch takes {size:,} bytes or more, and one call carries at most "
            f"{MAX_MESSAGE_BYTES:,}; send it in smaller batches",
        )
