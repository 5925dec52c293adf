"""The truth: the book and its events, in SQL."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC
from typing import Any, NamedTuple, TypeVar

import sqlalchemy as sa
from google.protobuf import json_format
from google.protobuf.message import Message

from livexva.v1.book_pb2 import Book
from livexva.v1.risk_pb2 import Event, Update
from livexva_engine.book.proposal import Proposal
from livexva_engine.market.quotes import Quote
from livexva_server import schema

T = TypeVar("T")
_MESSAGE_TABLES = (schema.counterparties, schema.netting_sets, schema.trades, schema.hedges)  # named as Book's fields
_BOOK_TABLES = (schema.settings, schema.quotes, *_MESSAGE_TABLES)


class Request(NamedTuple):
    id: str  # empty if the sender gave none
    digest: bytes


class Stored(NamedTuple):
    book: Book
    revision: int
    unpublished: list[Event]  # those after the last stored update


class Store:
    """Every query runs on one thread, so that the event loop never waits for the disk."""

    def __init__(self, engine: sa.Engine) -> None:
        self._engine, self._thread = engine, ThreadPoolExecutor(1, "store")

    def close(self) -> None:
        self._thread.shutdown()

    async def _transact(self, work: Callable[[sa.Connection], T], durable: bool = True) -> T:
        def run() -> T:
            with self._engine.connect().execution_options(durable=durable) as connection, connection.begin():
                return work(connection)

        return await asyncio.get_running_loop().run_in_executor(self._thread, run)

    async def read(self) -> Stored:
        return await self._transact(_read)

    async def commit(self, event: Event, proposal: Proposal, request: Request, answer: Message) -> None:
        """Changes the book and logs the event, durably and in one transaction."""

        def write(connection: sa.Connection) -> None:
            row = {
                "revision": event.revision,
                "kind": event.kind,
                "summary": event.summary,
                "committed_at": event.committed_at.ToDatetime(UTC),
                "change": proposal.change.SerializeToString(),
                "request_id": request.id or None,
                "request_digest": request.digest,
                "answer": answer.SerializeToString(),
            }
            connection.execute(schema.events.insert(), row)
            _apply(connection, proposal, event.revision)

        await self._transact(write)

    async def earlier_answer(self, request_id: str) -> tuple[bytes, bytes] | None:
        """The digest of the request that had this id, and its answer."""
        events = schema.events.c
        query = sa.select(events.request_digest, events.answer).where(events.request_id == request_id)
        row = await self._transact(lambda connection: connection.execute(query).first())
        return (row[0], row[1]) if row else None

    async def save_updates(self, updates: Sequence[Update]) -> None:
        """Without waiting for the disk: if the power fails, their events are valued again."""
        rows = [{"revision": update.revision, "body": update.SerializeToString()} for update in updates]
        await self._transact(lambda connection: connection.execute(schema.updates.insert(), rows), durable=False)

    async def updates_from(self, revision: int, most: int) -> list[Update]:
        updates = schema.updates.c
        query = sa.select(updates.body).where(updates.revision >= revision).order_by(updates.revision).limit(most)
        return await self._transact(lambda connection: list(map(Update.FromString, connection.scalars(query))))


def _read(connection: sa.Connection) -> Stored:
    book, events, quotes = Book(), schema.events.c, schema.quotes.c
    for terms in connection.scalars(sa.select(schema.settings.c.terms)):
        json_format.Parse(terms, book.settings)
    rows = connection.execute(sa.select(quotes.kind, quotes.name, quotes.point, quotes.value))
    book.quotes.extend(Quote(*row).message() for row in rows)
    for table in _MESSAGE_TABLES:
        for terms in connection.scalars(sa.select(table.c.terms).order_by(*table.primary_key)):
            json_format.Parse(terms, getattr(book, table.name).add())
    published = connection.scalar(sa.select(sa.func.max(schema.updates.c.revision))) or 0
    query = sa.select(events.revision, events.kind, events.summary, events.committed_at).where(
        events.revision > published
    )
    unpublished = [Event(**row._asdict()) for row in connection.execute(query.order_by(events.revision))]
    return Stored(book, unpublished[-1].revision if unpublished else published, unpublished)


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
    return cells | {"terms": _json(message)}


def _apply(connection: sa.Connection, proposal: Proposal, revision: int) -> None:
    change = proposal.change
    for table in _BOOK_TABLES if change.clear else ():
        connection.execute(table.delete())
    if change.put.HasField("settings"):
        connection.execute(schema.settings.delete())
        _insert(connection, schema.settings, revision, [{"terms": _json(change.put.settings)}])
    _delete(connection, schema.quotes, (quote[:3] for quote in proposal.quotes.dropped))
    _insert(connection, schema.quotes, revision, (quote._asdict() for quote in proposal.quotes.added))
    for table in _MESSAGE_TABLES:
        rows, (key,) = [_row(table, message) for message in getattr(change.put, table.name)], table.primary_key
        replaced = [] if table is schema.trades else [row[key.name] for row in rows]  # a new trade replaces none
        _delete(connection, table, ([name] for name in (*getattr(change, f"remove_{table.name}"), *replaced)))
        _insert(connection, table, revision, rows)
