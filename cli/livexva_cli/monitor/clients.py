"""Connections to the server, each under the monitor's own token or a viewer's."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from livexva import Client, LivexvaError

T = TypeVar("T")
_CALL_SECONDS = 60.0
_CALLS_AT_ONCE = 64  # they only wait, and slow ones must not hold up the checks of tokens
_RETRY_SECONDS = 0.5


class Clients:
    """A token of None is the monitor's own, from the environment."""

    def __init__(self, address: str, timeout: float | None) -> None:
        self.address = address
        self._timeout = timeout or _CALL_SECONDS
        self._open: set[Client] = set()
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._threads = ThreadPoolExecutor(_CALLS_AT_ONCE)

    @contextmanager
    def _connected(self, token: str | None, timeout: float | None = None) -> Iterator[Client]:
        with Client(self.address, timeout=timeout or self._timeout, token=token) as client:
            with self._lock:
                if self._closed.is_set():
                    raise LivexvaError("the monitor is stopping")
                self._open.add(client)
            try:
                yield client
            finally:
                with self._lock:
                    self._open.discard(client)

    async def call(self, token: str | None, work: Callable[[Client], T], timeout: float | None = None) -> T:
        def run() -> T:
            with self._connected(token, timeout) as client:
                return work(client)

        return await asyncio.wrap_future(self._threads.submit(run))

    def keep_running(self, follow: Callable[[Client], None], on_break: Callable[[str], None]) -> None:
        """Runs `follow` in the background, and again after each failure, until `close`."""

        def run() -> None:
            while not self._closed.is_set():
                try:
                    with self._connected(None) as client:
                        follow(client)
                except LivexvaError as error:
                    on_break(str(error))
                except ValueError:  # gRPC's answer to a call on a channel that has just been closed
                    if not self._closed.is_set():
                        raise
                self._closed.wait(_RETRY_SECONDS)

        threading.Thread(target=run, daemon=True).start()

    def close(self) -> None:
        """Ends the calls under way too."""
        with self._lock:
            self._closed.set()
            for client in self._open:
                client.close()
        self._threads.shutdown(cancel_futures=True)
