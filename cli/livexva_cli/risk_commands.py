"""Commands that read a server's risk."""

from __future__ import annotations

import itertools

import click

import livexva
from livexva import Client
from livexva_cli import options
from livexva_cli.output import print_json, progress_bar, show, warn
from livexva_cli.views import UpdatePrinter, print_impact, print_risk

group = click.Group()


@group.command()
@click.argument("file", required=False)
@click.option("--cancel", metavar="TRADE_ID", multiple=True, help="Take this trade out; may be repeated.")
@click.option("--netting-sets", metavar="FILE", help="Try these terms, such as a CSA or a balance.")
@options.reads
def whatif(file: str | None, cancel: tuple[str, ...], netting_sets: str | None, client: Client, as_json: bool) -> None:
    """Price a FILE of trades without booking it."""
    terms = livexva.read_netting_sets(netting_sets) if netting_sets else []
    show(client.what_if(livexva.read_trades(file) if file else [], cancel, terms), as_json, print_impact)


@group.command()
@click.option("--counterparty", metavar="ID", multiple=True, help="Only this one; may be repeated.")
@options.standalone
@options.detail
@options.reads
def risk(counterparty: tuple[str, ...], standalone: bool, detail: bool, client: Client, as_json: bool) -> None:
    """Show the server's results, once they include every accepted event."""
    whole = as_json or detail
    with progress_bar("Valuing"):
        result = client.risk(counterparty, profiles=whole, trades=whole, market=whole, standalone=standalone)
    show(result, as_json, lambda result: print_risk(result, detail))


@group.command()
@click.option("--from-revision", type=click.IntRange(0, 2**63), metavar="N", help="Start here, not with a snapshot.")
@click.option("--count", type=click.IntRange(1), metavar="N", help="Stop after N updates.")
@options.reads
def watch(from_revision: int | None, count: int | None, client: Client, as_json: bool) -> None:
    """Follow the stream of results."""
    print_update, warned = UpdatePrinter(), set[str]()
    for update in itertools.islice(client.watch(from_revision), count):
        if as_json:
            print_json(update)
        else:
            print_update(update)
            notes = {f"{name}: {note}" for name, party in update.counterparties.items() for note in party.warnings}
            warn(sorted(notes - warned))
            warned |= notes
