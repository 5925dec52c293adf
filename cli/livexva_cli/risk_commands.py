"""Commands that read a server's risk."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import livexva
from livexva.client import DEFAULT_ADDRESS
from livexva_cli.options import Detail, Json, Server, Standalone
from livexva_cli.output import print_json, progress_bar, show, warn
from livexva_cli.views import UpdatePrinter, print_impact, print_risk

app = typer.Typer()


@app.command()
def whatif(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="Trades, in the form of trades.csv.")] = None,
    cancel: Annotated[
        list[str] | None, typer.Option(metavar="TRADE_ID", help="Take this trade out; may be repeated.")
    ] = None,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
) -> None:
    """Price a file of trades without booking it."""
    with livexva.Client(server) as client:
        show(client.what_if(livexva.read_trades(file) if file else [], cancel or []), as_json, print_impact)


@app.command()
def risk(
    counterparty: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this one; may be repeated.")
    ] = None,
    standalone: Standalone = False,
    detail: Detail = False,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
) -> None:
    """Show the server's results, once they include every accepted event."""
    everything = as_json or detail
    with livexva.Client(server) as client, progress_bar("Valuing"):
        result = client.risk(
            counterparty or [], profiles=everything, trades=everything, market=everything, standalone=standalone
        )
    show(result, as_json, lambda result: print_risk(result, detail))


@app.command()
def watch(
    from_revision: Annotated[
        int | None, typer.Option(min=0, max=2**63, metavar="N", help="Start at this revision, not with a snapshot.")
    ] = None,
    count: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after N updates.")] = None,
    server: Server = DEFAULT_ADDRESS,
    as_json: Json = False,
) -> None:
    """Follow the stream of results."""
    print_update, warned = UpdatePrinter(), set[str]()
    with livexva.Client(server) as client:
        for number, update in enumerate(client.watch(from_revision), 1):
            if as_json:
                print_json(update)
            else:
                print_update(update)
                new = {
                    f"{name}: {note}" for name, party in update.counterparties.items() for note in party.warnings
                } - warned
                warn(sorted(new))
                warned |= new
            if number == count:
                break
