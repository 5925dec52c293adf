"""The past: who changed what, and the book as it stood."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import sqlalchemy as sa

from livexva.v1.book_pb2 import Book, Change
from livexva.v1.book_service_pb2 import AuditEntry, ListEventsRequest
from livexva.v1.risk_pb2 import Event
from livexva_server import schema
from livexva_server.store import EVENT_COLUMNS, MESSAGE_TABLES, Store

_EVENTS_AT_ONCE = 500  # so that a write can come between
_PAGE_BYTES = 2**21


def list_events(
    connection: sa.Connection, request: ListEventsRequest, after: int, size: int
) -> tuple[list[AuditEntry], bool]:
    """And whether there are more."""
    events, by_trade = schema.events.c, schema.trade_events.c
    query = sa.select(*EVENT_COLUMNS, events.peer, events.request_id).where(events.revision > after)
    query = query.where(*(events[name] == value for name in ("author", "kind") if (value := getattr(request, name))))
    if request.trade_id:
        query = query.where(
            events.revision.in_(sa.select(by_trade.revision).where(by_trade.trade_id == request.trade_id))
        )
    rows = connection.execute(query.order_by(events.revision).limit(size + 1)).all()
    entries = []
    room = _PAGE_BYTES
    for row in rows[:size]:
        event = Event(**{column.name: getattr(row, column.name) for column in EVENT_COLUMNS})
        entry = AuditEntry(event=event, peer=row.peer, request_id=row.request_id)
        if request.changes:
            change = Change.FromString(
                connection.scalar(sa.select(events.change).where(events.revision == row.revision))
            )
            entry.change.CopyFrom(_to_trade(change, request.trade_id) if request.trade_id else change)
        entries.append(entry)
        if (room := room - entry.ByteSize()) < 0:
            break
    return entries, len(entries) < len(rows)


def was_booked(connection: sa.Connection, trade_id: str) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().where(schema.trade_events.c.trade_id == trade_id))))


def _to_trade(change: Change, trade_id: str) -> Change:
    trades = [trade for trade in change.put.trades if trade.trade_id == trade_id]
    return Change(put=Book(trades=trades), remove_trades=[] if trades else [trade_id])


class _Replay:
    def __init__(self) -> None:
        self._book = Book()
        self._rows: defaultdict[str, dict[object, Any]] = defaultdict(dict)

    def apply(self, connection: sa.Connection, first: int, last: int) -> None:
        events = schema.events.c
        query = sa.select(events.change).where(events.revision.between(first, last)).order_by(events.revision)
        for change in map(Change.FromString, connection.scalars(query)):
            if change.put.HasField("settings"):
                self._book.settings.CopyFrom(change.put.settings)
            for quote in change.remove_quotes:
                del self._rows["quotes"][quote.kind, quote.name, quote.point]
            self._rows["quotes"] |= {(quote.kind, quote.name, quote.point): quote for quote in change.put.quotes}
            for table in MESSAGE_TABLES:
                rows = self._rows[table.name]
                (key,) = table.primary_key
                for name in getattr(change, f"remove_{table.name}"):
                    del rows[name]
                rows |= {getattr(message, key.name): message for message in getattr(change.put, table.name)}

    def book(self) -> Book:
        self._book.MergeFrom(Book(**{name: rows.values() for name, rows in self._rows.items()}))  # type: ignore[arg-type]
        return self._book


async def book_at(store: Store, revision: int) -> Book:
    """By replaying the events since the book was last replaced."""
    events, replay = schema.events.c, _Replay()
    query = sa.select(sa.func.max(events.revision)).where(events.clears, events.revision <= revision)
    start = await store.run(lambda connection: connection.scalar(query)) or 1
    for first in range(start, revision + 1, _EVENTS_AT_ONCE):
        await store.run(replay.apply, first, min(first + _EVENTS_AT_ONCE - 1, revision))
    return replay.book()
