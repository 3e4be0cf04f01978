"""Which engines exist, by the name that users give."""

from collections.abc import Callable

from .contract import DynamicEngine, WindowEngine
from .native import NativeDynamic, NativeWindow
from .native.sketch.kits import GrowingKit, WindowKit
from .sketches.parts import Kit

DYNAMIC_ENGINES: dict[str, Callable[[], DynamicEngine]] = {"native": NativeDynamic}
WINDOW_ENGINES: dict[str, Callable[[], WindowEngine]] = {"native": NativeWindow}
SKETCH_KITS: dict[str, Callable[[], Kit]] = {"native": WindowKit}
INSERT_ONLY_KITS: dict[str, Callable[[], Kit]] = {"native": GrowingKit}
