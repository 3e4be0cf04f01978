"""The Spanforest server. `embedded` and the `spanforest-server` command are its whole interface."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import spanforest

__all__ = ["embedded"]


def embedded(data_dir: str | os.PathLike[str] | None = None) -> "spanforest.Client":
    """A client whose server runs in this process, with no socket. Closing it stops the server.

    Graphs are held in memory, so `data_dir` must be None.
    """
    # Imported here so that the command can report a missing engine in one line.
    import spanforest

    from .rpc.embedded import EmbeddedTransport

    if data_dir is not None:
        raise spanforest.InvalidArgument("graphs are held in memory; leave data_dir as None")
    return spanforest.Client(EmbeddedTransport())
