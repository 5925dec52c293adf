"""Values committed events in order, and publishes the results."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import time
from collections.abc import Awaitable, Callable, Collection, Mapping
from dataclasses import dataclass, field

from livexva.v1.limit_pb2 import LimitChange
from livexva.v1.risk_pb2 import Event, Impact, Update
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.state import State
from livexva_engine.exposure.exposure import Exposure
from livexva_server.errors import ValuationFailed
from livexva_server.feed import Feed
from livexva_server.limit_log import LimitLog
from livexva_server.metrics import Metrics
from livexva_workers.link import ActorFailed, ActorLost
from livexva_workers.pool import Pool, seconds_to_value

_log = logging.getLogger(__name__)
_RETRY_SECONDS = 1.0
_GRACE_SECONDS = 0.025  # how old a tick may be while a deal still waits for its valuation
_SETTLE_SECONDS = 1.0  # how long it waits for that of other events
_LONG_SECONDS = 2.0  # of estimated work, from which a valuation is long
_PARTIES_AT_ONCE = 8  # that are weighted before a deal gets a chance
_DEALS, _MOST_AHEAD = {"book", "amend", "cancel"}, 12
_RESHAPING = {"load", "settings", "roll", "counterparty", "netting_set"}  # after these, old entries do not fit


@dataclass
class Batch:
    """Events that are valued as one."""

    events: list[Event]
    state: State  # after the last
    touched: set[str]
    acknowledged: list[LimitChange]
    deals: list[Impact]  # the answers that showed a warning or a breach
    at: float = field(default_factory=time.monotonic)  # when the first was committed
    kinds: set[str] = field(init=False)
    ahead: list[asyncio.Task[dict[Portfolio, Exposure]]] = field(default_factory=list)  # begun while it waited

    def __post_init__(self) -> None:
        self.kinds = {event.kind for event in self.events}

    def absorb(self, later: Batch) -> None:
        self.state = later.state
        self.events += later.events
        self.touched |= later.touched
        self.acknowledged += later.acknowledged
        self.deals += later.deals
        self.kinds |= later.kinds
        self.ahead += later.ahead


class Valuer:
    def __init__(self, pool: Pool, feed: Feed, limit_log: LimitLog, metrics: Metrics) -> None:
        self._pool, self._feed, self.limit_log, self._metrics = pool, feed, limit_log, metrics
        self.ledger = Ledger()
        self.revision = feed.revision  # the one that the ledger shows
        self.to_value = self.valued = 0  # netting sets, in the valuation under way
        self.seconds = 0.0  # roughly, for the cubes that the latest valuation has to build
        self._pending: list[Batch] = []  # the first is under way
        self._last_of: dict[str, int] = {}  # the latest revision of each kind
        self._work, self._progress = asyncio.Event(), asyncio.Event()
        self._failure: Exception | None = None

    @property
    def lag(self) -> float:
        """In seconds."""
        return time.monotonic() - self._pending[0].at if self._pending else 0.0

    @property
    def is_long(self) -> bool:
        """Whether a valuation is under way that is too long to wait for, or one has ended with more still to do."""
        return bool(self._pending) and self.seconds > _LONG_SECONDS

    @property
    def backlog(self) -> int:
        """The valuations still to do."""
        return len(self._pending)

    @property
    def last_but_ticks(self) -> int:
        """The revision of the latest event that is not a tick."""
        return max((revision for kind, revision in self._last_of.items() if kind != "tick"), default=0)

    async def restore(self, state: State, unpublished: list[Event], deals: list[Impact]) -> None:
        """Values a stored book. Events whose update was never stored get one now."""
        update = await self._value(state, set(state.counterparties), waits=True, known={})
        if unpublished:
            update.snapshot = True  # what they touched or removed is no longer known
            await self._publish(update, unpublished, deals)

    def submit(self, batch: Batch) -> None:
        """A tick merges with an earlier one that is still waiting, and with all that came between.
        So does all that waits for a long valuation."""
        pending, (event,) = self._pending, batch.events
        self.seconds = self.seconds if pending else 0.0
        if pending and len(pending) < _MOST_AHEAD and all(one.kinds <= _DEALS for one in (*pending, batch)):
            batch.ahead.append(asyncio.create_task(self._value_ahead(pending[-1].state, batch.state, {*batch.touched})))
        pending.append(batch)
        self._last_of[event.kind] = event.revision
        if self.is_long and pending[1:]:
            self._merge_from(1)
        elif event.kind == "tick" and pending[1:]:
            self._merge_from(next(n for n in range(1, len(pending)) if "tick" in pending[n].kinds))
        self._work.set()

    async def _value_ahead(self, before: State, state: State, touched: set[str]) -> dict[Portfolio, Exposure]:
        """So that deals keep every actor busy, though they are published in order."""
        held = [
            one for name in touched for one in state.portfolios_of(name) if one is not before.portfolios.get(one.id)
        ]
        try:
            answers = await self._pool.ask(state, [(one, None) for one in held], waits=False)
        except (ActorLost, ActorFailed):  # it is asked again in its turn, which reports a failure
            return {}
        return {one: found for one, found in zip(held, answers, strict=True) if found}

    def _merge_from(self, first: int) -> None:
        while self._pending[first + 1 :]:
            self._pending[first].absorb(self._pending.pop(first + 1))

    async def run(self) -> None:
        while await self._work.wait():
            self._work.clear()
            while self._pending:
                try:
                    await self._value_next()
                except Exception as error:
                    if not self._failure:
                        _log.exception("valuation failed, and will be tried again")
                    self._failure = error
                    self._announce()
                    await asyncio.sleep(_RETRY_SECONDS)
                    self._merge_from(0)  # a later event may put it right

    async def _value_next(self) -> None:
        batch = self._pending[0]
        reshapes = bool(batch.kinds & _RESHAPING)
        known: dict[Portfolio, Exposure] = {}
        while batch.ahead:
            known |= await batch.ahead.pop()
        touched = batch.touched | (self.ledger.stale if reshapes else set())
        update = await self._value(batch.state, touched, reshapes, known)
        del self._pending[0]
        self._failure = None
        if reshapes:
            self._pool.retain(batch.state)
        update.acknowledged.extend(batch.acknowledged)
        self._metrics.valuation_lag.observe(time.monotonic() - batch.at)
        await self._publish(update, batch.events, batch.deals)

    async def _value(self, state: State, touched: set[str], waits: bool, known: Mapping[Portfolio, Exposure]) -> Update:
        """Unless it `waits`, a lost actor's counterparties are left stale."""
        portfolios = self.ledger.unvalued(state, touched)
        renewed = (one for one in portfolios if not (old := self.ledger.entry(one)) or old.portfolio.epoch != one.epoch)
        self.to_value, self.seconds = len(portfolios), seconds_to_value(state, renewed)
        self._pool.in_use = [state, *filter(None, [self.ledger.state])]
        try:
            asked = [(held, None) for held in portfolios if held not in known]
            answers = (
                await self._pool.ask(state, asked, lambda done: setattr(self, "valued", done), waits) if asked else []
            )
            exposures = {held.id: found for (held, _), found in zip(asked, answers, strict=True) if found}
            exposures |= {held.id: known[held] for held in portfolios if held in known}
            lost = {held.terms.counterparty for held in portfolios if held.id not in exposures}
            entries = {}
            for count, (name, entry) in enumerate(self.ledger.weighted(state, touched - lost, exposures), 1):
                entries[name] = entry
                if not count % _PARTIES_AT_ONCE:
                    await asyncio.sleep(0)
        finally:
            self.to_value = self.valued = 0
        self._pool.in_use = [state]
        return self.ledger.post(state, touched, entries, lost)

    async def _publish(self, update: Update, events: list[Event], deals: list[Impact]) -> None:
        self.revision = update.revision = events[-1].revision
        update.first_revision = events[0].revision
        update.events.extend(events)
        update.valued_at.GetCurrentTime()
        self.limit_log.record_deals(update, deals)
        if update.snapshot:
            update.removed_limits.extend(self.limit_log.unrecorded(update.limits))
        self.limit_log.record(update)
        self._announce()
        await self._feed.publish(update)

    def _announce(self) -> None:
        self._progress.set()
        self._progress = asyncio.Event()

    async def keep_fresh(self, recover: Callable[[Collection[str]], Awaitable[None]]) -> None:
        """Has stale counterparties' cubes built again, beside other work. `recover` then commits an event for them."""
        while True:
            if not (self.ledger.stale and (state := self.ledger.state)):
                await self._progress.wait()
                continue
            try:
                stale = set(self.ledger.stale)
                await self._pool.ask(state, [(held, None) for held in self.ledger.unvalued(state, stale)])
                await recover(stale)
            except Exception:
                _log.exception("stale counterparties could not be rebuilt, and will be tried again")
                await asyncio.sleep(_RETRY_SECONDS)

    async def reach(self, revision: int) -> None:
        """Returns once the ledger includes `revision`."""
        while self.revision < revision:
            await self._progress.wait()
            if self._failure and self.revision < revision:
                raise ValuationFailed(f"revision {self.revision + 1} could not be valued: {self._failure}")

    async def refresh(self, counterparties: Collection[str], seconds: float) -> None:
        """Waits, for so long at most, until none of them is stale. With none named, until nobody is."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while self.ledger.stale.intersection(counterparties or self.ledger.stale):
                    await self._progress.wait()

    async def settle(self) -> None:
        """Waits until the ledger can price a deal's capital: for all that is pending but a long revaluation."""
        if not self._pending:
            return
        await self.reach(max(self._last_of.get(kind, 0) for kind in ("load", "settings", "roll")))
        if self._pending and not (self._failure or self.is_long):
            ticks = [batch for batch in self._pending if "tick" in batch.kinds]
            left = ticks[0].at + _GRACE_SECONDS - time.monotonic() if ticks else _SETTLE_SECONDS
            with contextlib.suppress(TimeoutError, ValuationFailed):
                async with asyncio.timeout(left):
                    await self.reach(self._pending[-1].events[-1].revision if left > 0 else 0)

    def snapshot(self) -> Update:
        update = self.ledger.update(self.ledger.parties, self.ledger.hedges, self.ledger.limits)
        update.snapshot, update.revision, update.first_revision = True, self.revision, self.revision
        self.limit_log.annotate(update.limits)
        return update
