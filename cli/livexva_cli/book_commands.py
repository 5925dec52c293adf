"""Commands that read or change a server's book."""

from __future__ import annotations

import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import livexva
from livexva.client import DEFAULT_ADDRESS
from livexva.files.settings import show_settings
from livexva.files.tables import write_fields
from livexva_cli.options import BookFolder, Json, RequestId, Server, TradesFile
from livexva_cli.output import print_json, print_table, progress_bar, show
from livexva_cli.views import print_impact, print_receipt

app = typer.Typer()
_POLL_SECONDS = 0.1
Remove = Annotated[list[str] | None, typer.Option(metavar="ID", help="Remove this one; may be repeated.")]


@app.command()
def load(
    book: BookFolder,
    replace: Annotated[bool, typer.Option("--replace", help="Put it in place of what the server holds.")] = False,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
    request_id: RequestId = None,
) -> None:
    """Add a book to a server, all or nothing, and wait for its results."""
    with livexva.Client(server) as client, progress_bar("Reading") as update:
        terms = livexva.read_book(book)
        update(description="Checking and storing")
        receipt = client.load(terms, replace, request_id)
        while sys.stderr.isatty() and (status := client.status()).netting_sets_to_value:
            update(description="Valuing", completed=status.netting_sets_valued, total=status.netting_sets_to_value)
            if status.valued_revision >= receipt.revision:
                break
            time.sleep(_POLL_SECONDS)
        risk = client.risk(profiles=False, trades=False, market=False)
    receipt.warnings.extend(warning for warning in risk.warnings if warning not in receipt.warnings)
    show(receipt, as_json, lambda _: print(f"Loaded {len(terms.trades):,} trades as revision {receipt.revision}"))


@app.command()
def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if need be; a book's files in it are replaced.")],
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
) -> None:
    """Write the server's book to a folder."""
    with livexva.Client(server) as client, progress_bar("Exporting"):
        terms = client.export()
        if not terms.HasField("settings"):
            raise livexva.LivexvaError("the server holds no book")
        livexva.write_book(folder, terms)
    if as_json:
        print_json({"folder": str(folder), "trades": len(terms.trades)})
    else:
        print(f"Wrote {len(terms.trades):,} trades to {folder}")


@app.command()
def book(
    file: TradesFile, server: Server = DEFAULT_ADDRESS, as_json: Json = False, request_id: RequestId = None
) -> None:
    """Book a file of trades, all or none."""
    with livexva.Client(server) as client:
        show(client.book(livexva.read_trades(file), request_id), as_json, print_impact)


@app.command()
def amend(
    file: TradesFile, server: Server = DEFAULT_ADDRESS, as_json: Json = False, request_id: RequestId = None
) -> None:
    """Replace the terms of booked trades, all or none."""
    with livexva.Client(server) as client:
        show(client.amend(livexva.read_trades(file), request_id), as_json, print_impact)


@app.command()
def cancel(
    trade_ids: Annotated[list[str], typer.Argument(metavar="TRADE_ID...")],
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
    request_id: RequestId = None,
) -> None:
    """Remove trades, all or none."""
    with livexva.Client(server) as client:
        show(client.cancel(trade_ids, request_id), as_json, print_impact)


@app.command()
def tick(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="Quotes, in the form of market.csv.")] = None,
    remove: Annotated[Path | None, typer.Option(metavar="FILE", help="Quotes to remove in the same event.")] = None,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
    request_id: RequestId = None,
) -> None:
    """Send a file of quotes, all or none."""
    quotes = livexva.read_quotes(file) if file else []
    removed = livexva.read_quotes(remove, need_values=False) if remove else []
    with livexva.Client(server) as client:
        show(client.tick(quotes, removed, request_id), as_json, print_receipt)


@app.command()
def settings(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A whole settings.toml.")] = None,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
    request_id: RequestId = None,
) -> None:
    """Show the server's settings, or replace them with a file's."""
    with livexva.Client(server) as client:
        if file:
            show(client.update_settings(livexva.read_settings(file), request_id), as_json, print_receipt)
        else:
            show(client.get_settings(), as_json, lambda current: print(show_settings(current), end=""))


@app.command()
def counterparties(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="In the form of counterparties.csv.")] = None,
    remove: Remove = None,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
    request_id: RequestId = None,
) -> None:
    """List the counterparties, or add and replace those in a file."""
    _one_action(file, remove)
    with livexva.Client(server) as client:
        if file:
            show(client.put_counterparties(livexva.read_counterparties(file), request_id), as_json, print_receipt)
        elif remove:
            show(client.delete_counterparties(remove, request_id), as_json, print_receipt)
        else:
            _print_listing(client.list_counterparties(), as_json)


@app.command()
def netting_sets(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="In the form of netting_sets.csv.")] = None,
    remove: Remove = None,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
    request_id: RequestId = None,
) -> None:
    """List the netting sets, or add and replace those in a file."""
    _one_action(file, remove)
    with livexva.Client(server) as client:
        if file:
            show(client.put_netting_sets(livexva.read_netting_sets(file), request_id), as_json, print_receipt)
        elif remove:
            show(client.delete_netting_sets(remove, request_id), as_json, print_receipt)
        else:
            _print_listing(client.list_netting_sets(), as_json)


def _one_action(file: Path | None, remove: list[str] | None) -> None:
    if file and remove:
        raise livexva.LivexvaError("give a file or --remove, not both")


def _print_listing(messages: Sequence[Any], as_json: bool) -> None:
    rows = [write_fields(message) for message in messages]
    if as_json:
        print_json(rows)
    else:
        header = list(dict.fromkeys(column for row in rows for column in row))
        print_table("", header, ([row.get(column, "") for column in header] for row in rows), len(header))
