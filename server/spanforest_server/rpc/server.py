"""The service on a socket, with health checks and reflection."""

import errno
import socket
from contextlib import aclosing
from typing import Any, NoReturn, TypeAlias

import grpc
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import DecodeError, Message
from google.protobuf.message_factory import GetMessageClass
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection
from grpc_status import rpc_status

from spanforest._transport import MAX_MESSAGE_BYTES
from spanforest.v1 import errors_pb2, service_pb2  # noqa: F401  (so that reflection has the reasons)

from ..graphs.errors import Reason, Refused
from ..graphs.registry import Registry
from .errors import status_of
from .service import Service

_Context: TypeAlias = grpc.aio.ServicerContext[Any, Any]

_SERVICE = service_pb2.DESCRIPTOR.services_by_name["GraphService"]
_OPTIONS = [
    ("grpc.so_reuseport", 0),  # or a second server would share the port in silence
    ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
    ("grpc.max_send_message_length", MAX_MESSAGE_BYTES),
    # Let clients ping often enough to notice a dead connection.
    ("grpc.keepalive_permit_without_calls", 1),
    ("grpc.http2.min_ping_interval_without_data_ms", 5_000),
]


class Server:
    """Create it on the event loop that will run it."""

    def __init__(self, registry: Registry) -> None:
        self._grpc = grpc.aio.server(options=_OPTIONS)
        self._health = health.aio.HealthServicer()
        self._registry = registry
        service = Service(registry)
        handlers = {method.name: _handler(service, method) for method in _SERVICE.methods}
        generic = grpc.method_handlers_generic_handler(_SERVICE.full_name, handlers)
        self._grpc.add_generic_rpc_handlers([generic])
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self._grpc)
        names = _SERVICE.full_name, health.SERVICE_NAME, reflection.SERVICE_NAME
        reflection.enable_server_reflection(list(names), self._grpc)

    async def start(self, host: str, port: int) -> int:
        """Start serving, and return the port. Raises OSError if it cannot be had."""
        if problem := _obstacle(host, port):
            raise OSError(f"cannot listen on {host}:{port}: {problem}")
        try:
            port = self._grpc.add_insecure_port(f"{host}:{port}")
        except RuntimeError:
            problem = "the port is in use, or the address is not this machine's"
            raise OSError(f"cannot listen on {host}:{port}: {problem}") from None
        await self._health.set(_SERVICE.full_name, health_pb2.HealthCheckResponse.SERVING)
        await self._grpc.start()
        return port

    async def stop(self, grace: float) -> None:
        """Refuse new calls, and give those in progress `grace` seconds to finish."""
        await self._health.enter_graceful_shutdown()
        self._registry.end_watches()
        await self._grpc.stop(grace)


def _obstacle(host: str, port: int) -> str | None:
    """Why the port cannot be had, if it cannot.

    gRPC gives the cause only in its own log. It is also content with any one of a name's addresses,
    so a second server on "localhost" would take ::1 while the first has 127.0.0.1.
    """
    try:
        addresses = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
    except (socket.gaierror, UnicodeError):
        return "there is no such host"
    problems = []
    for family, *_, address in addresses:
        try:
            with socket.socket(family) as probe:
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # as gRPC does
                probe.bind(address)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                return "the port is in use; stop what holds it, or choose another"
            problems.append(error.strerror)
    return problems[0] if len(problems) == len(addresses) else None


def _handler(service: Service, method: MethodDescriptor) -> "grpc.RpcMethodHandler[Any, Any]":
    """Handlers take and give bytes, so that a malformed request is reported like any other."""
    request_class = GetMessageClass(method.input_type)
    answer = getattr(service, method.name)

    def parse(data: bytes) -> Message:
        try:
            return request_class.FromString(data)
        except DecodeError:
            problem = f"the request is not a valid {method.input_type.full_name}"
            raise Refused(Reason.INVALID_REQUEST, problem) from None

    async def abort(context: _Context, error: Exception, request: Message | None) -> NoReturn:
        status = rpc_status.to_status(status_of(error, method.name, request))
        await context.abort(status.code, status.details, status.trailing_metadata)

    async def unary(data: bytes, context: _Context) -> bytes:
        request = None
        try:
            request = parse(data)
            reply: Message = await answer(request)
            return reply.SerializeToString()
        except Exception as error:
            await abort(context, error, request)

    async def stream(data: bytes, context: _Context) -> None:
        request = None
        try:
            request = parse(data)
            async with aclosing(answer(request)) as replies:
                async for reply in replies:
                    await context.write(reply.SerializeToString())
        except Exception as error:
            await abort(context, error, request)

    if method.server_streaming:
        return grpc.unary_stream_rpc_method_handler(stream)
    return grpc.unary_unary_rpc_method_handler(unary)
