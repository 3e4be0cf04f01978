"""Which engines exist, by the name that users give. A factory takes the graph's capacity."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias, TypeVar, runtime_checkable

from .contract import DynamicEngine, WindowEngine
from .native import NativeDynamic, NativeWindow
from .native.sketch.kits import GrowingKit, WindowKit
from .pram import anderson
from .pram.engine import erew
from .pram.machine import Cost
from .pram.schmidt_schwentick.engines import crcw_arbitrary, crcw_common
from .sketches.parts import Kit

T = TypeVar("T")
_ByName: TypeAlias = dict[str, Callable[[Any], T]]

DYNAMIC_ENGINES: _ByName[DynamicEngine] = {
    "native": lambda _: NativeDynamic(),
    "pram-erew": erew,
    "pram-crcw-common": crcw_common,
    "pram-crcw-arbitrary": crcw_arbitrary,
}
WINDOW_ENGINES: _ByName[WindowEngine] = {
    "native": lambda _: NativeWindow(),
    "pram-crcw-arbitrary": anderson.window,
}
SKETCH_KITS: _ByName[Kit] = {
    "native": lambda _: WindowKit(),
    "pram-crcw-arbitrary": anderson.PramKit,
}
INSERT_ONLY_KITS: _ByName[Kit] = SKETCH_KITS | {"native": lambda _: GrowingKit()}

UNWEIGHTED = {"pram-crcw-common", "pram-crcw-arbitrary"}
"""On a dynamic graph these keep a spanning forest, not a minimum one."""


@runtime_checkable
class Metered(Protocol):
    """An engine or kit that runs on the simulated PRAM."""

    def take_cost(self) -> Cost:
        """That of all its runs since the last call."""
