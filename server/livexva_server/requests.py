"""What the services' requests have in common."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sized
from typing import Any

from google.protobuf.message import Message

from livexva_engine.errors import Invalid

DEFAULT_PAGE, MAX_PAGE = 1000, 10_000


def check_understood(message: Message) -> None:
    """A newer client's term, such as a premium, must not be dropped without a word."""
    size = message.ByteSize()
    message.DiscardUnknownFields()
    if message.ByteSize() != size:
        raise Invalid("the request has fields that this server's version does not know")


def require(rows: Sized, what: str) -> None:
    if not len(rows):
        raise Invalid(f"there are no {what} in the request")


def page_size(request: Any) -> int:
    return min(request.page_size or DEFAULT_PAGE, MAX_PAGE)


def revision_in(token: str) -> int:
    """Of a page token that starts with one."""
    if not ((number := token.partition(":")[0] or "0").isascii() and number.isdigit() and len(number) < 19):
        raise Invalid(f"{token!r} is not a page token")
    return int(number)


def page(request: Any, revision: int, field: str, items: Mapping[str, Any]) -> dict[str, Any]:
    """A page's token is its last key, so paging neither skips nor repeats what stays in the book meanwhile."""
    size, token = page_size(request), request.page_token
    keys = heapq.nsmallest(size + 1, (key for key in items if key > token))
    more = keys[size - 1] if len(keys) > size else ""
    return {"revision": revision, field: [items[key] for key in keys[:size]], "next_page_token": more}
