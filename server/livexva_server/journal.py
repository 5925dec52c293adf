"""The book as of its last event, and the one way to add another: store it, and only then let it take effect."""

from __future__ import annotations

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator, Coroutine
from datetime import UTC
from typing import Any, NamedTuple, TypeVar

from sqlalchemy.exc import SQLAlchemyError

from livexva.v1.book_pb2 import Change
from livexva.v1.risk_pb2 import Event, Impact, Receipt
from livexva_engine.book.book import Book
from livexva_engine.book.proposal import Proposal, listed
from livexva_engine.errors import Duplicate, at_most
from livexva_server import store
from livexva_server.access import caller
from livexva_server.errors import Overloaded, ShuttingDown
from livexva_server.holds import Holds
from livexva_server.valuer import Batch, Valuer

Answer = TypeVar("Answer", Impact, Receipt)
MAX_BACKLOG, MAX_MERGED_BACKLOG = 20_000, 500_000  # events that wait for their valuation
MAX_TRADES = 2_000_000  # in one event
_SMALL_DEAL = 20  # trades; checking more would hold up the event loop
_DOUBT_SECONDS = 1.0
_log = logging.getLogger(__name__)


class Request(NamedTuple):
    kind: str
    id: str  # empty if the sender gave none
    digest: bytes


def is_small(change: Change) -> bool:
    put = change.put
    is_market = put.quotes or change.remove_quotes or put.HasField("settings")
    return not is_market and len(put.trades) + len(put.hedges) + len(put.limits) <= _SMALL_DEAL


class Journal:
    def __init__(self, book: Book, stored: store.Stored, database: store.Store, valuer: Valuer) -> None:
        self.book, self.revision = book, stored.revision
        self.quoted_at, self.holds = stored.quoted_at, Holds(stored.holds)
        self.store, self._valuer, self._lock = database, valuer, asyncio.Lock()
        self._in_doubt: store.Entry | None = None  # its commit failed, though perhaps only in saying that it had not
        self.is_superseded = asyncio.Event()

    @contextlib.asynccontextmanager
    async def writing(self) -> AsyncIterator[None]:
        """Inside this, the book changes only by the holder's commit."""
        async with self._lock:
            if self._in_doubt:
                await self._resolve(self._in_doubt)
            yield

    async def _resolve(self, entry: store.Entry) -> None:
        last = await self.store.run(store.last_event)
        if last.revision == entry.event.revision and last.digest == entry.digest:
            self._take_effect(entry)
        elif last.revision != self.revision:
            _log.error(
                "the database is not as this server left it", extra={"ours": self.revision, "stored": last.revision}
            )
            self.is_superseded.set()
            raise ShuttingDown("the database has been changed by something else")
        self._in_doubt = None

    async def keep_certain(self) -> None:
        while True:
            await asyncio.sleep(_DOUBT_SECONDS)
            with contextlib.suppress(SQLAlchemyError, ShuttingDown):
                await self._dispel_doubt()

    async def _dispel_doubt(self) -> None:
        if self._in_doubt:
            async with self.writing():
                pass

    async def earlier_answer(self, request: Request, answer_type: type[Answer]) -> Answer | None:
        await self._dispel_doubt()
        if not (earlier := await self.store.run(store.earlier_answer, request.id) if request.id else None):
            return None
        if earlier.digest != request.digest:
            raise Duplicate(f"request_id {request.id} was already used for a different request")
        return answer_type.FromString(earlier.answer)

    async def propose(self, change: Change) -> Proposal:
        """Unless the change is small, call it while `writing`."""
        at_most("trades in one request", len(change.put.trades), MAX_TRADES)
        return self.book.propose(change) if is_small(change) else await asyncio.to_thread(self.book.propose, change)

    async def commit(self, request: Request, proposal: Proposal, answer: Answer) -> Answer:
        """Call it while `writing`. A caller that hangs up cannot stop it between the commit and its taking effect."""
        waiting = self.revision - self._valuer.revision
        if self._valuer.backlog >= MAX_BACKLOG or waiting >= MAX_MERGED_BACKLOG:
            raise Overloaded(f"{waiting:,} events are waiting to be valued")
        answer.revision, who, summary = self.revision + 1, caller.get(), _summary(request.kind, proposal)
        event = Event(revision=answer.revision, kind=request.kind, summary=summary, author=who.name)
        event.committed_at.GetCurrentTime()
        released = self.holds.ended_by(proposal.change)
        await uninterrupted(
            self._commit(store.Entry(event, proposal, answer, request.id, request.digest, who.peer, released))
        )
        return answer

    async def _commit(self, entry: store.Entry) -> None:
        try:
            await self.store.run(store.commit, entry)
        except SQLAlchemyError:
            self._in_doubt = entry
            raise
        self._take_effect(entry)

    def _take_effect(self, entry: store.Entry) -> None:
        event, proposal, change = entry.event, entry.proposal, entry.proposal.change
        self.book.accept(proposal)
        self.revision = event.revision
        self.holds.replace(entry.released, None)
        for key in list(self.quoted_at) if change.clear else (quote.key for quote in proposal.quotes.dropped):
            del self.quoted_at[key]
        self.quoted_at |= dict.fromkeys(
            (quote.key for quote in proposal.quotes.added), event.committed_at.ToDatetime(UTC)
        )
        acknowledged = [change.acknowledge] if change.HasField("acknowledge") else []
        deals = [entry.answer] if isinstance(entry.answer, Impact) else []
        deals = [deal for deal in deals if any(check.state != "ok" for check in deal.limits.values())]
        self._valuer.submit(Batch([event], proposal.state, set(proposal.touched), acknowledged, deals))
        _log.debug(
            "committed", extra={name: getattr(event, name) for name in ("revision", "kind", "summary", "author")}
        )


async def uninterrupted(work: Coroutine[Any, Any, None]) -> None:
    """A cancellation takes effect only once the work is done."""
    task = asyncio.create_task(work)
    try:
        await asyncio.shield(task)
    except asyncio.CancelledError:
        await asyncio.gather(task, return_exceptions=True)
        raise


def _summary(kind: str, proposal: Proposal) -> str:
    change, put = proposal.change, proposal.change.put
    if kind == "load":
        return f"{len(put.trades)} trades, {len(put.counterparties)} counterparties, {len(put.quotes)} quotes"
    if kind == "acknowledge":
        return f"{change.acknowledge.limit_id}: {change.acknowledge.comment}"
    if put.HasField("settings"):
        return f"as of {put.settings.as_of}"
    names = [quote.name for quote in (*put.quotes, *change.remove_quotes)]
    for table in store.MESSAGE_TABLES:
        (key,) = table.primary_key
        names += [
            *(getattr(message, key.name) for message in getattr(put, table.name)),
            *getattr(change, f"remove_{table.name}"),
        ]
    return listed(list(dict.fromkeys(names)) or sorted(proposal.touched), 10)
