"""Points at which a long valuation can be set aside, so that a short one need not wait for its end."""

import contextlib
import functools
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
_listeners: list[Callable[[], None]] = []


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
