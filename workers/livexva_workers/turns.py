"""Which of an actor's calls runs. Each has a thread, but they take turns, changing at the engine's checkpoints."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from time import monotonic

_HEAD_START = 0.05  # in seconds, that a deal has over other work
_LONGEST_WAIT = 0.5  # beyond that, for a call that has had much time already
_SPELL, _SHORT_SPELL = 0.1, 0.005  # how long a call runs while others wait; the second, if a new deal is waiting


@dataclass(eq=False)
class _Turn:
    is_deal: bool
    used: float = 0.0
    due: float = 0.0
    is_ready: Callable[[], bool] = lambda: True
    go: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(0))


class Turns:
    """The earliest due goes next. A call is due later the more time it has had, so none starves the others."""

    def __init__(self, clock: Callable[[], float] = monotonic) -> None:
        self._clock, self._lock, self._waiting = clock, threading.Lock(), list[_Turn]()
        self._running: _Turn | None = None
        self._since = 0.0

    @contextlib.contextmanager
    def taken(self, is_deal: bool) -> Iterator[None]:
        self._wait(_Turn(is_deal))
        try:
            yield
        finally:
            with self._lock:
                self._pass_on()

    def offer(self) -> None:
        """For the running call."""
        if not (self._waiting and (turn := self._running)):
            return
        spell = self._clock() - self._since
        is_long = not turn.is_deal or turn.used + spell > _HEAD_START
        has_deal = any(other.is_deal and not other.used for other in self._waiting.copy())
        if spell > (_SHORT_SPELL if is_long and has_deal else _SPELL):
            self._wait(turn)

    def wait_until(self, is_ready: Callable[[], bool]) -> None:
        """For the running call. Only another call can make it ready."""
        if (turn := self._running) and not is_ready():
            self._wait(turn, is_ready)

    def _wait(self, turn: _Turn, is_ready: Callable[[], bool] = lambda: True) -> None:
        with self._lock:
            now, was_running = self._clock(), self._running is turn
            turn.used += now - self._since if was_running else 0.0
            turn.due = now + min(turn.used, _LONGEST_WAIT) + (0.0 if turn.is_deal else _HEAD_START)
            turn.is_ready = is_ready
            self._waiting.append(turn)
            if was_running or not self._running:
                self._pass_on()
        turn.go.acquire()

    def _pass_on(self) -> None:
        ready = [turn for turn in self._waiting if turn.is_ready()]
        self._running, self._since = min(ready, key=lambda turn: turn.due, default=None), self._clock()
        if self._running:
            self._waiting.remove(self._running)
            self._running.go.release()


class Arrivals:
    """Ray hands calls to threads in any order, and each builds on what the one before it sent."""

    def __init__(self) -> None:
        self._next, self._moved = 0, threading.Condition()

    @contextlib.contextmanager
    def in_order(self, number: int) -> Iterator[None]:
        with self._moved:
            self._moved.wait_for(lambda: self._next == number)
            try:
                yield
            finally:
                self._next += 1
                self._moved.notify_all()
