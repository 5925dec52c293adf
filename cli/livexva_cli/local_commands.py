"""Commands that run the engine in this process."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeVar

import click

import livexva
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_cli import options
from livexva_cli.output import print_json, print_table, progress_bar
from livexva_cli.views import RISK_PARTS, show_risk

if TYPE_CHECKING:
    from livexva_cli.validation.cases import Check
    from livexva_engine.book.run import Run

T = TypeVar("T")
group = click.Group()
_EVENTS_WITHOUT_TERMINAL = 12
_PAUSE_SECONDS = 0.7


@group.command()
@click.option("--events", type=click.IntRange(0), metavar="N", help="Stop after N events.")
@click.option("--listen", metavar="HOST:PORT", default="127.0.0.1:0", help="Port 0 is any free port.")
def demo(events: int | None, listen: str) -> None:
    """Start a server on a sample book, deal, move the market and show the updates."""
    from livexva_cli.demo import run_demo

    is_watched = sys.stdout.isatty() and sys.stdin.isatty()
    if events is None and not is_watched:
        events = _EVENTS_WITHOUT_TERMINAL
    run_demo(listen, events, pause=_PAUSE_SECONDS if is_watched else 0.0)


@group.command()
@click.argument("book", type=options.FILE)
@click.option("--paths", type=click.IntRange(1, 2**31), metavar="N", help="Instead of the book's.")
@options.standalone
@options.detail
@options.ifrs13
@options.tables
@options.as_csv
@options.as_json
def run(book: str, paths: int | None, standalone: bool, detail: bool, ifrs13: bool, as_json: bool) -> None:
    """Value BOOK, a folder or a workbook, once, without a server."""
    parts = dict.fromkeys(RISK_PARTS, as_json or detail or ifrs13)
    with progress_bar("Reading") as update:
        risk = run_locally(book, update, paths).risk(GetRiskRequest(standalone=standalone, **parts))  # type: ignore[arg-type]
    show_risk(risk, as_json, detail, ifrs13)
    gc.freeze()  # spares the collector a last pass at exit


@group.command()
@click.argument("book", required=False, type=options.FILE)
@options.tables
@options.as_json
def validate(book: str | None, as_json: bool) -> None:
    """Check the engine against independent methods and published figures; with BOOK, that book too."""
    from livexva_cli.validation import report

    groups = [*(report.of_book(livexva.read_book(book, **options.hints())) if book else ()), *report.OF_THE_ENGINE]
    checks: list[Check] = []
    with progress_bar("Checking") as update:
        for done, checks_of in enumerate(groups):
            update(completed=done, total=len(groups))
            checks += checks_of()
    failed = sum(not check.passes for check in checks)
    if as_json:
        print_json({"passes": not failed, "checks": [check._asdict() | {"passes": check.passes} for check in checks]})
    else:
        rows = (
            [
                one.name,
                "ok" if one.passes else "FAILED",
                *(f"{amount:,.9g}" for amount in (one.value, one.reference)),
                *(f"{amount:,.3g}" for amount in (one.value - one.reference, one.tolerance)),
            ]
            for one in checks
        )
        print_table("", ["check", "", "value", "reference", "difference", "tolerance"], rows, 2)
    if failed:
        raise livexva.LivexvaError(f"{failed} of {len(checks)} checks are outside their tolerance")


def run_locally(book: str, update: Callable[..., None], paths: int | None = None) -> Run:
    gc.disable()  # one short run makes no cycles worth the collector's passes over what is imported
    terms = livexva.read_book(book, **options.hints())
    if paths:
        terms.settings.simulation.paths = paths
    from livexva_engine.book.run import Run

    def track(items: list[T]) -> Iterator[T]:
        for done, item in enumerate(items):
            update(description="Valuing", completed=done, total=len(items))
            yield item

    return Run(terms, track)
