"""Commands for limits, and for the audit trail."""

from __future__ import annotations

import click

import livexva
from livexva import Client
from livexva.files.trades import trade_cells
from livexva.frames import to_rows
from livexva.v1.limit_pb2 import Hold, LimitChange, LimitStatus
from livexva.v1.risk_pb2 import Event
from livexva_cli import options
from livexva_cli.output import columns_of, money, print_table, show, when
from livexva_cli.spelling import Code, refusal
from livexva_cli.views import print_limits, print_receipt

group = click.Group()
_EVENT_KINDS = (
    *("load", "book", "amend", "cancel", "tick", "roll", "settings", "counterparty", "netting_set", "balance"),
    *("limit", "acknowledge", "recover"),
)
_Move = tuple[Event, str, dict[str, float]]  # a counterparty and its results after the event
_EVENT_HEADER = ["revision", "time", "author", "kind", "what"]
_MOVED = {"npv": "NPV", "cva": "CVA", "dva": "DVA", "peak_pfe": "peak PFE"}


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
        show(client.put_limits(livexva.read_limits(file, **options.hints()), request_id), as_json, print_receipt)
    elif remove:
        show(client.delete_limits(remove, request_id), as_json, print_receipt)
    else:
        names = options.chosen(client, counterparty)
        risk = client.risk(names, profiles=False, trades=False, market=False, breakdown=False)
        found = {
            name: limit
            for name, limit in sorted(risk.limits.items())
            if limit.state in (state or [limit.state]) and not (names and limit.scope_type == "book")
        }
        show(found, as_json, print_limits, lambda _: to_rows(found, "limit_id"), columns_of(LimitStatus, "limit_id"))


@group.command()
@click.option("--limit", metavar="ID", default="", help="Only this one's.")
@click.option("--unacknowledged", is_flag=True, help="Only those that nobody has acknowledged.")
@options.lists
def limit_changes(limit: str, unacknowledged: bool, client: Client, as_json: bool) -> None:
    """List the limits' changes of state."""
    changes = client.list_limit_changes(limit, unacknowledged)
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
@click.option("--revision", type=click.IntRange(1, 2**62), metavar="N", help="That of the change. Default: the latest.")
@options.writes
def acknowledge(
    limit_id: str, comment: str, revision: int | None, client: Client, as_json: bool, request_id: str | None
) -> None:
    """Record that a limit's change of state has been seen."""
    show(client.acknowledge(limit_id, comment, revision, request_id), as_json, print_receipt)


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
    show(
        held,
        as_json,
        lambda _: print_table("", ["hold", "for", "deals", "until", "limit", "amount"], rows, 5),
        columns=columns_of(Hold),
    )


@group.command()
@click.option("--trade", metavar="ID", default="", help="Only this trade's history, with what changed in it.")
@click.option("--author", metavar="NAME", default="", help="Only this token's.")
@click.option("--kind", type=Code(_EVENT_KINDS), metavar="KIND", help="Only this kind, such as book or tick.")
@click.option("--from-revision", type=click.IntRange(0, 2**62), metavar="N", default=0, help="Start here.")
@click.option("--changes", is_flag=True, help="In the JSON, give all that each event did.")
@click.option("--last", type=click.IntRange(1), metavar="N", help="Only the latest N.")
@options.filters
@options.lists
def history(
    trade: str,
    author: str,
    kind: str | None,
    from_revision: int,
    changes: bool,
    last: int | None,
    counterparty: tuple[str, ...],
    client: Client,
    as_json: bool,
) -> None:
    """List who changed what; for some counterparties, the events that moved them, with their CVA after each."""
    entries = client.list_events(trade, author, kind or "", from_revision, changes or bool(trade))
    if names := options.chosen(client, counterparty):
        moves = _moves(client, names, from_revision, {entry.event.revision for entry in entries})
        _show_moves(moves[-(last or 0) :], as_json)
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
        rows.append(_event_cells(event, what))
    latest = slice(-(last or 0), None)
    show(
        entries[latest],
        as_json,
        lambda _: print_table("", _EVENT_HEADER, rows[latest], 5),
        lambda found: to_rows([one.event for one in found]),
        columns_of(Event),
    )


def _event_cells(event: Event, what: str) -> list[str]:
    return [str(event.revision), when(event.committed_at), event.author, event.kind, what]


def _show_moves(moves: list[_Move], as_json: bool) -> None:
    rows = [to_rows(event)[0] | {"counterparty": name} | amounts for event, name, amounts in moves]
    cells = (
        [*_event_cells(event, event.summary), name, *map(money, amounts.values())] for event, name, amounts in moves
    )
    header = [*_EVENT_HEADER, "counterparty", *_MOVED.values()]
    columns = [*columns_of(Event), "counterparty", *_MOVED]
    show(rows, as_json, lambda _: print_table("", header, cells, 6), lambda same: same, columns)


def _moves(client: Client, names: list[str], first: int, wanted: set[int]) -> list[_Move]:
    """From the stream's history, which is kept for a shorter time than the events."""
    status, rows = client.status(), list[_Move]()
    if (start := max(first, status.oldest_revision, 1)) > status.valued_revision:
        return rows
    for update in client.watch(start, progress_seconds=0.05, reconnect=False):
        if events := [event for event in update.events if event.revision in wanted]:
            for name in (name for name in names if name in update.counterparties):
                amounts = {key: getattr(update.counterparties[name], key) for key in _MOVED}
                rows.append((events[-1], name, amounts))
        if update.revision >= status.valued_revision:
            break
    return rows
