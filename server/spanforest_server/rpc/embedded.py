"""The service in the caller's process: a client transport with no socket."""

import asyncio
import threading
from collections.abc import Awaitable, Callable, Iterator
from typing import TypeVar

from google.protobuf.message import Message

import spanforest
from spanforest._errors import from_status

from ..graphs.registry import Registry
from .errors import status_of
from .service import Service

T = TypeVar("T")


class EmbeddedTransport:
    """Runs the service on an event loop of its own, so any thread may call, even within a loop."""

    def __init__(self) -> None:
        self._registry = Registry()
        self._service = Service(self._registry)
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(
            target=self._loop.run_forever, name="spanforest", daemon=True
        )
        self._thread.start()
        self._open = True
        self._gate = threading.Lock()  # no call is submitted once closing has begun

    def unary(self, method: str, request: Message) -> Message:
        answer: Callable[[Message], Awaitable[Message]] = getattr(self._service, method)
        return self._wait(lambda: answer(request), method, request)

    def stream(self, method: str, request: Message) -> Iterator[Message]:
        replies = getattr(self._service, method)(request)
        while (reply := self._wait(lambda: anext(replies, None), method, request)) is not None:
            yield reply

    def close(self) -> None:
        with self._gate:
            if not self._open:
                return
            self._open = False
        asyncio.run_coroutine_threadsafe(self._drain(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._registry.close()
        self._loop.close()

    async def _drain(self) -> None:
        calls = asyncio.all_tasks() - {asyncio.current_task()}
        await asyncio.gather(*calls, return_exceptions=True)
        await self._loop.shutdown_asyncgens()

    def _wait(self, step: Callable[[], Awaitable[T]], method: str, request: Message) -> T:
        async def run() -> T:
            try:
                return await step()
            except Exception as error:
                raise from_status(status_of(error, method, request)) from None

        with self._gate:
            if not self._open:
                raise spanforest.FailedPrecondition("the client is closed")
            pending = asyncio.run_coroutine_threadsafe(run(), self._loop)
        return pending.result()
