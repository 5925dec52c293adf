"""What passes between the server and the driver, over a pair of sockets."""

from __future__ import annotations

import asyncio
import struct
from enum import IntEnum
from typing import NamedTuple

CALLS_AT_ONCE = 16  # to one actor. Each has a thread there, so one that comes early cannot shut out one that is late
_HEADER = struct.Struct("!BQQQ")


class Kind(IntEnum):
    START = 0  # an actor; the payload is its budget
    CALL = 1
    PING = 2  # answered on another thread, and so in the middle of a call too
    KILL = 3
    ANSWER = 4  # the first, to no request, says that Ray is up and how many cores it has
    DIED = 5
    FAILED = 6  # the payload says why


class Frame(NamedTuple):
    kind: int
    request: int
    actor: int = 0
    payload: bytes = b""

    def send(self, writer: asyncio.StreamWriter) -> None:
        writer.write(_HEADER.pack(*self[:3], len(self.payload)) + self.payload)


async def receive(reader: asyncio.StreamReader) -> Frame | None:
    """None once the other end has gone."""
    try:
        kind, request, actor, size = _HEADER.unpack(await reader.readexactly(_HEADER.size))
        return Frame(kind, request, actor, await reader.readexactly(size))
    except (asyncio.IncompleteReadError, ConnectionError):
        return None
