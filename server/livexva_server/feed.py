"""The stream of updates. A watcher is only a position in it, so a slow one costs no memory and holds up nobody."""

from __future__ import annotations

import asyncio
import logging
from collections import deque
from collections.abc import AsyncIterator

from sqlalchemy.exc import SQLAlchemyError

from livexva.v1.risk_pb2 import Update
from livexva_server.store import Store

_log = logging.getLogger(__name__)
_RECENT = 64  # updates kept in memory; a watcher further back reads them from SQL
_PAGE = 32


class Feed:
    def __init__(self, store: Store, revision: int) -> None:
        self._store, self.revision = store, revision
        self._recent: deque[Update] = deque(maxlen=_RECENT)
        self._unsaved: list[Update] = []
        self._arrival = asyncio.Event()
        self.is_closed = False

    async def publish(self, update: Update) -> None:
        """Stores it first, so that a watcher who resumes after a restart finds what the others saw."""
        self._unsaved.append(update)
        try:
            await self._store.save_updates(self._unsaved)
        except SQLAlchemyError:
            _log.exception("cannot store update %d; it will be tried again with the next", update.revision)
        else:
            self._unsaved = []
        self._recent.append(update)
        self.revision = update.revision
        self._wake()

    def close(self) -> None:
        self.is_closed = True
        self._wake()

    def _wake(self) -> None:
        self._arrival.set()
        self._arrival = asyncio.Event()

    async def updates_from(self, revision: int) -> AsyncIterator[Update]:
        """From the update that includes `revision`, until the feed is closed."""
        while revision <= self.revision or not self.is_closed:
            if revision > self.revision:
                await self._arrival.wait()
                continue
            if self._recent and self._recent[0].first_revision <= revision:
                page = [update for update in self._recent if update.revision >= revision]
            else:
                page = await self._store.updates_from(revision, _PAGE)
                page = page or [update for update in self._unsaved if update.revision >= revision]
            for update in page:
                yield update
                revision = update.revision + 1
