"""Pricing a deal, and checking it against the limits.

Actors price outside the journal's lock, so that one counterparty's slow or lost actor holds up no other's deals. The
check and the commit are inside it.
"""

from __future__ import annotations

import asyncio
import contextlib
import hashlib
import itertools
import logging
from collections.abc import AsyncIterator, Iterable, Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from weakref import WeakValueDictionary

from livexva.v1.book_pb2 import Change
from livexva.v1.limit_pb2 import Hold
from livexva.v1.risk_pb2 import Impact
from livexva.v1.trade_pb2 import Trade
from livexva_engine.book.break_even import BreakEven
from livexva_engine.book.dependence import live_quotes
from livexva_engine.book.earlier_market import EarlierMarket, on_earlier_market
from livexva_engine.book.impact import Pricing, limits_on, parties_to
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal, listed
from livexva_engine.book.state import State
from livexva_engine.errors import Invalid, Problem, Refusal
from livexva_engine.exposure.exposure import Exposure, Trial
from livexva_server import store
from livexva_server.access import caller
from livexva_server.errors import Changed, OverLimit, StaleQuotes, StaleResults
from livexva_server.journal import Journal, Request, is_small, uninterrupted
from livexva_server.valuer import Valuer
from livexva_workers.link import ActorLost
from livexva_workers.pool import Pool, seconds_to_value

_log = logging.getLogger(__name__)
# The most work, in estimated seconds, that a check keeps other writers waiting for: of its own, and of the valuer's.
_OWN_SECONDS_LOCKED, _VALUER_SECONDS_LOCKED = 1.0, 10.0
_ATTEMPTS = 3  # at pricing a deal on a book that keeps changing


def etag_of(trade: Trade) -> str:
    return hashlib.sha256(trade.SerializeToString(deterministic=True)).hexdigest()[:16]


class Locks:
    """One for each name in use."""

    def __init__(self) -> None:
        self._locks = WeakValueDictionary[str, asyncio.Lock]()

    @contextlib.asynccontextmanager
    async def holding(self, names: Iterable[str]) -> AsyncIterator[None]:
        async with contextlib.AsyncExitStack() as stack:
            for name in sorted(filter(None, names)):
                await stack.enter_async_context(self._locks.setdefault(name, asyncio.Lock()))
            yield


class _Tried(NamedTuple):
    before: State
    revision: int  # of that
    proposal: Proposal
    trials: Mapping[str, Trial] = {}
    earlier: EarlierMarket | None = None  # if the trials are on one
    others: Mapping[str, Exposure] = {}  # the counterparties' other netting sets, where the ledger's would be late

    @property
    def netting_sets(self) -> set[str]:
        return {*self.trials, *self.others}

    def suits(self, state: State, on_same_market: bool) -> bool:
        """Whether the trials are still those of the netting sets in a later state."""
        pairs = [(self.before.portfolios.get(name), state.portfolios.get(name)) for name in self.netting_sets]
        if state.setup is not self.before.setup or state.limits is not self.before.limits:
            return False
        if on_same_market:
            return state.environment is self.before.environment and all(old is new for old, new in pairs)
        return all(
            old and new and old.trades is new.trades and old.terms is new.terms and old.agreement is new.agreement
            for old, new in pairs
        )


class Dealing:
    def __init__(self, journal: Journal, pool: Pool, valuer: Valuer) -> None:
        self._journal, self._pool, self._valuer, self._parties = journal, pool, valuer, Locks()

    async def _propose(self, change: Change, is_writing: bool = False) -> _Tried:
        async with contextlib.nullcontext() if is_writing or is_small(change) else self._journal.writing():
            proposal, before = await self._journal.propose(change), self._journal.book.state
            assert before
            return _Tried(before, self._journal.revision, proposal)

    async def _try(
        self, change: Change, is_latest: bool, proposed: _Tried | None = None, is_writing: bool = False
    ) -> _Tried:
        """Unless it must be on the latest market, it takes the last published one during a long revaluation."""
        valuer = self._valuer
        await valuer.settle()
        is_current = proposed and proposed.before is self._journal.book.state
        tried = proposed if proposed and is_current else await self._propose(change, is_writing)
        most, posted, earlier = tried.before.setup.max_quote_age, valuer.ledger.state, None
        if valuer.is_long and posted and not is_latest and (most is None or valuer.lag <= most):
            earlier = on_earlier_market(posted, valuer.revision, tried.before, tried.proposal)
        others = self._other_sets(tried) if valuer.is_long and is_latest else []
        trials = await self._pool.trials(tried.before, tried.proposal, not is_writing, earlier)
        answers = await self._pool.ask(tried.before, [(held, None) for held in others], waits=not is_writing)
        valued = {held.id: found for held, found in zip(others, answers, strict=True) if found}
        return tried._replace(trials=trials, earlier=earlier, others=valued)

    @staticmethod
    def _other_sets(tried: _Tried) -> list[Portfolio]:
        """Those that the deal leaves alone, under a counterparty's limit that it touches."""
        before, edited = tried.before, tried.proposal.edited_sets
        parties = {limit.scope for limit in limits_on(before, tried.proposal) if limit.scope_type == "counterparty"}
        return [held for name in sorted(parties) for held in before.portfolios_of(name) if held.id not in edited]

    def _price(self, tried: _Tried) -> Pricing:
        held = self._journal.holds.against(tried.proposal.change)
        pricing = Pricing(self._valuer.ledger, tried.before, tried.proposal, tried.trials, held, tried.others)
        pricing.impact.valued_revision = tried.earlier.revision if tried.earlier else tried.revision
        pricing.impact.capital_revision = self._valuer.revision
        return pricing

    async def _add_break_even(self, tried: _Tried, impact: Impact) -> None:
        """On the state that the deal was priced on, however the book moves meanwhile."""
        if not BreakEven.suits(change := tried.proposal.change):
            return
        solver = BreakEven(tried.before, change, tried.proposal.removed)
        try:
            solver.advance(tried.proposal.state, tried.trials)
            while solver.rate is None:
                proposal = solver.proposal()
                solver.advance(proposal.state, await self._pool.trials(tried.before, proposal, True, tried.earlier))
        except Refusal as refusal:
            impact.warnings.append(f"the deal has no break-even rate: {refusal}")
        else:
            impact.charge.break_even_rate, impact.charge.rate = solver.rate, solver.given

    async def what_if(self, change: Change, break_even: bool = False, is_latest: bool = False) -> Pricing:
        """Without `break_even`, its sums are good until the caller next awaits."""
        while True:
            tried, posted = await self._try(change, is_latest), self._valuer.ledger.state
            if posted and posted.setup is tried.before.setup:  # or the capital is on other terms
                break
        pricing = self._price(tried)
        try:
            self._check_fresh(tried)
        except (StaleQuotes, StaleResults) as stale:
            pricing.impact.within_limits = False
            pricing.impact.warnings.extend(f"a limit check would be refused: {problem}" for problem in stale.problems)
        if break_even:
            await self._add_break_even(tried, pricing.impact)
        return pricing

    @contextlib.asynccontextmanager
    async def _priced(self, change: Change, is_checked: bool) -> AsyncIterator[tuple[_Tried, Impact]]:
        """Inside this, the journal's lock is held and the proposal is against its book."""
        tried, needed = await self._propose(change), self._journal.revision  # later ticks cannot starve it
        for attempt in itertools.count(1):
            async with self._parties.holding(tried.proposal.touched):
                tried = await self._try(change, is_checked, tried)
                if not is_checked or await self._catches_up(tried, needed):
                    async with self._journal.writing():
                        try:
                            current = await self._brought_up_to_date(tried, is_checked, attempt >= _ATTEMPTS)
                        except ActorLost:  # it is waited for outside the lock
                            continue
                        if not current:
                            continue
                        tried, needed = current, max(needed, self._valuer.last_but_ticks)
                        if not is_checked or await self._catches_up(tried, needed):
                            yield tried, self._impact(tried, is_checked)
                            return
            if attempt >= _ATTEMPTS:
                raise StaleResults("the limits take in other counterparties, which change faster than they are valued")
            await self._valuer.reach(needed)

    async def _catches_up(self, tried: _Tried, revision: int) -> bool:
        """Waits until the ledger has what the deal's limits need of it, unless that is too long to hold a lock for."""
        if self._reads_ledger(tried):
            if revision > self._valuer.revision and self._valuer.seconds > _VALUER_SECONDS_LOCKED:
                return False
            await self._valuer.reach(revision)
        return True

    def _impact(self, tried: _Tried, is_checked: bool) -> Impact:
        impact = self._price(tried).impact
        if is_checked:
            self._check_fresh(tried)
            _check_passes(impact)
        return impact

    async def _brought_up_to_date(self, tried: _Tried, is_checked: bool, is_last_attempt: bool) -> _Tried | None:
        """None if it had better be priced again outside the lock."""
        state, change = self._journal.book.state, tried.proposal.change
        posted = self._valuer.ledger.state
        priced = filter(None, map(tried.before.portfolios.get, tried.netting_sets))
        is_posted = state and posted and posted.setup is state.setup
        is_quick = seconds_to_value(tried.before, priced) <= _OWN_SECONDS_LOCKED
        if not (state and is_posted and tried.suits(state, is_checked and is_quick)):
            if (is_posted and is_quick) or is_last_attempt:
                return await self._try(change, is_checked, is_writing=True)
            return None
        if state is tried.before:
            return tried
        later = await self._propose(change, is_writing=True)
        revision = later.revision if state.environment is tried.before.environment else tried.revision
        return tried._replace(before=later.before, revision=revision, proposal=later.proposal)

    async def book(self, request: Request, change: Change, within_limits: bool, etags: Mapping[str, str]) -> Impact:
        for name in etags.keys() - {*change.remove_trades}:
            raise Invalid(f"there is an etag for {name}, which the request does not change")
        async with self._priced(change, within_limits) as (tried, impact):
            booked = self._journal.book.trades
            if changed := sorted(name for name, etag in etags.items() if etag_of(booked[name]) != etag):
                raise Changed(*(Problem(f"trade {name}", "has changed since its etag was read") for name in changed))
            for trade in change.put.trades:
                impact.trades[trade.trade_id].etag = etag_of(trade)
            return await self._journal.commit(request, tried.proposal, impact)

    async def hold(self, change: Change, seconds: float, break_even: bool) -> Impact:
        async with self._priced(change, is_checked=True) as (tried, impact):
            impact.hold.CopyFrom(hold := self._journal.holds.make(change, impact, seconds))
            await uninterrupted(self._replace_holds(self._journal.holds.ended_by(change), hold))
        if break_even:
            await self._add_break_even(tried, impact)
        return impact

    async def release(self, hold_id: str) -> bool:
        async with self._journal.writing():
            if is_live := hold_id in self._journal.holds.live():
                await uninterrupted(self._replace_holds([hold_id], None))
            return is_live

    async def _replace_holds(self, released: list[str], hold: Hold | None) -> None:
        await self._journal.store.run(store.replace_holds, released, hold)
        self._journal.holds.replace(released, hold)

    def _reads_ledger(self, tried: _Tried) -> list[str]:
        """The scopes of the deal's limits that take in more than its trials."""
        state, scopes = tried.proposal.state, []
        for limit in limits_on(tried.before, tried.proposal):
            party = state.counterparties[limit.scope] if limit.scope_type == "counterparty" else None
            if limit.scope_type == "book" or (
                party and (state.hedges or self._valuer.ledger.hedges or {*party.netting_sets} - tried.netting_sets)
            ):
                scopes.append(limit.scope)
        return scopes

    def _check_fresh(self, tried: _Tried) -> None:
        state, stale, scopes = tried.proposal.state, self._valuer.ledger.stale, self._reads_ledger(tried)
        if found := sorted(stale if "*" in scopes else stale.intersection(scopes)):
            raise StaleResults(f"the results of {listed(found)} are stale, while an actor is replaced")
        if (most := state.setup.max_quote_age) is None:
            return
        if scopes and (lag := self._valuer.lag) > most:
            raise StaleResults(f"the results are {lag:,.1f} s behind, and max_quote_age is {most:g}")
        now, parties = datetime.now(UTC), None if "*" in scopes else parties_to(tried.before, tried.proposal)
        sent = ((self._journal.quoted_at.get(quote.key, now), quote) for quote in live_quotes(state, parties))
        since = now - timedelta(seconds=most)
        if old := sorted((((now - at).total_seconds(), str(quote)) for at, quote in sent if at < since), reverse=True):
            more = f", as are {len(old) - 1} more" if old[1:] else ""
            raise StaleQuotes(
                f"quote {old[0][1]} is stale{more}: it is {old[0][0]:,.1f} s old, and max_quote_age is {most:g}"
            )


def _check_passes(impact: Impact) -> None:
    def why(name: str) -> Problem:
        check = impact.limits[name]
        held = f", with {check.held:,.2f} held for other deals" if check.held else ""
        return Problem(
            f"limit {name}",
            f"the deal takes it from {check.value_before:,.2f} to {check.value:,.2f}, of {check.amount:,.2f}{held}",
        )

    if failed := sorted(name for name, check in impact.limits.items() if not check.passes):
        _log.info("a deal was refused", extra={"limits": failed, "author": caller.get().name})
        raise OverLimit(*map(why, failed), limits={name: impact.limits[name] for name in failed})
