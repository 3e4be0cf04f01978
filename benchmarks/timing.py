"""Clocks."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def timed(work: Callable[..., T], *args: object) -> tuple[float, T]:
    start = time.perf_counter()
    result = work(*args)
    return time.perf_counter() - start, result


def best_of(runs: int, work: Callable[..., T], *args: object) -> tuple[float, T]:
    return min((timed(work, *args) for _ in range(runs)), key=lambda run: run[0])
