"""Sending an update to a crowd of watchers, or taking a tick into a large book, takes as long as a deal. So they let
deals pass."""

from __future__ import annotations

import asyncio
import contextlib
import time
from collections.abc import Iterator

CROWD = 8  # fewer watchers cost a deal too little to be worth delaying
_SPELL_SECONDS = 0.1  # others wait at most this long, and then go ahead for as long


class RightOfWay:
    def __init__(self) -> None:
        self._deals = 0
        self._is_clear = asyncio.Event()
        self._turn = asyncio.Lock()
        self._free_until = 0.0

    @contextlib.contextmanager
    def taken(self) -> Iterator[None]:
        self._deals += 1
        self._is_clear.clear()
        try:
            yield
        finally:
            self._deals -= 1
            if not self._deals:
                self._is_clear.set()

    async def give(self) -> None:
        async with self._turn:
            await asyncio.sleep(0)  # so that a deal that has arrived is seen
            if self._deals and time.monotonic() > self._free_until:
                try:
                    await asyncio.wait_for(self._is_clear.wait(), _SPELL_SECONDS)
                except TimeoutError:
                    self._free_until = time.monotonic() + _SPELL_SECONDS
