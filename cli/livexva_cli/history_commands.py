"""The audit trail."""

from __future__ import annotations

from typing import NamedTuple

import click

from livexva import Client
from livexva.files.trades import trade_cells
from livexva.frames import to_rows
from livexva.messages import EVENT_KINDS
from livexva.v1.risk_pb2 import Event
from livexva_cli import options
from livexva_cli.filters import chosen
from livexva_cli.output import columns_of, money, print_table, show, show_rows, when
from livexva_cli.spelling import Code

group = click.Group()
_EVENT_HEADER = ["revision", "time", "author", "kind", "what"]
_MOVED = {"npv": "NPV", "cva": "CVA", "dva": "DVA", "peak_pfe": "peak PFE"}


class _Move(NamedTuple):
    event: Event
    counterparty: str
    amounts: dict[str, float]  # its results after the event


@group.command()
@click.option("--trade", metavar="ID", default="", help="Only this trade's history, with what changed in it.")
@click.option("--author", metavar="NAME", default="", help="Only this token's.")
@click.option("--kind", type=Code(EVENT_KINDS), metavar="KIND", help="Only this kind, such as book or tick.")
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
    latest = slice(-(last or 0), None)
    entries = client.list_events(
        trade_id=trade, author=author, kind=kind or "", from_revision=from_revision, changes=changes or bool(trade)
    )
    if names := chosen(client, counterparty):
        moves = _moves(client, names, from_revision, {entry.event.revision for entry in entries})
        _show_moves(moves[latest], as_json)
        return
    rows = []
    before: dict[str, str] = {}
    for entry in entries:
        event, what = entry.event, entry.event.summary
        if trade:
            after = trade_cells(entry.change.put.trades[0]) if entry.change.put.trades else {}
            differing = (
                f"{key}={after.get(key, '')}"
                for key in before | after
                if key != "trade_id" and before.get(key, "") != after.get(key, "")
            )
            what = " ".join(differing) if after else "removed"
            before = after
        rows.append(_event_cells(event, what))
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
    show_rows(rows, as_json, lambda _: print_table("", header, cells, 6), columns)


def _moves(client: Client, names: list[str], first: int, wanted: set[int]) -> list[_Move]:
    """From the stream's history, which is kept for a shorter time than the events."""
    status = client.status()
    moves: list[_Move] = []
    if (start := max(first, status.oldest_revision, 1)) > status.valued_revision:
        return moves
    for update in client.watch(start, progress_seconds=0.05, reconnect=False):
        if events := [event for event in update.events if event.revision in wanted]:
            for name in (name for name in names if name in update.counterparties):
                amounts = {key: getattr(update.counterparties[name], key) for key in _MOVED}
                moves.append(_Move(events[-1], name, amounts))
        if update.revision >= status.valued_revision:
            break
    return moves
