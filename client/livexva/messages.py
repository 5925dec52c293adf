"""What both ends know of messages: their limits and words, their plain form, and books in parts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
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


@cache
def enum_names(enum: Any) -> dict[str, int]:
    """As files spell them: QUOTE_KIND_ZERO_RATE is zero_rate, and the unspecified value is none."""
    prefix = re.sub("(?<=[a-z])(?=[A-Z])", "_", enum.name).upper() + "_"
    return {value.name.removeprefix(prefix).lower() if value.number else "none": value.number for value in enum.values}


def enum_name(enum: Any, number: int) -> str:
    """A value from a later version has only its number."""
    return next((name for name, value in enum_names(enum).items() if value == number), str(number))


def to_dict(message: Message) -> dict[str, Any]:
    """What `--json` prints. Unlike protobuf's own JSON, zeros are shown, integers are numbers, maps are sorted, and
    enums are spelt as in files."""
    result: dict[str, Any] = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.message_type and field.message_type.GetOptions().map_entry:
            result[field.name] = {key: _plain(value[key]) for key in sorted(value)}
        elif field.is_repeated and field.enum_type:
            result[field.name] = [enum_name(field.enum_type, item) for item in value]
        elif field.is_repeated:
            result[field.name] = [_plain(item) for item in value] if field.message_type else list(value)
        elif not field.has_presence or message.HasField(field.name):
            result[field.name] = enum_name(field.enum_type, value) if field.enum_type else _plain(value)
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
