"""Where each write arrives: once only, and understood whole."""

from __future__ import annotations

import asyncio
import hashlib
from collections.abc import Awaitable, Callable, Collection, Mapping
from functools import partial

from livexva.v1.book_pb2 import Change, NettingSet
from livexva.v1.limit_pb2 import LimitChange
from livexva.v1.risk_pb2 import Impact, Receipt
from livexva_engine.book.proposal import find, listed
from livexva_engine.book.roll import roll
from livexva_engine.errors import Duplicate, Invalid, NotFound, Unmet, check_id
from livexva_server import limit_log
from livexva_server.access import caller
from livexva_server.dealing import Dealing, Locks
from livexva_server.feed import Feed
from livexva_server.journal import Answer, Journal, Request
from livexva_server.requests import check_understood
from livexva_server.valuer import Valuer

_LONGEST_COMMENT = 2000


class Desk:
    def __init__(self, journal: Journal, dealing: Dealing, valuer: Valuer, feed: Feed) -> None:
        self.journal, self.dealing, self._valuer, self._feed = journal, dealing, valuer, feed
        self._requests = Locks()

    @property
    def is_behind(self) -> bool:
        """Whether a tick would have to wait for a long revaluation anyway."""
        return self._valuer.is_long

    async def _once(
        self,
        kind: str,
        request_id: str,
        change: Change,
        terms: object,
        answer_type: type[Answer],
        work: Callable[[Request], Awaitable[Answer]],
    ) -> Answer:
        check_understood(change)
        digest = hashlib.sha256(repr((kind, terms)).encode() + change.SerializeToString(deterministic=True)).digest()
        request = Request(kind, request_id and check_id("request_id", request_id), digest)
        async with self._requests.holding([request.id]):
            return await self.journal.earlier_answer(request, answer_type) or await work(request)

    async def deal(
        self, kind: str, request_id: str, change: Change, within_limits: bool, etags: Mapping[str, str]
    ) -> Impact:
        work = partial(self.dealing.book, change=change, within_limits=within_limits, etags=etags)
        return await self._once(kind, request_id, change, (within_limits, sorted(etags.items())), Impact, work)

    async def write(self, kind: str, request_id: str, change: Change) -> Receipt:
        return await self._once(kind, request_id, change, (), Receipt, partial(self._write, change=change))

    async def _write(self, request: Request, change: Change) -> Receipt:
        journal = self.journal
        outcomes: dict[str, str] = {}
        async with journal.writing():
            if request.kind == "load":
                self._check_load(change)
            elif request.kind == "balance":
                self._add_other_terms(change.put.netting_sets[0])
            elif request.kind == "acknowledge":
                await self._find_change(change.acknowledge)
            elif request.kind == "roll":
                change, outcomes = await asyncio.to_thread(
                    roll, journal.book, change.put.settings.as_of, change.put.quotes
                )
            proposal = await journal.propose(change)
            receipt = Receipt(warnings=proposal.warnings, outcomes=outcomes)
            state = journal.book.state
            if change.clear and state and (lost := state.limits.by_id.keys() - proposal.state.limits.by_id.keys()):
                receipt.warnings.append(f"the new book lacks these limits, which are gone: {listed(sorted(lost))}")
            return await journal.commit(request, proposal, receipt)

    async def announce(self, counterparties: Collection[str]) -> None:
        """Results are published only at a revision, so those that the stream has not had need an event."""
        async with self.journal.writing():
            proposal = await self.journal.propose(Change())
            proposal.touched.update(proposal.state.counterparties.keys() & counterparties)
            await self.journal.commit(Request("recover", "", b""), proposal, Receipt())

    async def recover(self, counterparties: Collection[str]) -> None:
        if stale := self._valuer.ledger.stale.intersection(counterparties):
            await self.announce(stale)
        await self._valuer.reach(self.journal.revision)

    async def _find_change(self, seen: LimitChange) -> None:
        """Completes a change of state that has only its limit, its comment and perhaps its revision."""
        if not seen.comment.strip() or len(seen.comment) > _LONGEST_COMMENT or "\0" in seen.comment:
            raise Invalid(f"a comment is required, of at most {_LONGEST_COMMENT} characters")
        await self._feed.save()
        found = await self.journal.store.run(
            limit_log.find_change, check_id("limit_id", seen.limit_id), min(seen.revision, 2**62)
        )
        if not found:
            at = f" at revision {seen.revision}" if seen.revision else ""
            raise NotFound(f"limit {seen.limit_id}: has no change of state{at}")
        if found.acknowledged_by:
            raise Duplicate(f"limit {seen.limit_id}: that change was already acknowledged by {found.acknowledged_by}")
        seen.MergeFrom(found)
        seen.acknowledged_by = caller.get().name

    def _add_other_terms(self, balance: NettingSet) -> None:
        """Completes a netting set that has only its id and its new balance."""
        state, terms = self.journal.book.state, NettingSet()
        terms.CopyFrom(find("netting_set", balance.netting_set, state.portfolios if state else {}).terms)
        if not terms.csa:
            raise Unmet(f"netting set {terms.netting_set}: has no csa to hold a balance under")
        terms.ClearField("collateral_balance")
        balance.MergeFrom(terms)

    def _check_load(self, change: Change) -> None:
        """Adding a book must not quietly change the terms on which the booked trades are valued."""
        state, booked = self.journal.book.state, self.journal.book.trades
        if change.clear or not (state and booked):
            return
        if repeated := [trade.trade_id for trade in change.put.trades if trade.trade_id in booked]:
            raise Duplicate(f"duplicate id: {listed(repeated, 5)} already booked; to start afresh, load with --replace")
        for terms in change.put.netting_sets:
            held = state.portfolios.get(terms.netting_set)
            if held and held.trades and held.terms.counterparty != terms.counterparty:
                raise Unmet(
                    f"netting set {held.id}: holds trades with {held.terms.counterparty}, not {terms.counterparty}"
                )
        if change.put.HasField("settings") and change.put.settings != state.setup.settings:
            raise Unmet(
                "the book's settings differ from the server's: load with --replace, or change the settings first"
            )
