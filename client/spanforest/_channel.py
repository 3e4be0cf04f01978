"""The transports that reach a server over gRPC. No gRPC exception gets past them."""

import asyncio
import ipaddress
from collections.abc import AsyncGenerator, Callable
from typing import Any, Self

import grpc
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass
from google.rpc import status_pb2

from spanforest._errors import Cancelled, Error, FailedPrecondition, InvalidArgument, from_status
from spanforest._transport import MAX_MESSAGE_BYTES, Replies, require_fit
from spanforest.v1 import service_pb2

DEFAULT_ADDRESS = "127.0.0.1:50051"

_SERVICE = service_pb2.DESCRIPTOR.services_by_name["GraphService"]
_STATUS_KEY = "grpc-status-details-bin"
_LONGEST_TIMEOUT = 1e9  # gRPC takes a deadline that overflows its clock as already past.
_ENDLESS = {"Watch"}  # The timeout does not apply to these.


class _Connection:
    """The part of a gRPC transport that is the same with and without asyncio."""

    def __init__(self, api: Any, address: str, timeout: float | None) -> None:
        if not isinstance(address, str) or not address or address.startswith(("http:", "https:")):
            raise InvalidArgument(f"the address is {address!r}; give it as 'HOST:PORT'")
        if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
            raise InvalidArgument(f"the timeout is {timeout!r}; give seconds above 0, or None")
        self._address = address
        self._timeout = None if timeout is None else min(timeout, _LONGEST_TIMEOUT)
        self._closed = False
        self._channel = api.insecure_channel(address, _channel_options(address))
        self._stubs = _stubs(self._channel)

    def _require_open(self) -> None:
        if self._closed:
            raise FailedPrecondition(f"the client of {self._address} is closed; connect again")

    def _start(self, method: str, request: Message) -> Any:
        self._require_open()
        # Serialized here, since measuring a message costs as much as serializing it.
        payload = request.SerializeToString()
        require_fit(len(payload))
        return self._stubs[method](payload, timeout=None if method in _ENDLESS else self._timeout)

    def _translate(self, failure: Any, request: Message) -> Error:
        for key, value in failure.trailing_metadata() or ():
            if key == _STATUS_KEY:
                return from_status(status_pb2.Status.FromString(value))
        code, details = failure.code(), failure.details()
        if code is grpc.StatusCode.UNAVAILABLE:
            message = f"cannot reach {self._address}; is spanforest-server running? ({details})"
        elif code is grpc.StatusCode.DEADLINE_EXCEEDED and self._timeout:
            message = f"no reply from {self._address} within the timeout of {self._timeout:g} s"
        else:
            message = f"the call to {self._address} failed: {details}"
        error = from_status(status_pb2.Status(code=code.value[0], message=message))
        error.graph = getattr(request, "graph", None)
        return error


class BlockingChannel(_Connection):
    """A `Transport` over a socket."""

    def __init__(self, address: str, timeout: float | None) -> None:
        super().__init__(grpc, address, timeout)

    def unary(self, method: str, request: Message) -> Message:
        try:
            reply: Message = self._start(method, request)
        except grpc.RpcError as failure:
            raise self._translate(failure, request) from None
        return reply

    def stream(self, method: str, request: Message) -> Replies:
        call = self._start(method, request)
        return _Replies(call, lambda failure: self._translate(failure, request))

    def close(self) -> None:
        self._closed = True
        self._channel.close()

    def _start(self, method: str, request: Message) -> Any:
        try:
            return super()._start(method, request)
        except ValueError:  # gRPC's answer if another thread has just closed the channel.
            self._require_open()
            raise


class _Replies:
    """Not a generator, since one of those cannot be closed while another thread waits in it."""

    def __init__(self, call: Any, translate: Callable[[grpc.RpcError], Error]) -> None:
        self._call = call
        self._translate = translate

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Message:
        try:
            reply: Message = next(self._call)
        except grpc.RpcError as failure:
            raise self._translate(failure) from None
        except ValueError:  # The channel is closed, and the call has yet to hear of it.
            raise Cancelled("the client was closed during the call") from None
        return reply

    def close(self) -> None:
        self._call.cancel()


class AsyncChannel(_Connection):
    """An `AsyncTransport` over a socket, tied to the event loop that it is made in."""

    def __init__(self, address: str, timeout: float | None) -> None:
        super().__init__(grpc.aio, address, timeout)

    async def unary(self, method: str, request: Message) -> Message:
        try:
            reply: Message = await self._start(method, request)
        except grpc.RpcError as failure:
            raise self._translate(failure, request) from None
        except asyncio.CancelledError:
            self._raise_if_cancelled_by_close()
            raise
        return reply

    async def stream(self, method: str, request: Message) -> AsyncGenerator[Message, None]:
        call = self._start(method, request)
        try:
            async for reply in call:
                yield reply
        except grpc.RpcError as failure:
            raise self._translate(failure, request) from None
        except asyncio.CancelledError:
            self._raise_if_cancelled_by_close()
            raise
        finally:
            call.cancel()

    async def close(self) -> None:
        self._closed = True
        await self._channel.close()

    def _raise_if_cancelled_by_close(self) -> None:
        """Closing a channel raises CancelledError in tasks that nobody cancelled."""
        task = asyncio.current_task()
        if self._closed and task is not None and not task.cancelling():
            raise Cancelled(f"the client of {self._address} was closed during the call") from None


def _stubs(channel: Any) -> dict[str, Any]:
    """A callable for each RPC, which takes a serialized request."""
    return {
        method.name: (channel.unary_stream if method.server_streaming else channel.unary_unary)(
            f"/{_SERVICE.full_name}/{method.name}",
            response_deserializer=GetMessageClass(method.output_type).FromString,
            _registered_method=True,
        )
        for method in _SERVICE.methods
    }


def _channel_options(address: str) -> list[tuple[str, int]]:
    return [
        ("grpc.max_send_message_length", MAX_MESSAGE_BYTES),
        ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
        # Despite its name, the time allowed for connecting; the default is 20 s.
        ("grpc.min_reconnect_backoff_ms", 5_000),
        # Calls fail at once between attempts, which by default drift two minutes apart.
        ("grpc.max_reconnect_backoff_ms", 2_000),
        # During a call, ping a silent server, and give the connection up if it does not answer.
        ("grpc.keepalive_time_ms", 10_000),
        ("grpc.keepalive_timeout_ms", 20_000),
        ("grpc.http2.ping_timeout_ms", 20_000),
        # By default the pings stop after two, which would leave a quiet watch unguarded.
        ("grpc.http2.max_pings_without_data", 0),
        # A new client connects afresh, instead of sharing another's backoff.
        ("grpc.use_local_subchannel_pool", 1),
        # gRPC would send even loopback traffic to $http_proxy.
        ("grpc.enable_http_proxy", int(not _is_loopback(address))),
    ]


def _is_loopback(address: str) -> bool:
    host = address.rpartition(":")[0].strip("[]")
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
