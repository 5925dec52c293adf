"""What both ends know of messages: their limits and words, their plain form, and books in parts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from google.protobuf.message import Message
from google.protobuf.timestamp_pb2 import Timestamp

from livexva.v1.book_pb2 import Book

MAX_MESSAGE_BYTES = 256 * 2**20
EVENT_KINDS = (
    *("load", "book", "amend", "cancel", "tick", "roll", "settings"),
    *("counterparty", "netting_set", "balance", "limit", "acknowledge", "recover"),
)
_PART_ROWS = 2000


def to_dict(message: Message) -> dict[str, Any]:
    """What `--json` prints. Unlike protobuf's own JSON, zeros are shown, integers are numbers, and maps are sorted."""
    result: dict[str, Any] = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.message_type and field.message_type.GetOptions().map_entry:
            result[field.name] = {key: _plain(value[key]) for key in sorted(value)}
        elif field.is_repeated:
            result[field.name] = [_plain(item) for item in value] if field.message_type else list(value)
        elif not field.has_presence or message.HasField(field.name):
            result[field.name] = _plain(value)
    return result


def _plain(value: object) -> object:
    if isinstance(value, Timestamp):
        return value.ToJsonString()
    return to_dict(value) if isinstance(value, Message) else value


def book_parts(book: Book) -> Iterator[Book]:
    """Parts, each well under gRPC's default message limit, that merge back into the book."""
    yield Book(settings=book.settings if book.HasField("settings") else None)
    for table in ("quotes", "counterparties", "netting_sets", "trades", "hedges", "limits"):
        rows = getattr(book, table)
        for first in range(0, len(rows), _PART_ROWS):
            yield Book(**{table: rows[first : first + _PART_ROWS]})
