"""What a stored database holds, read by the functions that a server starts and answers with, but without Ray."""

import asyncio
import json
import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

from google.protobuf.json_format import MessageToDict

from livexva import to_dict
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.book_service_pb2 import ListEventsRequest
from livexva.v1.limit_service_pb2 import ListLimitChangesRequest
from livexva.v1.risk_pb2 import Impact
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.book import Book as CheckedBook
from livexva_engine.book.run import value_book
from livexva_server import access, audit, limit_log, store
from livexva_server.database import open_database
from livexva_server.desk import Desk
from livexva_server.feed import Feed
from livexva_server.journal import Journal
from tests.surface.listing import PINNED
from tests.surface.sample import DEAL_ID, TICK, TICK_ID

DUMPS = sorted(PINNED.glob("database-*.sql"))
SECRET = "xva_sample"
TOLERANCE = 1e-6  # relative, since the order of summation may change
_ZERO = 1e-9
_UNPINNED = ("warnings", "revision")  # of results: wording may change, and a cold run has no revision
_ALL = 1000


def undump(dump: Path, file: Path) -> Path:
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    return file


def contents(url: str) -> dict:
    """It migrates the database, if need be."""
    with open_database(url) as engine, closing(store.Store(engine)) as database:
        return asyncio.run(_contents(database))


async def _contents(database):
    stored, book = await database.run(store.read), CheckedBook()
    book.accept(book.propose(Change(put=stored.book)))
    feed, desk = (
        Feed(database, stored.revision, timedelta.max),
        Desk(Journal(book, stored, database, None), *[None] * 3),
    )
    feed.close()
    events, _ = await database.run(audit.list_events, ListEventsRequest(changes=True), 0, _ALL)
    of_trade, _ = await database.run(audit.list_events, ListEventsRequest(trade_id="MISTAKE"), 0, _ALL)
    tokens, (_, answer) = await database.run(access.read_tokens), await database.run(store.earlier_answer, DEAL_ID)
    records = {
        "revision": stored.revision,
        "book": _in_order(book.export()),
        "book at revision 3": _in_order(await audit.book_at(database, 3)),
        "quoted at": {" ".join(key).strip(): at.timestamp() for key, at in sorted(stored.quoted_at.items())},
        "events": events,
        "revisions of a cancelled trade": [entry.event.revision for entry in of_trade],
        "stream": [update async for update in feed.updates_from(1, 1)],
        "limit changes": await database.run(limit_log.list_changes, ListLimitChangesRequest(), (0, ""), _ALL),
        "holds": stored.holds,
        "tokens": list(tokens.by_digest.values()),
        "holder of the secret": tokens.identify(access.digest_of(SECRET), "").name,
        "answer to a deal": Impact.FromString(answer),
        "answer to a repeated tick": await desk.write("tick", TICK_ID, Change(put=Book(quotes=[TICK]))),
    }
    # This form leaves out what is unset, so a later version's new fields do not show.
    plain = json.dumps(records, default=lambda message: MessageToDict(message, preserving_proto_field_name=True))
    risk = value_book(stored.book, GetRiskRequest(profiles=True, trades=True))
    return {"records": json.loads(plain), "results": to_dict(risk)}


def _in_order(book):
    for field, rows in book.ListFields():
        if field.is_repeated:
            rows.sort(key=lambda row: row.SerializeToString(deterministic=True))
    return book


def changes(dump: Path, url: str) -> list[str]:
    """How the database at `url`, which came from `dump`, differs from what its own version found in it."""
    pinned, found = json.loads(dump.with_suffix(".json").read_text(encoding="utf-8")), contents(url)
    return [
        *differences(pinned["records"], found["records"], "records", is_exact=True),
        *differences(pinned["results"], found["results"], "results", is_exact=False),
    ]


def differences(pinned, found, path, is_exact, scale=0.0):
    """Unless it `is_exact`, keys may be added, and a number may move by TOLERANCE of itself or of its series' peak."""
    if isinstance(pinned, dict) and isinstance(found, dict):
        for key in pinned | found if is_exact else (key for key in pinned if key not in _UNPINNED):
            yield from differences(pinned.get(key), found.get(key), f"{path}.{key}", is_exact)
    elif isinstance(pinned, list) and isinstance(found, list):
        if len(pinned) != len(found):
            yield f"{path}: had {len(pinned)} entries, and has {len(found)}"
            return
        peak = max((abs(item) for item in pinned if isinstance(item, float)), default=0.0)
        for number, pair in enumerate(zip(pinned, found, strict=True)):
            yield from differences(*pair, f"{path}[{number}]", is_exact, peak)
    else:
        is_rounded = not is_exact and isinstance(pinned, float) and isinstance(found, float)
        if not (abs(found - pinned) <= TOLERANCE * max(abs(pinned), scale) + _ZERO if is_rounded else found == pinned):
            yield f"{path}: was {pinned!r:.200}, and is {found!r:.200}"
