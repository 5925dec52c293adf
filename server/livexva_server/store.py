"""The truth: the book and its events, in SQL."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import sqlalchemy as sa
from google.protobuf import json_format
from google.protobuf.message import Message

from livexva.v1.book_pb2 import Book, Change
from livexva.v1.limit_pb2 import Hold
from livexva.v1.risk_pb2 import Event, Impact, Update
from livexva_engine.book.proposal import Proposal
from livexva_engine.market.quotes import Quote, QuoteKey
from livexva_server import schema

T = TypeVar("T")
# Named as Book's fields.
MESSAGE_TABLES = (schema.counterparties, schema.netting_sets, schema.trades, schema.hedges, schema.limits)
_BOOK_TABLES = (schema.settings, schema.quotes, *MESSAGE_TABLES)
EVENT_COLUMNS = [schema.events.c[field.name] for field in Event.DESCRIPTOR.fields]
_BY_REQUEST = sa.select(schema.events.c.request_digest, schema.events.c.answer).where(
    schema.events.c.request_id == sa.bindparam("id")
)


class Store:
    """Every query runs on one thread, in the order asked, so that the event loop never waits for the disk."""

    def __init__(self, engine: sa.Engine) -> None:
        self._engine, self._thread = engine, ThreadPoolExecutor(1, "store")

    def close(self) -> None:
        self._thread.shutdown()

    async def run(self, work: Callable[..., T], *arguments: Any, durable: bool = True) -> T:
        """work(connection, *arguments), in one transaction. Unless it is `durable`, a power cut may undo it."""

        def transact() -> T:
            with self._engine.connect().execution_options(durable=durable) as connection, connection.begin():
                return work(connection, *arguments)

        return await asyncio.get_running_loop().run_in_executor(self._thread, transact)


class Stored(NamedTuple):
    book: Book
    revision: int
    unpublished: list[Event]  # those after the last stored update
    deals: list[Impact]  # the answers to the deals among them
    ended_stale: bool  # whether that update had stale counterparties
    quoted_at: dict[QuoteKey, datetime]
    holds: list[Hold]


def read(connection: sa.Connection) -> Stored:
    book = Book()
    events = schema.events.c
    quoted_at = {}
    for terms in connection.scalars(sa.select(schema.settings.c.terms)):
        json_format.Parse(terms, book.settings)
    for row in connection.execute(sa.select(schema.quotes)):
        quote = Quote(row.kind, row.name, row.point, row.value)
        book.quotes.append(quote.message())
        quoted_at[quote.key] = row.quoted_at if row.quoted_at.tzinfo else row.quoted_at.replace(tzinfo=UTC)
    for table in MESSAGE_TABLES:
        for row in sorted(connection.execute(sa.select(*table.primary_key, table.c.terms)), key=itemgetter(0)):
            json_format.Parse(row.terms, getattr(book, table.name).add())
    published = connection.scalar(sa.select(sa.func.max(schema.updates.c.revision))) or 0
    query = sa.select(*EVENT_COLUMNS).where(events.revision > published).order_by(events.revision)
    unpublished = [Event(**row._asdict()) for row in connection.execute(query)]
    holds = [json_format.Parse(terms, Hold()) for terms in connection.scalars(sa.select(schema.holds.c.terms))]
    answers = query.with_only_columns(events.answer).where(events.kind.in_(("book", "amend", "cancel")))
    deals = list(map(Impact.FromString, connection.scalars(answers)))
    last = connection.scalar(sa.select(schema.updates.c.body).where(schema.updates.c.revision == published))
    ended_stale = bool(Update.FromString(last or b"").stale_counterparties)
    revision = unpublished[-1].revision if unpublished else published
    return Stored(book, revision, unpublished, deals, ended_stale, quoted_at, holds)


class Entry(NamedTuple):
    """An event, with all that is stored with it."""

    event: Event
    proposal: Proposal
    answer: Message
    request_id: str  # empty if the sender gave none
    digest: bytes  # of the request
    peer: str
    released: list[str]  # holds


def commit(connection: sa.Connection, entry: Entry) -> None:
    """Changes the book and logs the event."""
    event, change = entry.event, entry.proposal.change
    row = {column.name: getattr(event, column.name) for column in EVENT_COLUMNS} | {
        "committed_at": event.committed_at.ToDatetime(UTC),
        "change": _as_stored(entry.proposal).SerializeToString(),
        "request_id": entry.request_id or None,
        "request_digest": entry.digest,
        "answer": entry.answer.SerializeToString(),
        "peer": entry.peer,
        "clears": change.clear,
    }
    connection.execute(schema.events.insert(), row)
    cleared = connection.scalars(sa.select(schema.trades.c.trade_id)).all() if change.clear else ()
    touched = {*cleared, *change.remove_trades, *(trade.trade_id for trade in change.put.trades)}
    _insert(connection, schema.trade_events, event.revision, ({"trade_id": name} for name in touched))
    _apply(connection, entry.proposal, event)
    replace_holds(connection, entry.released, None)
    if change.HasField("acknowledge"):
        changes, seen = schema.limit_changes, change.acknowledge
        update = changes.update().where(changes.c.limit_id == seen.limit_id, changes.c.revision == seen.revision)
        connection.execute(update, {"acknowledged_by": seen.acknowledged_by, "comment": seen.comment})


class EarlierAnswer(NamedTuple):
    digest: bytes  # of the request
    answer: bytes


def earlier_answer(connection: sa.Connection, request_id: str) -> EarlierAnswer | None:
    row = connection.execute(_BY_REQUEST, {"id": request_id}).first()
    return EarlierAnswer(*row) if row else None


class LastEvent(NamedTuple):
    revision: int
    digest: bytes  # of its request


def last_event(connection: sa.Connection) -> LastEvent:
    events = schema.events.c
    query = sa.select(events.revision, events.request_digest).order_by(events.revision.desc()).limit(1)
    row = connection.execute(query).first()
    return LastEvent(*row) if row else LastEvent(0, b"")


def replace_holds(connection: sa.Connection, released: Sequence[str], hold: Hold | None) -> None:
    _delete(connection, schema.holds, ([name] for name in released))
    if hold:
        connection.execute(schema.holds.insert(), {"hold_id": hold.hold_id, "terms": _json(hold)})


def _as_stored(proposal: Proposal) -> Change:
    """With each quote in its one spelling, so that history can be replayed without the conventions of its day."""
    change, quotes = proposal.change, proposal.quotes
    if not (quotes.added or quotes.dropped):
        return change
    stored = Change()
    added = {quote.key for quote in quotes.added}
    stored.CopyFrom(change)
    del stored.put.quotes[:], stored.remove_quotes[:]
    stored.put.quotes.extend(quote.message() for quote in quotes.added)
    stored.remove_quotes.extend(quote.message() for quote in quotes.dropped if quote.key not in added)
    return stored


def _json(message: Message) -> str:
    return json.dumps(json_format.MessageToDict(message, preserving_proto_field_name=True), sort_keys=True)


def _delete(connection: sa.Connection, table: sa.Table, keys: Iterable[Sequence[str]]) -> None:
    names = [column.name for column in table.primary_key]
    if rows := [dict(zip(names, key, strict=True)) for key in keys]:
        connection.execute(table.delete().where(*(table.c[name] == sa.bindparam(name) for name in names)), rows)


def _insert(connection: sa.Connection, table: sa.Table, revision: int, rows: Iterable[dict[str, Any]]) -> None:
    if stamped := [row | {"revision": revision} for row in rows]:
        connection.execute(table.insert(), stamped)


def _row(table: sa.Table, message: Any) -> dict[str, Any]:
    copied = (name for name in table.c.keys() if name not in ("terms", "revision"))  # noqa: SIM118 (not a dict)
    cells = {
        name: message.WhichOneof(name) or "payments" if name == "product" else getattr(message, name) for name in copied
    }
    # PostgreSQL's text cannot hold a NUL. The terms, which are the truth, escape it.
    return {name: cell.replace("\0", "") for name, cell in cells.items()} | {"terms": _json(message)}


def _apply(connection: sa.Connection, proposal: Proposal, event: Event) -> None:
    change = proposal.change
    revision = event.revision
    sent = {"quoted_at": event.committed_at.ToDatetime(UTC)}
    for table in _BOOK_TABLES if change.clear else ():
        connection.execute(table.delete())
    if change.put.HasField("settings"):
        connection.execute(schema.settings.delete())
        _insert(connection, schema.settings, revision, [{"terms": _json(change.put.settings)}])
    _delete(connection, schema.quotes, (quote.key for quote in proposal.quotes.dropped))
    _insert(connection, schema.quotes, revision, (quote._asdict() | sent for quote in proposal.quotes.added))
    for table in MESSAGE_TABLES:
        rows = [_row(table, message) for message in getattr(change.put, table.name)]
        (key,) = table.primary_key
        replaced = [] if table is schema.trades else [row[key.name] for row in rows]  # a new trade replaces none
        _delete(connection, table, ([name] for name in (*getattr(change, f"remove_{table.name}"), *replaced)))
        _insert(connection, table, revision, rows)
