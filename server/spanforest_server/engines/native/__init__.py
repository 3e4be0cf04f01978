"""The compiled engines.

A module here with a `.pxd` beside it is compiled by Cython, which takes its C types from that file.
Such modules depend on C's fixed-width arithmetic, so they refuse to run uncompiled.
"""

from importlib.machinery import ExtensionFileLoader
from importlib.util import find_spec

_kernel = find_spec(f"{__name__}.forest.dynamic_forest")
if _kernel is None or not isinstance(_kernel.loader, ExtensionFileLoader):
    raise ImportError(
        "Spanforest's native engine is not compiled for this Python. "
        "Install the package with pip, or run `make build` in a checkout."
    )

from .dynamic import NativeDynamic  # noqa: E402
from .windowed import NativeWindow  # noqa: E402

__all__ = ["NativeDynamic", "NativeWindow"]
