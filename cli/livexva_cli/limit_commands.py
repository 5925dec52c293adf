"""Commands for limits, and for the audit trail."""

from __future__ import annotations

import click

import livexva
from livexva import Client
from livexva.files.trades import trade_cells
from livexva_cli import options
from livexva_cli.output import money, print_json, print_table, show, when
from livexva_cli.views import print_limits, print_receipt

group = click.Group()


@group.command()
@click.argument("file", required=False)
@options.remove_ids
@options.writes
def limits(file: str | None, remove: tuple[str, ...], client: Client, as_json: bool, request_id: str | None) -> None:
    """Show where each limit stands, or add and replace those in FILE."""
    options.one_action(file, remove)
    if file:
        show(client.put_limits(livexva.read_limits(file), request_id), as_json, print_receipt)
    elif remove:
        show(client.delete_limits(remove, request_id), as_json, print_receipt)
    else:
        risk = client.risk(profiles=False, trades=False, market=False, breakdown=False)
        print_json(livexva.to_dict(risk)["limits"]) if as_json else print_limits(risk.limits)


@group.command()
@click.option("--limit", metavar="ID", default="", help="Only this one's.")
@click.option("--unacknowledged", is_flag=True, help="Only those that nobody has acknowledged.")
@options.reads
def limit_changes(limit: str, unacknowledged: bool, client: Client, as_json: bool) -> None:
    """List the limits' changes of state."""
    changes = client.list_limit_changes(limit, unacknowledged)
    if as_json:
        print_json([livexva.to_dict(change) for change in changes])
        return
    rows = (
        [
            str(c.revision),
            when(c.valued_at),
            c.limit_id,
            f"{c.previous_state} to {c.state}",
            c.acknowledged_by,
            c.comment,
            money(c.value),
            money(c.amount),
        ]
        for c in changes
    )
    print_table("", ["revision", "time", "limit", "change", "seen by", "comment", "value", "amount"], rows, 6)


@group.command()
@click.argument("limit_id")
@click.option("--comment", required=True, help="Why it happened, or what is being done.")
@click.option("--revision", type=click.IntRange(1, 2**62), metavar="N", help="That of the change. Default: the latest.")
@options.writes
def acknowledge(
    limit_id: str, comment: str, revision: int | None, client: Client, as_json: bool, request_id: str | None
) -> None:
    """Record that a limit's change of state has been seen."""
    show(client.acknowledge(limit_id, comment, revision, request_id), as_json, print_receipt)


@group.command()
@click.option("--release", metavar="ID", help="Give this one's headroom back first.")
@options.reads
def holds(release: str | None, client: Client, as_json: bool) -> None:
    """List the headroom that is held for deals."""
    if release and not client.release_hold(release):
        raise livexva.LivexvaError(f"there is no hold {release}")
    if as_json:
        print_json([livexva.to_dict(hold) for hold in client.list_holds()])
        return
    rows = (
        [
            hold.hold_id,
            hold.author,
            ", ".join([*hold.trade_ids, *hold.hedge_ids]),
            when(hold.expires_at),
            name,
            money(amount),
        ]
        for hold in client.list_holds()
        for name, amount in sorted(hold.amounts.items()) or [("", 0.0)]
    )
    print_table("", ["hold", "for", "deals", "until", "limit", "amount"], rows, 5)


@group.command()
@click.option("--trade", metavar="ID", default="", help="Only this trade's history, with what changed in it.")
@click.option("--author", metavar="NAME", default="", help="Only this token's.")
@click.option("--kind", default="", help="Only this kind, such as book or tick.")
@click.option("--from-revision", type=click.IntRange(0, 2**62), metavar="N", default=0, help="Start here.")
@click.option("--changes", is_flag=True, help="In the JSON, give all that each event did.")
@options.reads
def history(
    trade: str, author: str, kind: str, from_revision: int, changes: bool, client: Client, as_json: bool
) -> None:
    """List who changed what."""
    entries = client.list_events(trade, author, kind, from_revision, changes or bool(trade))
    if as_json:
        print_json([livexva.to_dict(entry) for entry in entries])
        return
    rows, before = [], dict[str, str]()
    for entry in entries:
        event, what = entry.event, entry.event.summary
        if trade:
            after = trade_cells(entry.change.put.trades[0]) if entry.change.put.trades else {}
            differing = (
                f"{key}={after.get(key, '')}"
                for key in before | after
                if key != "trade_id" and before.get(key, "") != after.get(key, "")
            )
            what, before = " ".join(differing) if after else "removed", after
        rows.append([str(event.revision), when(event.committed_at), event.author, event.kind, what])
    print_table("", ["revision", "time", "author", "kind", "what"], rows, 5)


@group.command()
@click.argument("trade_id")
@options.reads
def trade(trade_id: str, client: Client, as_json: bool) -> None:
    """Show a trade's terms, and its etag."""
    terms, etag = client.get_trade_and_etag(trade_id)
    cells = {key: cell for key, cell in trade_cells(terms).items() if cell} | {"etag": etag}
    print_json(cells) if as_json else print_table("", ["column", "value"], cells.items(), 2)
