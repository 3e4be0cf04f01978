"""Watches, blocking and under asyncio. Each only waits and reads; its `Cursor` decides."""

import asyncio
import threading
from collections.abc import Generator
from typing import Any, Self

from spanforest._cursor import Cursor
from spanforest._errors import Error
from spanforest._transport import AsyncTransport, Transport
from spanforest._values.reports import Report


class _Position:
    """What the two watches show of their cursor."""

    def __init__(self, graph: str, since: object, snapshot: object) -> None:
        self._graph = graph
        self._cursor = Cursor(graph, since, snapshot)

    @property
    def revision(self) -> int:
        """The last revision delivered, or before any, the one that the watch opened at."""
        return self._cursor.revision

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._graph!r} at revision {self.revision}>"


class Watch(_Position):
    """An iterator of a graph's `Report`s: one for each revision, with no gap and no repeat.

    It resumes by itself after a dropped connection, and raises `Unavailable` if it cannot within
    a few seconds. It raises `OutOfRange` if it falls behind the history, and `NotFound` if the
    graph is dropped. It stops after any error, and when it or its client is closed.

    One thread at a time may iterate, and any may close it.
    """

    def __init__(self, transport: Transport, graph: str, since: object, snapshot: object) -> None:
        super().__init__(graph, since, snapshot)
        self._transport = transport
        self._closed = threading.Event()
        self._replies = transport.stream("Watch", self._cursor.restart())
        self._broken = False
        self._receive()

    def close(self) -> None:
        """End the watch. A `next()` that is waiting in another thread stops cleanly."""
        self._closed.set()
        self._replies.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Report:
        while not self._closed.is_set():
            if self._cursor.ready:
                return self._cursor.deliver()
            self._receive()
        raise StopIteration

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _receive(self) -> None:
        """Take one message, or else wait for the next attempt."""
        try:
            self._read()
        except Error as error:
            try:
                pause = None if self._closed.is_set() else self._cursor.pause_after(error)
            except Error:
                self.close()
                raise
            if pause is None:
                self.close()
            else:
                self._closed.wait(pause)

    def _read(self) -> None:
        if self._broken:
            self._replies = self._transport.stream("Watch", self._cursor.restart())
            self._broken = False
        if self._closed.is_set():  # `close` may have reached only the stream before this one.
            self._replies.close()
            return
        try:
            self._cursor.take(next(self._replies, None))
        except BaseException:  # Even a KeyboardInterrupt may have cost a message.
            self._broken = True
            self._replies.close()
            raise


class AsyncWatch(_Position):
    """The asyncio twin of `spanforest.Watch`. It opens when awaited, entered or first iterated.

    Messages are read in a task of the watch's own, so a wait for the next report may be cancelled,
    as by `asyncio.timeout`, and nothing is lost.
    """

    def __init__(
        self, transport: AsyncTransport, graph: str, since: object, snapshot: object
    ) -> None:
        super().__init__(graph, since, snapshot)
        self._transport = transport
        self._closed = False
        self._replies = transport.stream("Watch", self._cursor.restart())
        self._reading: asyncio.Task[None] | None = None

    async def close(self) -> None:
        """End the watch. A task that is waiting for a report stops cleanly."""
        self._closed = True
        if self._reading is not None:
            self._reading.cancel()
            await asyncio.gather(self._reading, return_exceptions=True)
        await self._replies.aclose()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Report:
        while not self._closed:
            if self._cursor.ready:
                return self._cursor.deliver()
            await self._receive()
        raise StopAsyncIteration

    def __await__(self) -> Generator[Any, None, Self]:
        return self.__aenter__().__await__()

    async def __aenter__(self) -> Self:
        try:
            while not (self._cursor.opened or self._closed):
                await self._receive()
        except asyncio.CancelledError:
            await self.close()  # The caller never gets the watch, and so cannot.
            raise
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    async def _receive(self) -> None:
        """Wait for the read in progress, or else for a new one."""
        reading = self._reading = self._reading or asyncio.create_task(self._read())
        await asyncio.wait([reading])
        if self._reading is reading:
            self._reading = None
        if not self._closed and (error := reading.exception()):
            await self.close()
            raise error

    async def _read(self) -> None:
        """Take one message, or else wait for the next attempt."""
        try:
            self._cursor.take(await anext(self._replies, None))
        except Error as error:
            if (pause := self._cursor.pause_after(error)) is None:
                self._closed = True
                return
            await asyncio.sleep(pause)
            self._replies = self._transport.stream("Watch", self._cursor.restart())
