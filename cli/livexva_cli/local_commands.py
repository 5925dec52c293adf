"""Commands that run the engine or the server in this process."""

from __future__ import annotations

import asyncio
import logging
import sys
from collections.abc import Iterator
from typing import Annotated, TypeVar

import typer

import livexva
from livexva.client import DEFAULT_ADDRESS
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_cli.options import BookFolder, Detail, Json, Standalone
from livexva_cli.output import progress_bar, show
from livexva_cli.views import print_risk

T = TypeVar("T")
app = typer.Typer()
_EVENTS_WITHOUT_TERMINAL = 12


@app.command()
def demo(
    events: Annotated[int | None, typer.Option(min=0, metavar="N", help="Stop after N events.")] = None,
    listen: Annotated[str, typer.Option(metavar="HOST:PORT", help="Port 0 is any free port.")] = "127.0.0.1:0",
) -> None:
    """Start a server on a sample book, deal and move the market, and show the live updates."""
    from livexva_cli.demo import run_demo

    is_watched = sys.stdout.isatty() and sys.stdin.isatty()
    run_demo(listen, _EVENTS_WITHOUT_TERMINAL if events is None and not is_watched else events, pause=0.7 * is_watched)


@app.command()
def run(
    book: BookFolder,
    as_json: Json = False,
    paths: Annotated[int | None, typer.Option(min=1, max=2**31, metavar="N", help="Instead of the book's.")] = None,
    standalone: Standalone = False,
    detail: Detail = False,
) -> None:
    """Value a book once, without a server."""
    with progress_bar("Reading") as update:
        terms = livexva.read_book(book)
        if paths:
            terms.settings.simulation.paths = paths
        from livexva_engine.book.run import value_book

        def track(items: list[T]) -> Iterator[T]:
            for done, item in enumerate(items):
                update(description="Valuing", completed=done, total=len(items))
                yield item

        risk = value_book(terms, GetRiskRequest(profiles=True, trades=True, market=True, standalone=standalone), track)
    show(risk, as_json, lambda risk: print_risk(risk, detail))


@app.command()
def serve(
    listen: Annotated[str, typer.Option(metavar="HOST:PORT", help="Port 0 is any free port.")] = DEFAULT_ADDRESS,
    db: Annotated[
        str, typer.Option(metavar="URL", help="A SQLAlchemy URL, or a SQLite file.")
    ] = "sqlite:///livexva.db",
    max_actors: Annotated[int | None, typer.Option(min=1, metavar="N", help="Default: one for each core.")] = None,
) -> None:
    """Run the server, until SIGINT or SIGTERM."""
    from livexva_server import server

    async def announce(address: str) -> None:
        print(f"listening on {address}", flush=True)
        await asyncio.Event().wait()

    logging.basicConfig(format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    server.serve(listen, db, max_actors, announce)
