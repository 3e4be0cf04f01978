"""The `spanforest-server` command."""

import asyncio
import logging
import os
import signal
import sys
import threading
from typing import TYPE_CHECKING, Annotated, Literal

import typer
import uvloop

_UNWINDING_SECONDS = 5

if TYPE_CHECKING:
    from .graphs.registry import Registry

_log = logging.getLogger("spanforest_server")
_app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@_app.command()
def _command(
    listen: Annotated[
        str,
        typer.Option(
            metavar="HOST:PORT",
            envvar="SPANFOREST_LISTEN",
            help="Where to listen. Port 0 takes a free one.",
        ),
    ] = "127.0.0.1:50051",
    in_memory: Annotated[
        bool,
        typer.Option(
            "--in-memory", envvar="SPANFOREST_IN_MEMORY", help="Hold graphs in memory only."
        ),
    ] = False,
    grace: Annotated[
        float,
        typer.Option(
            metavar="SECONDS",
            min=0,
            envvar="SPANFOREST_GRACE",
            help="How long calls in progress get to finish, after SIGTERM or SIGINT.",
        ),
    ] = 5.0,
    exit_with_stdin: Annotated[
        bool,
        typer.Option(
            "--exit-with-stdin",
            envvar="SPANFOREST_EXIT_WITH_STDIN",
            help="Also stop when standard input closes, so as never to outlive a parent.",
        ),
    ] = False,
    history_revisions: Annotated[
        int,
        typer.Option(
            metavar="COUNT",
            min=1,
            envvar="SPANFOREST_HISTORY_REVISIONS",
            help="The most revisions of a graph that are kept for its watchers.",
        ),
    ] = 10_000,
    history_mib: Annotated[
        int,
        typer.Option(
            metavar="MIB",
            min=1,
            envvar="SPANFOREST_HISTORY_MIB",
            help="The most memory that they take.",
        ),
    ] = 64,
    sketch_mib: Annotated[
        int,
        typer.Option(
            metavar="MIB",
            min=1,
            envvar="SPANFOREST_SKETCH_MIB",
            help="The most memory that the sketch of one graph may take.",
        ),
    ] = 4096,
    log_level: Annotated[
        Literal["debug", "info", "warning", "error"],
        typer.Option(envvar="SPANFOREST_LOG_LEVEL", help="The least that is logged."),
    ] = "info",
) -> None:
    """Serve named graphs over gRPC. Prints "listening on HOST:PORT" when ready."""
    host, _, port = listen.rpartition(":")
    if not (host and port.isascii() and port.isdecimal() and int(port) < 2**16):
        raise typer.BadParameter(
            "give it as HOST:PORT, like 127.0.0.1:50051", param_hint="--listen"
        )
    logging.basicConfig(level=log_level.upper(), format="%(asctime)s %(levelname)s %(message)s")
    _fill_standard_descriptors()
    try:
        # Imported here so that a missing engine is reported in one line, and --help is quick.
        from .graphs.feed import HistoryLimits
        from .graphs.registry import Registry

        history = HistoryLimits(history_revisions, history_mib << 20)
        registry = Registry(history=history, sketch_bytes=sketch_mib << 20)
        uvloop.run(_serve(registry, host, int(port), in_memory, grace, exit_with_stdin))
    except (OSError, ImportError) as error:
        sys.exit(f"spanforest-server: {error}")


def _fill_standard_descriptors() -> None:
    """Open any of 0, 1 and 2 that is closed, so that no socket is given its number."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)


async def _serve(
    registry: "Registry", host: str, port: int, in_memory: bool, grace: float, exit_with_stdin: bool
) -> None:
    from .rpc.server import Server

    stopping = _stop_request(exit_with_stdin)
    server = Server(registry)
    port = await server.start(host, port)
    if not in_memory:
        _log.warning("graphs are held in memory, and are lost when the server stops")
    print(f"listening on {host}:{port}", flush=True)
    await stopping.wait()
    _log.info("stopping")
    await server.stop(grace)
    # Calls that were cut off may still be unwinding. If `uvloop.run` cancelled them, gRPC would
    # log a traceback for each.
    if unwinding := asyncio.all_tasks() - {asyncio.current_task()}:
        await asyncio.wait(unwinding, timeout=_UNWINDING_SECONDS)
    registry.close()


def _stop_request(exit_with_stdin: bool) -> asyncio.Event:
    loop, stopping = asyncio.get_running_loop(), asyncio.Event()

    def stop(*_: object) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(stopping.set)

    def stop_at_end_of_input() -> None:
        while os.read(0, 4096):
            pass
        stop()

    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, stop)
    if exit_with_stdin:
        threading.Thread(target=stop_at_end_of_input, daemon=True).start()
    return stopping


def main() -> None:
    _app(prog_name="spanforest-server")


if __name__ == "__main__":
    main()
