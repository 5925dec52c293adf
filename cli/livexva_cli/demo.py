"""A real server on a sample book, with a script in the place of its users."""

from __future__ import annotations

import asyncio
import itertools
import random
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import livexva
from livexva.v1 import book_pb2, limit_pb2, trade_pb2
from livexva_cli.monitor.serving import Listener, monitoring
from livexva_cli.views import UpdatePrinter, print_impact, print_risk
from livexva_server.launch import serve
from livexva_server.options import Options

if TYPE_CHECKING:
    from livexva_server.server import Running

BOOK = Path(__file__).parent / "demo_book"
# Near enough to the book's figures that the script's deals and ticks cross some of them.
_LIMITS = (
    ("ACME-PFE", "ACME", "peak_pfe", 13e6),
    ("ACME-CVA", "ACME", "cva", 400e3),
    ("BOREAL-CVA", "BOREAL", "cva", 360e3),
    ("BOREAL-PFE", "BOREAL", "peak_pfe", 9e6),
    ("MERIDIAN-PFE", "MERIDIAN", "peak_pfe", 8e6),
    ("RIVERTON-PFE", "RIVERTON", "peak_pfe", 12e6),
    ("BOOK-CAPITAL", "*", "capital", 3e6),
)


def run_demo(listen: str, events: int | None, pause: float) -> None:
    stopping = threading.Event()

    async def once_ready(running: Running) -> None:
        try:
            async with monitoring(running.address, Listener("127.0.0.1:0")) as page:
                await asyncio.to_thread(_play, running.address, page, events, pause, stopping)
        finally:
            stopping.set()

    print("Starting a server and its actors...", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        serve(Options(listen, f"{folder}/demo.db"), once_ready)


def _play(address: str, page: str, events: int | None, pause: float, stopping: threading.Event) -> None:
    book = livexva.read_book(BOOK)
    book.limits.extend(
        limit_pb2.Limit(limit_id=name, scope=scope, metric=metric, amount=amount)
        for name, scope, metric, amount in _LIMITS
    )
    with livexva.Client(address) as client:
        client.load(book)
        print(f"listening on {address}; try `livexva risk --server {address}` in another terminal\n")
        print_risk(client.risk())
        print("A pre-deal price for a 10-year swap:")
        print_impact(client.what_if([_swap("NEW", "ACME-1", "pay", 25e6, 10)]))
        print(f"the monitor is at {page}\n")
        print("The stream, as trades and quotes arrive" + (":" if events is not None else " (Ctrl-C stops it):"))
        print_update, updates = UpdatePrinter(), client.watch()
        print_update(next(updates))
        for act in itertools.islice(_script(client, book), events):
            if stopping.wait(pause):
                return
            revision = act()
            for update in updates:
                update.ClearField("limit_changes")  # the monitor shows them; here each event has one line
                print_update(update)
                if update.revision >= revision:
                    break


def _swap(trade_id: str, netting_set: str, side: str, notional: float, years: int) -> trade_pb2.Trade:
    terms = {
        "currency": "USD",
        "notional": notional,
        "start": "2026-07-02",
        "end": f"{2026 + years}-07-02",
        "rate": 0.038,
    }
    return livexva.make_trade(trade_id=trade_id, netting_set=netting_set, type="swap", side=side, **terms)


def _script(client: livexva.Client, book: book_pb2.Book) -> Iterator[Callable[[], int]]:
    """Events without end, each returning its revision. Quotes wander about the book's, and old deals are unwound."""
    dice = random.Random(1)

    def tick(kind: int, name: str, size: float) -> int:
        scale = 1 + dice.gauss(0, size)
        quotes = (quote for quote in book.quotes if quote.kind == kind and quote.name == name)
        return client.tick(
            book_pb2.Quote(kind=q.kind, name=name, point=q.point, value=q.value * scale) for q in quotes
        ).revision

    def deal(number: int) -> int:
        netting_set = dice.choice(book.netting_sets).netting_set
        side = dice.choice(("pay", "receive"))
        swap = _swap(f"DEMO-{number}", netting_set, side, dice.randint(1, 8) * 5e6, dice.randint(2, 15))
        return client.book([swap]).revision

    for number in itertools.count(1):
        yield lambda: deal(number)  # noqa: B023 (called before the next is made)
        yield lambda: tick(book_pb2.QUOTE_KIND_CDS_SPREAD, dice.choice(("ACME", "BOREAL", "MERIDIAN")), 0.08)
        yield lambda: tick(book_pb2.QUOTE_KIND_SWAP_RATE, dice.choice(("USD-SOFR", "EUR-EURIBOR-6M")), 0.02)
        yield lambda: tick(book_pb2.QUOTE_KIND_FX_SPOT, "EURUSD", 0.01)
        if number > 1:
            yield lambda: client.cancel([f"DEMO-{number - 1}"]).revision  # noqa: B023
