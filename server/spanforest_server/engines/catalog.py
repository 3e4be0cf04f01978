"""Which engines exist, by the name that users give."""

from collections.abc import Callable

from .contract import DynamicEngine, WindowEngine
from .native import NativeDynamic, NativeWindow

DYNAMIC_ENGINES: dict[str, Callable[[], DynamicEngine]] = {"native": NativeDynamic}
WINDOW_ENGINES: dict[str, Callable[[], WindowEngine]] = {"native": NativeWindow}
