"""Commands that read a server's risk."""

from __future__ import annotations

import itertools

import click

import livexva
from livexva import Client
from livexva.frames import to_rows
from livexva.v1.risk_pb2 import Impact
from livexva_cli import options
from livexva_cli.filters import chosen
from livexva_cli.inputs import read_deal
from livexva_cli.output import Rows, print_json, progress_bar, show, warn
from livexva_cli.views import RISK_PARTS, UpdatePrinter, print_impact, show_risk

group = click.Group()


@group.command()
@click.argument("file", required=False, type=options.FILE)
@click.option("--cancel", metavar="TRADE_ID", multiple=True, help="Take this trade out; may be repeated.")
@click.option("--netting-sets", metavar="FILE", type=options.FILE, help="Try these terms, such as a CSA or a balance.")
@options.hedges
@click.option("--cancel-hedge", metavar="HEDGE_ID", multiple=True, help="Take this hedge out; may be repeated.")
@click.option("--hold", type=click.FloatRange(0), metavar="SECONDS", default=0, help="Keep its headroom for so long.")
@click.option("--latest-market", is_flag=True, help="Take the latest quotes even during a long revaluation.")
@options.deals
@options.lists
def whatif(
    hold: float,
    latest_market: bool,
    file: str | None,
    cancel: tuple[str, ...],
    netting_sets: str | None,
    hedges: str | None,
    cancel_hedge: tuple[str, ...],
    client: Client,
    as_json: bool,
) -> None:
    """Price a FILE of trades without booking it."""
    trades, protection = read_deal(file, hedges)
    terms = livexva.read_netting_sets(netting_sets, **options.hints()) if netting_sets else []
    impact = client.what_if(
        trades,
        cancel_trade_ids=cancel,
        netting_sets=terms,
        hedges=protection,
        cancel_hedge_ids=cancel_hedge,
        hold_seconds=hold,
        break_even=True,
        latest_market=latest_market,
    )
    show(impact, as_json, print_impact, _impact_rows)


def _impact_rows(impact: Impact) -> Rows:
    charge = {f"charge.{key}": value for key, value in to_rows(impact.charge)[0].items()}
    return [to_rows(impact.incremental)[0] | charge]


@group.command()
@options.filters
@options.standalone
@options.detail
@options.ifrs13
@click.option("--allow-stale", is_flag=True, help="Do not wait for a lost actor's numbers.")
@options.lists
def risk(
    allow_stale: bool,
    counterparty: tuple[str, ...],
    standalone: bool,
    detail: bool,
    ifrs13: bool,
    client: Client,
    as_json: bool,
) -> None:
    """Show the server's results, once they include every accepted event."""
    parts = dict.fromkeys(RISK_PARTS, as_json or detail or ifrs13)
    with progress_bar("Valuing"):
        result = client.risk(chosen(client, counterparty), standalone=standalone, allow_stale=allow_stale, **parts)
    show_risk(result, as_json, detail, ifrs13)


@group.command()
@click.option("--from-revision", type=click.IntRange(0, 2**63), metavar="N", help="Start here, not with a snapshot.")
@click.option("--count", type=click.IntRange(1), metavar="N", help="Stop after N updates.")
@options.filters
@click.option("--limit-changes-only", is_flag=True, help="Only updates in which a limit changes state.")
@click.option("--progress", type=click.FloatRange(0.05, 1e6), metavar="SECONDS", help="Say so when nothing has come.")
@options.reads
def watch(
    from_revision: int | None,
    count: int | None,
    counterparty: tuple[str, ...],
    limit_changes_only: bool,
    progress: float | None,
    client: Client,
    as_json: bool,
) -> None:
    """Follow the stream of results, through any restart of the server."""
    print_update = UpdatePrinter()
    warned: set[str] = set()
    updates = client.watch(
        from_revision,
        counterparties=chosen(client, counterparty),
        limit_changes_only=limit_changes_only,
        progress_seconds=progress,
    )
    for update in itertools.islice(updates, count):
        if as_json:
            print_json(update)
        else:
            print_update(update)
            notes = {f"{name}: {note}" for name, party in update.counterparties.items() for note in party.warnings}
            warn(sorted(notes - warned))
            warned |= notes
