"""What the book holds: its trades, its hedges, and its quotes with their age."""

from __future__ import annotations

import re
from datetime import UTC, datetime
from typing import Any

import click

from livexva import Client, LivexvaError
from livexva.files.forms import squashed
from livexva.files.tables import LAYOUTS
from livexva.files.trades import COLUMNS, TRADE_TYPES
from livexva.frames import to_rows
from livexva.messages import enum_names
from livexva.v1.book_pb2 import Hedge, Quote, QuoteKind
from livexva_cli import options
from livexva_cli.filters import chosen, of_chosen
from livexva_cli.output import Rows, print_listing, print_rows, print_table, show_rows
from livexva_cli.spelling import Code, refusal

group = click.Group()
_QUOTE_KINDS = [name for name in enum_names(QuoteKind.DESCRIPTOR) if name != "none"]
_OF_PAIRS = ("fx_spot", "fx_vol", "xccy_basis", "fixing")
_DAYS = {"D": 1, "W": 7, "M": 365 / 12, "Y": 365}
_SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1}


@group.command()
@click.option("--netting-set", metavar="ID", default="", help="Only this one's.")
@click.option("--type", "kind", type=Code(list(TRADE_TYPES)), metavar="TYPE", help="Only this type, such as swap.")
@options.filters
@options.lists
def trades(netting_set: str, kind: str | None, counterparty: tuple[str, ...], client: Client, as_json: bool) -> None:
    """List the trades: in brief, or for programs with every column of trades.csv."""
    if netting_set and netting_set not in (known := [one.netting_set for one in client.list_netting_sets()]):
        raise LivexvaError(refusal("netting set", netting_set, known))
    names = chosen(client, counterparty) or [""]
    found = to_rows([one for name in names for one in client.list_trades(netting_set=netting_set, counterparty=name)])
    rows = [row for row in found if kind in (None, row["type"])]
    used = {column for row in rows for column in row}
    show_rows(rows, as_json, _print_trades, [name for name in COLUMNS if name in used or not rows])


def _print_trades(rows: Rows) -> None:
    header = ["trade", "netting set", "type", "side", "on", "ends", "size", "rate or strike"]
    if rows:
        print_table("", header, map(_in_brief, rows), 6)
    else:
        print_rows(rows)


def _in_brief(row: Any) -> list[str]:
    pair = row["currency"] + row["currency2"] if "currency2" in row else ""
    size = f"{row['notional']:,.0f} {row['currency']}" if "notional" in row else ""
    price = f"{100 * row['rate']:.6g}%" if "rate" in row else ""
    if "quantity" in row:
        size, price = f"{row['quantity']:,.10g}", f"{row.get('strike', 0):,.6g}"
    elif "strike" in row:
        price = " / ".join(f"{100 * row[key]:.6g}%" for key in ("strike", "strike2") if key in row)
    elif not price and row.get("notional") and "notional2" in row and row["type"] != "xccy_swap":
        price = f"{row['notional2'] / row['notional']:.6g}"
    side = f"{row.get('side', '')} {row.get('option', '')}".strip()
    on = row.get("underlying") or pair or row.get("index", "")
    end = row.get("end") or row.get("expiry", "")
    return [row["trade_id"], row["netting_set"], row["type"], side, on, end, size, price]


@group.command()
@options.filters
@options.lists
def hedges(counterparty: tuple[str, ...], client: Client, as_json: bool) -> None:
    """List the credit hedges."""
    print_listing(Hedge, of_chosen(client, counterparty, client.list_hedges()), as_json)


@group.command()
@click.option("--kind", type=Code(_QUOTE_KINDS), metavar="KIND", multiple=True, help="Default: all but fixings.")
@click.option("--name", metavar="NAME", default="", help="Only this curve, pair or underlying.")
@click.option(
    "--older-than", type=click.FloatRange(0), metavar="SECONDS", default=0, help="Only those sent so long ago."
)
@options.lists
def quotes(kind: tuple[str, ...], name: str, older_than: float, client: Client, as_json: bool) -> None:
    """List the quotes in use, the oldest first."""
    sent = [(to_rows(quote)[0], at) for quote, at in client.list_quote_times()]
    now = datetime.now(UTC)
    if name:
        known = sorted({row["name"] for row, _ in sent})
        if not (sent := [(row, at) for row, at in sent if _is_named(row, name)]):
            raise LivexvaError(refusal("quote", name, known))
    kinds = set(kind) or {row["kind"] for row, _ in sent} - {"fixing"} or {"fixing"}
    sent.sort(key=lambda pair: (pair[1], pair[0]["kind"], pair[0]["name"], _by_length(pair[0]["point"])))
    rows = [
        row | {"quoted_at": f"{at:%Y-%m-%dT%H:%M:%S}Z", "age_seconds": round(age, 1)}
        for row, at in sent
        if (age := max((now - at).total_seconds(), 0.0)) >= older_than and row["kind"] in kinds
    ]
    show_rows(rows, as_json, _print_quotes, [*LAYOUTS[Quote].columns, *LAYOUTS[Quote].results])


def _is_named(row: dict[str, Any], name: str) -> bool:
    """A pair may be written either way round."""
    own, given = squashed(row["name"]), squashed(name)
    return own == given or (row["kind"] in _OF_PAIRS and len(own) == 6 and own == given[3:] + given[:3])


def _by_length(point: str) -> tuple[list[float], str]:
    """Tenors, and each side of one like 1Yx5Y, by their days; then dates."""
    if "-" in point:
        return [float("inf")], point
    sides = (re.findall(r"(\d+)([DWMY])", side) for side in point.upper().split("X"))
    return [sum(int(count) * _DAYS[unit] for count, unit in side) for side in sides], point


def age_of(seconds: float) -> str:
    """In its two largest units."""
    parts: list[str] = []
    rest = int(seconds)
    for unit, size in _SECONDS.items():
        count, rest = divmod(rest, size)
        if count or parts or size == 1:
            parts.append(f"{count}{unit}")
    return " ".join(parts[:2])


def _print_quotes(rows: Rows) -> None:
    def cells(row: Any) -> list[str]:
        sent = row["quoted_at"].replace("T", " ").replace("Z", " UTC")
        return [row["kind"], row["name"], row["point"], sent, age_of(row["age_seconds"]), f"{row['value']:.10g}"]

    if rows:
        print_table("", ["kind", "name", "point", "sent", "age", "value"], map(cells, rows), 4)
    else:
        print_rows(rows)
