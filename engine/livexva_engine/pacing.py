"""Keeping a deal's wait short: a long valuation can be set aside at checkpoints, and a deal can use a second core."""

import contextlib
import functools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
_listeners: list[Callable[[], None]] = []
_second_core = ThreadPoolExecutor(1, "kernel")


def on_checkpoint(listener: Callable[[], None]) -> None:
    """It may block while other valuations run, so no shared cache may be half updated at a checkpoint."""
    _listeners[:] = [listener]


def checkpoint() -> None:
    for listener in _listeners:
        listener()


def cached_property(method: Callable[..., T]) -> functools.cached_property[T]:
    """For what may pass a checkpoint. Python 3.11's holds one lock for all instances, which would deadlock the next."""
    cached = functools.cached_property(method)
    vars(cached)["lock"] = contextlib.nullcontext()
    return cached


def alongside(kernels: Callable[[], T]) -> Callable[[], T]:
    """Starts them on another thread, and returns what waits for them. They may touch no cache and no checkpoint."""
    return _second_core.submit(kernels).result
