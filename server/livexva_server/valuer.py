"""Values committed events in order, and publishes the results."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import time
from dataclasses import dataclass, field

from livexva.v1.risk_pb2 import Event, Update
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.state import State
from livexva_server.feed import Feed
from livexva_workers.pool import Pool

_log = logging.getLogger(__name__)
_RETRY_SECONDS = 1.0
_GRACE_SECONDS = 0.025  # how old a tick may be while a deal still waits for its valuation


class ValuationFailed(Exception):
    pass


@dataclass
class Committed:
    event: Event
    state: State
    touched: set[str]
    at: float = field(default_factory=time.monotonic)


class Valuer:
    def __init__(self, pool: Pool, feed: Feed) -> None:
        self._pool, self._feed = pool, feed
        self.ledger = Ledger()
        self.revision = feed.revision  # the one that the ledger shows
        self.to_value = self.valued = 0  # netting sets, in the valuation under way
        self._pending: list[Committed] = []
        self._work, self._progress = asyncio.Event(), asyncio.Event()
        self._failure: Exception | None = None

    async def restore(self, state: State, unpublished: list[Event]) -> None:
        """Values a stored book. Events whose update was never stored get one now."""
        update = await self._value(state, set(state.counterparties))
        if unpublished:
            update.snapshot = True  # what they touched or removed is no longer known
            await self._publish(update, unpublished)

    def submit(self, committed: Committed) -> None:
        self._pending.append(committed)
        self._work.set()

    async def run(self) -> None:
        while await self._work.wait():
            self._work.clear()
            while self._pending:
                try:
                    await self._value_next()
                except Exception as error:
                    _log.exception("valuation failed, and will be tried again")
                    self._failure = error
                    self._announce()
                    await asyncio.sleep(_RETRY_SECONDS)

    def _next_batch(self) -> list[Committed]:
        """One event, unless ticks are queuing: then all up to the last of them. After a failure, everything."""
        if self._failure:
            return self._pending[:]
        if self._pending[0].event.kind != "tick":
            return self._pending[:1]
        return self._pending[: max(n for n, item in enumerate(self._pending) if item.event.kind == "tick") + 1]

    async def _value_next(self) -> None:
        batch = self._next_batch()
        update = await self._value(batch[-1].state, set().union(*(item.touched for item in batch)))
        del self._pending[: len(batch)]
        self._failure = None
        if any(item.event.kind in ("load", "counterparty", "netting_set") for item in batch):
            self._pool.retain(batch[-1].state)
        await self._publish(update, [item.event for item in batch])

    async def _value(self, state: State, touched: set[str]) -> Update:
        stale = self.ledger.stale(state, touched)
        self.to_value = len(stale)
        try:
            exposures = await self._pool.ask(
                state, [(held, None) for held in stale], lambda n: setattr(self, "valued", n)
            )
        finally:
            self.to_value = self.valued = 0
        return self.ledger.post(state, touched, {held.id: found for held, found in zip(stale, exposures, strict=True)})

    async def _publish(self, update: Update, events: list[Event]) -> None:
        self.revision = update.revision = events[-1].revision
        update.first_revision = events[0].revision
        update.events.extend(events)
        update.valued_at.GetCurrentTime()
        self._announce()
        await self._feed.publish(update)

    def _announce(self) -> None:
        self._progress.set()
        self._progress = asyncio.Event()

    async def reach(self, revision: int) -> None:
        """Returns once the ledger includes `revision`."""
        while self.revision < revision:
            await self._progress.wait()
            if self._failure and self.revision < revision:
                raise ValuationFailed(f"revision {self.revision + 1} could not be valued: {self._failure}")

    async def settle(self) -> None:
        """Waits until the ledger can price a deal's capital: for all that is pending but a long revaluation."""
        if not self._pending or self._failure:
            return
        last, ticks = self._pending[-1].event.revision, [item for item in self._pending if item.event.kind == "tick"]
        if not ticks:
            await self.reach(last)
            return
        await self.reach(
            max(
                (item.event.revision for item in self._pending if item.event.kind in ("load", "settings", "roll")),
                default=0,
            )
        )
        if (left := ticks[0].at + _GRACE_SECONDS - time.monotonic()) > 0:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self.reach(last), left)

    def snapshot(self) -> Update:
        update = self.ledger.update(self.ledger.parties, self.ledger.hedges)
        update.snapshot, update.revision, update.first_revision = True, self.revision, self.revision
        return update
