"""Commands that read or change a server's book."""

from __future__ import annotations

import sys
import time

import click

import livexva
from livexva import Client
from livexva.files.rows import CellError, parse_number
from livexva.files.settings import show_settings
from livexva.v1.book_pb2 import Counterparty, NettingSet
from livexva_cli import options
from livexva_cli.filters import of_chosen
from livexva_cli.inputs import read_deal, read_quotes
from livexva_cli.output import print_listing, progress_bar, show
from livexva_cli.views import print_impact, print_receipt

group = click.Group()
_POLL_SECONDS = 0.1


@group.command()
@click.argument("book", type=options.FILE)
@click.option("--replace", is_flag=True, help="Put it in place of what the server holds.")
@options.tables
@options.writes
def load(book: str, replace: bool, client: Client, as_json: bool, request_id: str | None) -> None:
    """Add BOOK, a folder or a workbook, to a server, and wait for its results."""
    with progress_bar("Reading") as update:
        terms = livexva.read_book(book, **options.hints())
        update(description="Checking and storing")
        receipt = client.load(terms, replace=replace, request_id=request_id)
        while sys.stderr.isatty() and (status := client.status()).netting_sets_to_value:
            if status.valued_revision >= receipt.revision:
                break
            update(description="Valuing", completed=status.netting_sets_valued, total=status.netting_sets_to_value)
            time.sleep(_POLL_SECONDS)
        risk = client.risk(profiles=False, trades=False, market=False, breakdown=False)
    receipt.warnings.extend([warning for warning in risk.warnings if warning not in receipt.warnings])
    show(receipt, as_json, lambda _: print(f"Loaded {len(terms.trades):,} trades as revision {receipt.revision}"))


@group.command()
@click.argument("folder", metavar="DIR", type=options.FILE)
@click.option("--at-revision", type=options.REVISION, metavar="N", help="As it stood after this event.")
@options.reads
def export(folder: str, at_revision: int | None, client: Client, as_json: bool) -> None:
    """Write the server's book to DIR, replacing a book's files there; or to a workbook, if it ends in .xlsx."""
    with progress_bar("Exporting"):
        terms = client.export(at_revision=at_revision)
        if not terms.HasField("settings"):
            raise livexva.LivexvaError("the server holds no book")
        livexva.write_book(folder, terms)
    written = {"path": folder, "trade_count": len(terms.trades)}
    show(written, as_json, lambda _: print(f"Wrote {len(terms.trades):,} trades to {folder}"))


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.hedges
@options.deals
@options.within_limits
@options.writes
def book(
    file: str | None, hedges: str | None, within_limits: bool, client: Client, as_json: bool, request_id: str | None
) -> None:
    """Book a FILE of trades, all or none."""
    trades, protection = read_deal(file, hedges)
    show(
        client.book(trades, request_id=request_id, hedges=protection, within_limits=within_limits),
        as_json,
        print_impact,
    )


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.hedges
@options.deals
@options.within_limits
@options.etags
@options.writes
def amend(
    file: str | None,
    hedges: str | None,
    within_limits: bool,
    etags: dict[str, str],
    client: Client,
    as_json: bool,
    request_id: str | None,
) -> None:
    """Replace booked trades with those in FILE, all or none."""
    trades, protection = read_deal(file, hedges)
    impact = client.amend(trades, request_id=request_id, hedges=protection, within_limits=within_limits, etags=etags)
    show(impact, as_json, print_impact)


@group.command()
@click.argument("trade_ids", metavar="TRADE_ID...", nargs=-1)
@click.option("--hedge", metavar="HEDGE_ID", multiple=True, help="Remove this credit hedge; may be repeated.")
@options.within_limits
@options.etags
@options.writes
def cancel(
    trade_ids: tuple[str, ...],
    hedge: tuple[str, ...],
    within_limits: bool,
    etags: dict[str, str],
    client: Client,
    as_json: bool,
    request_id: str | None,
) -> None:
    """Remove trades, all or none."""
    impact = client.cancel(trade_ids, request_id=request_id, hedge_ids=hedge, within_limits=within_limits, etags=etags)
    show(impact, as_json, print_impact)


@group.command()
@click.argument("file", required=False, type=options.FILE)
@click.option("--remove", metavar="FILE", type=options.FILE, help="Quotes to remove in the same event.")
@options.tables
@options.writes
def tick(file: str | None, remove: str | None, client: Client, as_json: bool, request_id: str | None) -> None:
    """Send a FILE of quotes, all or none."""
    quotes = read_quotes(file, client) if file else []
    removed = livexva.read_quotes(remove, need_values=False, **options.hints()) if remove else []
    show(client.tick(quotes, remove_quotes=removed, request_id=request_id), as_json, print_receipt)


@group.command()
@click.argument("as_of", metavar="DATE")
@click.option(
    "--quotes", metavar="FILE", type=options.FILE, help="Fixings and the new day's quotes, to send in the same event."
)
@options.tables
@options.writes
def roll(as_of: str, quotes: str | None, client: Client, as_json: bool, request_id: str | None) -> None:
    """Move the valuation date forward to DATE."""
    with progress_bar("Rolling"):
        receipt = client.roll(as_of, quotes=read_quotes(quotes, client, as_of) if quotes else [], request_id=request_id)
    show(receipt, as_json, print_receipt)


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.tables
@options.writes
def settings(file: str | None, client: Client, as_json: bool, request_id: str | None) -> None:
    """Show the server's settings, or replace them with FILE's."""
    if file:
        show(
            client.update_settings(livexva.read_settings(file, **options.hints()), request_id=request_id),
            as_json,
            print_receipt,
        )
    else:
        show(client.get_settings(), as_json, lambda current: print(show_settings(current), end=""))


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.remove_ids
@options.filters
@options.tables
@options.as_csv
@options.writes
def counterparties(
    file: str | None,
    remove: tuple[str, ...],
    counterparty: tuple[str, ...],
    client: Client,
    as_json: bool,
    request_id: str | None,
) -> None:
    """List the counterparties, or add and replace those in FILE."""
    options.one_action(file, remove)
    if file:
        receipt = client.put_counterparties(livexva.read_counterparties(file, **options.hints()), request_id=request_id)
        show(receipt, as_json, print_receipt)
    elif remove:
        show(client.delete_counterparties(remove, request_id=request_id), as_json, print_receipt)
    else:
        print_listing(Counterparty, of_chosen(client, counterparty, client.list_counterparties()), as_json)


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.remove_ids
@options.filters
@options.tables
@options.as_csv
@options.writes
def netting_sets(
    file: str | None,
    remove: tuple[str, ...],
    counterparty: tuple[str, ...],
    client: Client,
    as_json: bool,
    request_id: str | None,
) -> None:
    """List the netting sets, or add and replace those in FILE."""
    options.one_action(file, remove)
    if file:
        receipt = client.put_netting_sets(livexva.read_netting_sets(file, **options.hints()), request_id=request_id)
        show(receipt, as_json, print_receipt)
    elif remove:
        show(client.delete_netting_sets(remove, request_id=request_id), as_json, print_receipt)
    else:
        print_listing(NettingSet, of_chosen(client, counterparty, client.list_netting_sets()), as_json)


def _amount(context: click.Context, parameter: object, text: str | None) -> float | None:
    try:
        return None if text is None else parse_number("it", text)
    except CellError as error:
        raise click.BadParameter(str(error)) from None


@group.command(context_settings={"ignore_unknown_options": True})  # so that an amount may be negative
@click.argument("netting_set")
@click.argument("amount", required=False, callback=_amount)
@options.writes
def balance(netting_set: str, amount: float | None, client: Client, as_json: bool, request_id: str | None) -> None:
    """Post the collateral that we hold; with no AMOUNT, take today's call as met."""
    show(client.post_balance(netting_set, amount, request_id=request_id), as_json, print_receipt)
