"""The way of an event: check it, price it, store it, and only then let it take effect."""

from __future__ import annotations

import asyncio
import hashlib
from typing import TypeVar

from livexva.v1.book_pb2 import Change, NettingSet
from livexva.v1.risk_pb2 import Event, Impact, Receipt
from livexva_engine.book.book import Book
from livexva_engine.book.impact import Pricing
from livexva_engine.book.proposal import Proposal, find, listed
from livexva_engine.book.roll import roll
from livexva_engine.errors import Duplicate, Invalid, Unmet, check_id
from livexva_server.store import Request, Store
from livexva_server.valuer import Committed, Valuer
from livexva_workers.pool import Pool

Answer = TypeVar("Answer", Impact, Receipt)
_SMALL_DEAL = 20  # trades; checking more would hold up the event loop


class Desk:
    def __init__(self, book: Book, revision: int, store: Store, pool: Pool, valuer: Valuer) -> None:
        self.book, self.revision = book, revision
        self._store, self._pool, self._valuer = store, pool, valuer
        self._writing = asyncio.Lock()

    async def write(self, kind: str, change: Change, request_id: str, answer: type[Answer]) -> Answer:
        """A caller that hangs up cannot stop this between the commit and its taking effect."""
        _check_understood(change)
        digest = hashlib.sha256(kind.encode() + change.SerializeToString(deterministic=True)).digest()
        request = Request(request_id and check_id("request_id", request_id), digest)
        writing = asyncio.create_task(self._write(kind, change, request, answer))
        writing.add_done_callback(lambda done: done.cancelled() or done.exception())  # its caller may be gone
        return await asyncio.shield(writing)

    async def drain(self) -> None:
        """Waits for the writes under way, and for their results."""
        async with self._writing:
            await self._valuer.reach(self.revision)

    async def _write(self, kind: str, change: Change, request: Request, answer_type: type[Answer]) -> Answer:
        async with self._writing:
            if request.id and (earlier := await self._store.earlier_answer(request.id)):
                if earlier[0] != request.digest:
                    raise Duplicate(f"request_id {request.id} was already used for a different request")
                return answer_type.FromString(earlier[1])
            outcomes: dict[str, str] = {}
            if kind == "load":
                self._check_load(change)
            elif kind == "balance":
                self._add_other_terms(change.put.netting_sets[0])
            elif kind == "roll":
                change, outcomes = await asyncio.to_thread(
                    roll, self.book, change.put.settings.as_of, change.put.quotes
                )
            proposal = (
                self.book.propose(change) if _is_small(change) else await asyncio.to_thread(self.book.propose, change)
            )
            if issubclass(answer_type, Impact):
                await self._valuer.settle()
                answer = (await self._price(proposal)).impact
            else:
                answer = Receipt(warnings=proposal.warnings, outcomes=outcomes)
            answer.revision = self.revision + 1
            event = Event(revision=answer.revision, kind=kind, summary=_summary(kind, change))
            event.committed_at.GetCurrentTime()
            await self._store.commit(event, proposal, request, answer)
            self.book.accept(proposal)
            self.revision = event.revision
            self._valuer.submit(Committed(event, proposal.state, proposal.touched))
            return answer

    def _add_other_terms(self, balance: NettingSet) -> None:
        """Completes a netting set that has only its id and its new balance."""
        terms, portfolios = NettingSet(), self.book.state.portfolios if self.book.state else {}
        terms.CopyFrom(find("netting_set", balance.netting_set, portfolios).terms)
        if not terms.csa:
            raise Unmet(f"netting set {terms.netting_set}: has no csa to hold a balance under")
        terms.ClearField("collateral_balance")
        balance.MergeFrom(terms)

    def _check_load(self, change: Change) -> None:
        """Adding a book must not quietly change the terms on which the booked trades are valued."""
        state = self.book.state
        if change.clear or not (state and self.book.trades):
            return
        if repeated := [trade.trade_id for trade in change.put.trades if trade.trade_id in self.book.trades]:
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

    async def what_if(self, change: Change) -> Pricing:
        """Its sums are good until the caller next awaits."""
        _check_understood(change)
        while True:
            await self._valuer.settle()
            if _is_small(change):
                proposal = self.book.propose(change)
            else:
                async with self._writing:
                    proposal = await asyncio.to_thread(self.book.propose, change)
            pricing = await self._price(proposal)
            if self.book.state and self.book.state.setup is proposal.state.setup:  # or the capital is on other terms
                return pricing

    async def _price(self, proposal: Proposal) -> Pricing:
        """The proposal must be against the current state."""
        before = self.book.state
        assert before
        revision, trials = self.revision, await self._pool.trials(before, proposal)
        pricing = Pricing(self._valuer.ledger, before, proposal, trials)
        pricing.impact.valued_revision, pricing.impact.capital_revision = revision, self._valuer.revision
        return pricing


def _is_small(change: Change) -> bool:
    put = change.put
    return (
        not (put.quotes or change.remove_quotes or put.HasField("settings"))
        and len(put.trades) + len(put.hedges) <= _SMALL_DEAL
    )


def _check_understood(change: Change) -> None:
    """A newer client's term, such as a premium, must not be dropped without a word."""
    size = change.ByteSize()
    change.DiscardUnknownFields()
    if change.ByteSize() != size:
        raise Invalid("the request has fields that this server's version does not know")


def _summary(kind: str, change: Change) -> str:
    put = change.put
    if kind == "load":
        return f"{len(put.trades)} trades, {len(put.counterparties)} counterparties, {len(put.quotes)} quotes"
    if put.HasField("settings"):
        return f"as of {put.settings.as_of}"
    names = [
        *(trade.trade_id for trade in put.trades),
        *(hedge.hedge_id for hedge in put.hedges),
        *(quote.name for quote in (*put.quotes, *change.remove_quotes)),
        *(party.counterparty for party in put.counterparties),
        *(terms.netting_set for terms in put.netting_sets),
        *(*change.remove_trades, *change.remove_hedges, *change.remove_counterparties, *change.remove_netting_sets),
    ]
    return listed(list(dict.fromkeys(names)), 10)
