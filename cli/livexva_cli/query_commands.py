"""The daily questions: who is largest, and one counterparty or trade in full."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

import livexva
from livexva import Client
from livexva.files.tables import write_fields
from livexva.files.trades import COLUMNS
from livexva.frames import to_rows, typed
from livexva.v1.risk_pb2 import CounterpartyRisk, NettingSetRisk, Risk, TradeRisk
from livexva_cli import charts, options
from livexva_cli.filters import chosen
from livexva_cli.output import Rows, columns_of, figure, print_rows, print_table, show, show_rows, warn
from livexva_cli.spelling import Level, refusal
from livexva_cli.views import RISK_PARTS, print_limits, title_of
from livexva_engine.errors import unknown

group = click.Group()
_LEVELS = {"counterparties": "counterparty", "netting-sets": "netting_set", "trades": "trade_id"}
_RESULTS: dict[str, Any] = {"counterparties": CounterpartyRisk, "netting-sets": NettingSetRisk, "trades": TradeRisk}
_SHOWN = ("npv", "cva", "dva", "peak_pfe", "ead", "allocated_cva", "allocated_dva")
_LARGEST_TRADES = 10
_id = click.argument("name", metavar="ID", shell_complete=options.complete_counterparty)
_save = click.option("--save", metavar="FILE", type=click.Path(path_type=Path), help="Save it as .png, .svg or .pdf.")


def _risk(client: Client, counterparties: Iterable[str] = (), **parts: bool) -> Risk:
    bare = dict.fromkeys(RISK_PARTS, False)
    return client.risk(counterparties, **bare | parts)


def _add_limit_use(risk: Risk, rows: list[dict[str, Any]], key: str) -> None:
    """The highest share of a limit, in percent. A counterparty's takes in its netting sets'."""
    by_id = {row[key]: row for row in rows}
    for limit in risk.limits.values():
        is_inner = key == "counterparty" and limit.scope_type == "netting_set"
        name = risk.netting_sets[limit.scope].counterparty if is_inner else limit.scope
        if (is_inner or limit.scope_type == key) and name in by_id and limit.amount:
            by_id[name]["limit_use"] = max(by_id[name].get("limit_use", 0.0), 100 * limit.value / limit.amount)


def _complete_measure(context: click.Context, parameter: object, start: str) -> list[str]:
    level = context.params.get("level") or "counterparties"
    fields = _RESULTS[level].DESCRIPTOR.fields
    charges = [name.removeprefix("capital.") for name in columns_of(_RESULTS[level]) if name.startswith("capital.")]
    names = [field.name for field in fields if field.type == field.TYPE_DOUBLE] + charges
    if level != "trades":
        names.append("limit_use")
    return [name for name in names if name.startswith(start)]


@group.command()
@click.option(
    "--by",
    "measure",
    metavar="MEASURE",
    default="cva",
    shell_complete=_complete_measure,
    help="Any number of the JSON, a charge, or limit_use.",
)
@click.option("--of", "level", type=Level(list(_LEVELS)), default="counterparties", help="What is ranked.")
@click.option("--count", "-n", type=click.IntRange(1), metavar="N", default=10, help="How many.")
@click.option("--lowest", is_flag=True, help="The lowest first.")
@options.filters
@options.lists
def top(
    measure: str, level: str, count: int, lowest: bool, counterparty: tuple[str, ...], client: Client, as_json: bool
) -> None:
    """Rank the counterparties, netting sets or trades by a measure."""
    key = _LEVELS[level]
    of_trades = level == "trades"
    measure = measure.lower().replace("-", "_").replace(" ", "_")
    parts = {"trades": of_trades, "allocation": of_trades and measure != "npv", "breakdown": key == "counterparty"}
    risk = _risk(client, chosen(client, counterparty), **parts)
    rows = to_rows(getattr(risk, level.replace("-", "_")), key)
    _add_limit_use(risk, rows, key)
    known = list(dict.fromkeys(name for row in rows for name, value in row.items() if isinstance(value, float)))
    field = next((name for name in (measure, f"capital.{measure}", f"allocated_{measure}") if name in known), "")
    if rows and not field and (of_trades or measure != "limit_use"):  # which is absent where there is no limit
        raise livexva.LivexvaError(
            f"{refusal('measure', measure, known, listed=False)}: {level} have {', '.join(known)}"
        )
    rows = sorted((row for row in rows if field in row), key=lambda row: row[field], reverse=not lowest)[:count]

    def for_people(ranked: Rows) -> None:
        print_rows(
            [{name: row[name] for name in (key, field, *_SHOWN) if name in row} for row in ranked],
            title_of(risk),
        )

    show_rows(rows, as_json, for_people, columns_of(_RESULTS[level], key))


def _profile(risk: Risk, names: list[str]) -> tuple[list[str], dict[str, list[float]]]:
    """The sums over some of one counterparty's netting sets, with the tightest limit on that very PFE."""
    sets = [risk.netting_sets[name] for name in names]
    scopes = {("netting_set", names[0])} if len(names) == 1 else set()
    if sets and len(sets) == len(risk.netting_sets):
        scopes.add(("counterparty", sets[0].counterparty))
    dates = list(sets[0].profile.date) if sets else []
    series = {
        name: [sum(values) for values in zip(*(getattr(held.profile, name) for held in sets), strict=True)]
        for name in ("pfe", "epe", "ene")
    }
    limits = [x.amount for x in risk.limits.values() if (x.scope_type, x.scope) in scopes and x.metric == "peak_pfe"]
    return dates, series | ({"limit": [min(limits)] * len(dates)} if limits else {})


@group.command()
@_id
@click.option("--of", "level", type=Level(["counterparty", "netting-set"]), help="What ID is, if it names both.")
@_save
@options.lists
def profile(name: str, level: str | None, save: Path | None, client: Client, as_json: bool) -> None:
    """Draw the exposure profile of a counterparty or a netting set."""
    owners = {terms.netting_set: terms.counterparty for terms in client.list_netting_sets()}
    parties = {one.counterparty for one in client.list_counterparties()}
    if level and name not in (known := owners if level == "netting-set" else parties):
        raise livexva.LivexvaError(unknown(level.replace("-", " "), name, sorted(known)))
    is_set = level == "netting-set" if level else name not in (owners.values() if name in owners else parties)
    if is_set and name not in owners:
        raise livexva.LivexvaError(unknown("counterparty or netting set", name, sorted({*owners, *parties})))
    if not is_set and name not in owners.values():
        raise livexva.LivexvaError(f"{name} has no netting set, and so no exposure")
    risk = _risk(client, [owners[name] if is_set else name], profiles=True)
    dates, series = _profile(risk, [name] if is_set else list(risk.netting_sets))
    title = f"{name}, {risk.base_currency}"
    if save:
        charts.save(save, title, dates, series)
    rows = [{"date": day} | {key: values[n] for key, values in series.items()} for n, day in enumerate(dates)]
    show_rows(rows, as_json, lambda _: print(f"Wrote {save}") if save else charts.draw(title, dates, series))


@group.command()
@_id
@options.lists
def counterparty(name: str, client: Client, as_json: bool) -> None:
    """Show one counterparty in full."""
    risk = _risk(client, [name], profiles=True, trades=True, allocation=True, breakdown=True)
    terms = next(one for one in client.list_counterparties() if one.counterparty == name)
    own = risk.counterparties[name]
    agreements = {one.netting_set: typed(write_fields(one)) for one in client.list_netting_sets(counterparty=name)}
    limits = {key: limit for key, limit in risk.limits.items() if limit.scope_type != "book"}
    result = {
        "revision": risk.revision,
        "terms": typed(write_fields(terms)),
        "risk": own,
        "netting_set_terms": agreements,
    }
    result |= {part: dict(sorted(getattr(risk, part).items())) for part in ("netting_sets", "trades", "hedges")}

    def for_people(_: object) -> None:
        print_table(
            title_of(risk),
            ["", name],
            _pairs(write_fields(terms) | to_rows(own)[0]),
        )
        print_rows(
            [
                {key: row[key] for key in ("netting_set", *_SHOWN, "collateral") if key in row}
                for row in to_rows(risk.netting_sets, "netting_set")
            ]
        )
        if any(len(cells) > 2 for cells in agreements.values()):
            print_rows(
                [{key: cell for key, cell in cells.items() if key != "counterparty"} for cells in agreements.values()]
            )
        if limits:
            print_limits(limits)
        if risk.hedges:
            print_rows(
                [
                    {"hedge": key, "npv": one.npv, "credit_delta": one.credit_delta}
                    for key, one in sorted(risk.hedges.items())
                ]
            )
        if risk.trades:
            largest = sorted(to_rows(risk.trades, "trade_id"), key=lambda row: -abs(row.get("allocated_cva", 0.0)))
            print(f"Its {len(largest):,} trade(s), the largest CVA first")
            print_rows(largest[:_LARGEST_TRADES])
            charts.draw(name, *_profile(risk, list(risk.netting_sets)))
        warn(own.warnings)

    show(result | {"limits": limits}, as_json, for_people, lambda _: [write_fields(terms) | to_rows(own)[0]])


def _pairs(row: dict[str, Any]) -> list[list[str]]:
    shown = ((key, value) for key, value in row.items() if value != "" and key not in ("warnings", "stale"))
    return [[key, figure(key, value)] for key, value in shown]


@group.command()
@click.argument("trade_id")
@options.lists
def trade(trade_id: str, client: Client, as_json: bool) -> None:
    """Show one trade in full: its terms, its etag, its value and its share of CVA and DVA."""
    terms, etag = client.get_trade_and_etag(trade_id)
    owner = next(one.counterparty for one in client.list_netting_sets() if one.netting_set == terms.netting_set)
    risk = _risk(client, [owner], trades=True, allocation=True)
    cells = to_rows(terms)[0]
    row = {column: cells[column] for column in COLUMNS if column in cells}
    row |= {"counterparty": owner, "etag": etag}
    if trade_id in risk.trades:
        row |= to_rows(risk.trades[trade_id])[0]
    show(row, as_json, lambda _: print_table("", ["", trade_id], _pairs(row)), lambda _: [row])
