"""Keeping the interpreter and background work from stalling a request, in the server and in the actors."""

from __future__ import annotations

import gc
import os
import sys
import time

_SWITCH_SECONDS = 0.0005  # a request needs the interpreter's lock many times, while other threads work
_LONG_PASS_SECONDS = 0.02
_NICENESS = 10


class _Freezer:
    """A full pass of the garbage collector over a large book takes seconds, so what outlives a long pass is left out of
    later ones. It is taken in again each time it has doubled, so that cycles cannot pile up."""

    def __init__(self) -> None:
        self._began, self._after_whole_pass = 0.0, gc.get_freeze_count()

    def __call__(self, phase: str, info: dict[str, int]) -> None:
        if phase == "start":
            self._began = time.thread_time()
        elif info["generation"] == 2 and time.thread_time() - self._began > _LONG_PASS_SECONDS:
            gc.freeze()
            frozen = gc.get_freeze_count()
            self._after_whole_pass = self._after_whole_pass or frozen
            if frozen > 2 * self._after_whole_pass:
                gc.unfreeze()
                self._after_whole_pass = 0


def avoid_stalls() -> None:
    """Call it once, when all is imported."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.freeze()
    gc.callbacks.append(_Freezer())


def lower_priority() -> None:
    """For good, of the calling thread. Only Linux keeps one for each thread."""
    if sys.platform == "linux":
        os.nice(_NICENESS)
