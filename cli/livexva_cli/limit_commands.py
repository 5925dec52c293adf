"""Commands for limits, their changes of state, and holds."""

from __future__ import annotations

import click

import livexva
from livexva import Client
from livexva.frames import to_rows
from livexva.v1.limit_pb2 import Hold, LimitChange, LimitStatus
from livexva_cli import options
from livexva_cli.filters import chosen
from livexva_cli.output import columns_of, money, print_table, show, when
from livexva_cli.spelling import Code, refusal
from livexva_cli.views import print_limits, print_receipt

group = click.Group()


@group.command()
@click.argument("file", required=False, type=options.FILE)
@options.remove_ids
@click.option("--state", type=Code(["ok", "warning", "breach"]), multiple=True, help="Only those in this state.")
@options.filters
@options.tables
@options.as_csv
@options.writes
def limits(
    file: str | None,
    remove: tuple[str, ...],
    state: tuple[str, ...],
    counterparty: tuple[str, ...],
    client: Client,
    as_json: bool,
    request_id: str | None,
) -> None:
    """Show where each limit stands, or add and replace those in FILE."""
    options.one_action(file, remove)
    if file:
        show(
            client.put_limits(livexva.read_limits(file, **options.hints()), request_id=request_id),
            as_json,
            print_receipt,
        )
    elif remove:
        show(client.delete_limits(remove, request_id=request_id), as_json, print_receipt)
    else:
        names = chosen(client, counterparty)
        risk = client.risk(names, profiles=False, trades=False, market=False, breakdown=False)
        found = {
            name: limit
            for name, limit in sorted(risk.limits.items())
            if (not state or limit.state in state) and not (names and limit.scope_type == "book")
        }
        show(found, as_json, print_limits, lambda _: to_rows(found, "limit_id"), columns_of(LimitStatus, "limit_id"))


@group.command()
@click.option("--limit", metavar="ID", default="", help="Only this one's.")
@click.option("--unacknowledged", is_flag=True, help="Only those that nobody has acknowledged.")
@options.lists
def limit_changes(limit: str, unacknowledged: bool, client: Client, as_json: bool) -> None:
    """List the limits' changes of state."""
    changes = client.list_limit_changes(limit_id=limit, unacknowledged=unacknowledged)
    if limit and not changes:
        known = {one.limit_id for one in client.list_limits()} | {one.limit_id for one in client.list_limit_changes()}
        if limit not in known:
            raise livexva.LivexvaError(refusal("limit", limit, sorted(known)))
    rows = (
        [
            str(c.revision),
            when(c.valued_at),
            c.limit_id,
            f"{c.previous_state} to {c.state}",
            c.acknowledged_by,
            c.comment,
            *(("", "") if c.state == "removed" else (money(c.value), money(c.amount))),
        ]
        for c in changes
    )
    header = ["revision", "time", "limit", "change", "seen by", "comment", "value", "amount"]
    show(changes, as_json, lambda _: print_table("", header, rows, 6), columns=columns_of(LimitChange))


@group.command()
@click.argument("limit_id")
@click.option("--comment", required=True, help="Why it happened, or what is being done.")
@click.option("--revision", type=options.REVISION, metavar="N", help="That of the change. Default: the latest.")
@options.writes
def acknowledge(
    limit_id: str, comment: str, revision: int | None, client: Client, as_json: bool, request_id: str | None
) -> None:
    """Record that a limit's change of state has been seen."""
    show(client.acknowledge(limit_id, comment, revision=revision, request_id=request_id), as_json, print_receipt)


@group.command()
@click.option("--release", metavar="ID", help="Give this one's headroom back first.")
@options.lists
def holds(release: str | None, client: Client, as_json: bool) -> None:
    """List the headroom that is held for deals."""
    if release and not client.release_hold(release):
        raise livexva.LivexvaError(f"there is no hold {release}")
    held = client.list_holds()
    rows = (
        [
            hold.hold_id,
            hold.author,
            ", ".join([*hold.trade_ids, *hold.hedge_ids]),
            when(hold.expires_at),
            name,
            money(amount),
        ]
        for hold in held
        for name, amount in sorted(hold.amounts.items()) or [("", 0.0)]
    )
    header = ["hold", "for", "deals", "until", "limit", "amount"]
    show(held, as_json, lambda _: print_table("", header, rows, 5), columns=columns_of(Hold))
