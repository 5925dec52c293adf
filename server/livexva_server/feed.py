"""The stream of updates. A watcher is only a position in it, so a slow one costs no memory and holds up nobody."""

from __future__ import annotations

import asyncio
import contextlib
import logging
from collections import deque
from collections.abc import AsyncIterator, Sequence
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.exc import SQLAlchemyError

from livexva.v1.risk_pb2 import Update
from livexva_server import limit_log, schema
from livexva_server.errors import OutOfRange
from livexva_server.store import Store

_log = logging.getLogger(__name__)
_RECENT = 64  # updates kept in memory; a watcher further back reads them from SQL
_PAGE = 8
_UPKEEP_SECONDS = 1.0
_PRUNED_AT_ONCE = 5000
_updates = schema.updates.c


class Feed:
    def __init__(self, store: Store, revision: int, kept_for: timedelta) -> None:
        self._store, self.revision, self._kept_for = store, revision, kept_for
        self.oldest = 1  # the earliest revision that is kept
        self._recent: deque[Update] = deque(maxlen=_RECENT)
        self._unsaved: list[Update] = []
        self._arrival, self._saving = asyncio.Event(), asyncio.Lock()
        self.is_closed = self._has_failed = False

    async def publish(self, update: Update) -> None:
        """Stores it first, so that a watcher who resumes after a restart finds what the others saw. If that fails,
        watchers still get it, since it may be a breach."""
        self._unsaved.append(update)
        try:
            await self.save()
        except SQLAlchemyError:
            _log.exception("cannot store an update; it will be tried again", extra={"revision": update.revision})
        self._recent.append(update)
        self.revision = update.revision
        self._wake()

    async def save(self) -> None:
        """Only a limit's change waits for the disk: if the power fails, other events are just valued again."""
        async with self._saving:
            if unsaved := self._unsaved[:]:
                is_retry, self._has_failed = self._has_failed, True
                await self._store.run(_insert, unsaved, is_retry, durable=any(one.limit_changes for one in unsaved))
                del self._unsaved[: len(unsaved)]
                self._has_failed = False

    async def prune(self) -> None:
        self.oldest = await self._store.run(_prune, datetime.now(UTC) - self._kept_for, durable=False)

    async def keep_up(self) -> None:
        while True:
            await asyncio.sleep(_UPKEEP_SECONDS)
            with contextlib.suppress(SQLAlchemyError):  # writers and `publish` report it
                await self.save()
                await self.prune()

    def close(self) -> None:
        self.is_closed = True
        self._wake()

    def _wake(self) -> None:
        self._arrival.set()
        self._arrival = asyncio.Event()

    async def updates_from(self, revision: int, patience: float) -> AsyncIterator[Update | None]:
        """From `revision`, until the feed is closed. None says that nothing has come for `patience` seconds."""
        while revision <= self.revision or not self.is_closed:
            if revision > self.revision:
                try:
                    async with asyncio.timeout(patience):
                        await self._arrival.wait()
                except TimeoutError:
                    yield None
                continue
            for update in await self._page(revision):
                yield update if update.first_revision >= revision else _since(update, revision)
                revision = update.revision + 1

    async def _page(self, revision: int) -> list[Update]:
        if self._recent and self._recent[-1].first_revision <= revision:
            return [self._recent[-1]]
        page = []
        if revision >= self.oldest:
            held = self._recent if self._recent and self._recent[0].first_revision <= revision else self._unsaved[:]
            stored = [] if held is self._recent else await self._store.run(_select, revision)
            page = stored or [update for update in held if update.revision >= revision][:_PAGE]
        if not page or page[0].first_revision > revision:
            oldest = max(self.oldest, revision + 1)
            raise OutOfRange(f"revision {revision} is no longer kept: the oldest is {oldest}; watch from a snapshot")
        return page


def _since(update: Update, revision: int) -> Update:
    """A merged update, without the events that the watcher has seen."""
    rest = Update()
    rest.CopyFrom(update)
    rest.first_revision = revision
    del rest.events[: revision - update.first_revision]
    return rest


def _insert(connection: sa.Connection, updates: Sequence[Update], is_retry: bool) -> None:
    if is_retry:  # the earlier attempt may have succeeded without saying so
        stored = connection.scalar(sa.select(sa.func.max(_updates.revision))) or 0
        updates = [update for update in updates if update.revision > stored]
    for update in updates:
        row = {"revision": update.revision, "first_revision": update.first_revision, "body": update.SerializeToString()}
        connection.execute(schema.updates.insert(), row | {"valued_at": update.valued_at.ToDatetime(UTC)})
        limit_log.insert(connection, update.limit_changes)


def _select(connection: sa.Connection, revision: int) -> list[Update]:
    query = sa.select(_updates.body).where(_updates.revision >= revision).order_by(_updates.revision).limit(_PAGE)
    return list(map(Update.FromString, connection.scalars(query)))


def _prune(connection: sa.Connection, before: datetime) -> int:
    """Returns the oldest revision that is left. The latest update always stays."""
    query = sa.select(_updates.first_revision, _updates.valued_at < before).order_by(_updates.revision)
    if not (rows := connection.execute(query.limit(1)).all()) or not rows[0][1]:
        return rows[0][0] if rows else 1
    rows = connection.execute(query.limit(_PRUNED_AT_ONCE)).all()
    oldest: int = next((first for first, is_old in rows if not is_old), rows[-1][0])
    if oldest > rows[0][0]:
        connection.execute(schema.updates.delete().where(_updates.revision < oldest))
    return oldest
