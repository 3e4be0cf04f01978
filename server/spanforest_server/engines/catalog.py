"""Which engines exist, by the name that users give."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeAlias, TypeVar, runtime_checkable

from .contract import DynamicEngine, WindowEngine
from .native import NativeDynamic, NativeWindow
from .native.sketch.kits import GrowingKit, WindowKit
from .pram.anderson import PramKit, window
from .pram.engine import erew
from .pram.machine import Cost
from .pram.schmidt_schwentick.engines import crcw_arbitrary, crcw_common
from .sketches.parts import Kit

T = TypeVar("T")


class Simulation(NamedTuple):
    """What a simulated engine is made with. The native one ignores it."""

    capacity: int
    seed: int
    epsilon: float


_ByName: TypeAlias = dict[str, Callable[[Simulation], T]]

DYNAMIC_ENGINES: _ByName[DynamicEngine] = {
    "native": lambda _: NativeDynamic(),
    "pram-erew": lambda made: erew(made.capacity),
    "pram-crcw-common": lambda made: crcw_common(made.capacity, epsilon=made.epsilon),
    "pram-crcw-arbitrary": lambda made: crcw_arbitrary(
        made.capacity, made.seed, epsilon=made.epsilon
    ),
}
WINDOW_ENGINES: _ByName[WindowEngine] = {
    "native": lambda _: NativeWindow(),
    "pram-crcw-arbitrary": lambda made: window(made.capacity, made.seed),
}
SKETCH_KITS: _ByName[Kit] = {
    "native": lambda _: WindowKit(),
    "pram-crcw-arbitrary": lambda made: PramKit(made.capacity, made.seed),
}
INSERT_ONLY_KITS: _ByName[Kit] = SKETCH_KITS | {"native": lambda _: GrowingKit()}

UNWEIGHTED = {"pram-crcw-common", "pram-crcw-arbitrary"}
"""On a dynamic graph these keep a spanning forest, not a minimum one."""


@runtime_checkable
class Metered(Protocol):
    """An engine or kit that runs on the simulated PRAM."""

    def take_cost(self) -> Cost:
        """That of all its runs since the last call."""
