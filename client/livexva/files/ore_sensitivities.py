"""ORE's SA-CVA sensitivities, as a case for the capital calculator."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from livexva.errors import FileError, warn_of_file
from livexva.files.grids import Layout, Table
from livexva.files.hints import Hints
from livexva.files.reading import read_counterparties
from livexva.files.rows import CellError, Row, build_rows
from livexva.files.sources import FilePath

_REQUIRED = ("risk_type", "cva_type", "margin_type", "risk_factor", "bucket")
LAYOUT = Layout(
    "SA-CVA",
    columns=("netting_set", *_REQUIRED, "value"),
    required=_REQUIRED,
    naming=("risk_type", "risk_factor"),
    aliases={"netting set id": "netting_set"},
    is_ours=False,
    has_unused_columns=True,
)
_CLASSES = {"InterestRate": "ir", "ForeignExchange": "fx", "CreditCounterparty": "counterparty_spread"}
_CLASSES |= {"CreditReference": "reference_spread", "Equity": "equity", "Commodity": "commodity"}
_FACTORS = {"irvolatility": "rates", "inflationvolatility": "inflation", "ir": "parallel", "6m": "0.5y"}
_INVESTMENT_GRADES = ("AAA", "AA", "A", "BBB")


class _Sensitivity(NamedTuple):
    netting_set: str
    factor: tuple[tuple[str, str], ...]  # the calculator's fields that identify it
    side: str  # "cva" or "hedge"
    value: float


def _sensitivity(row: Row) -> _Sensitivity:
    risk_class, factor = row.choice("risk_type", _CLASSES), row.text("risk_factor")
    measure, bucket = row.choice("margin_type", {"Delta": "delta", "Vega": "vega"}), row.text("bucket")
    key = {"risk_class": risk_class, "measure": measure, "bucket": bucket}
    if risk_class == "ir":
        key["factor"] = _FACTORS.get(factor.lower(), factor.lower())
    elif risk_class == "counterparty_spread":
        name, _, tenor = factor.rpartition("/")
        if not name:
            raise CellError(f"risk_factor must be like NAME/5Y, not {factor!r}")
        key |= {"name": name, "tenor": _FACTORS.get(tenor.lower(), tenor.lower())}
    side = row.choice("cva_type", {"CvaAggregate": "cva", "CvaHedge": "hedge"})
    return _Sensitivity(row.text("netting_set", ""), tuple(key.items()), side, row.number("value"))


def _reporting_currency(table: Table, rows: list[dict[str, Any]]) -> str:
    """It is the one with rates and no FX bucket."""
    rates, fx = ({row["bucket"] for row in rows if row["risk_class"] == name} for name in ("ir", "fx"))
    if len(rates - fx) != 1:
        raise FileError(f"{table.source}: does not show its reporting currency: give --currency")
    return str((rates - fx).pop())


def _quality(rating: str) -> str:
    grade = rating.upper().rstrip("+-")
    return "IG" if grade in _INVESTMENT_GRADES else "NR" if grade in ("", "NR") else "HY"


def _qualities(path: FilePath, hints: Hints) -> dict[str, str]:
    """By name, from the hint `counterparties`, or else from ORE's counterparty.xml beside the file."""
    beside = Path(path).with_name("counterparty.xml")
    named = hints.get("ratings_file") or (beside if beside.is_file() else None)
    return {party.counterparty: _quality(party.rating) for party in read_counterparties(named)} if named else {}


def sa_cva_case(table: Table, path: FilePath, hints: Hints) -> dict[str, Any]:
    """ORE lists the whole book, with no netting set, and then each netting set again."""
    qualities = _qualities(path, hints)
    given = build_rows(table, _sensitivity, hints)
    amounts: dict[Any, dict[str, float]] = {}
    for one in [one for one in given if not one.netting_set] or given:
        amounts.setdefault(one.factor, {"cva": 0.0, "hedge": 0.0})[one.side] += one.value
    rows: list[dict[str, Any]] = [dict(key) | values for key, values in amounts.items()]
    notes = []
    hedged = hints.get("hedged", ())
    for row in rows:
        row["hedge"] = row["cva"] if row["risk_class"] in hedged else row["hedge"]
        if "name" in row:
            row["quality"] = qualities.get(row["name"], "NR")
    if unrated := sorted({row["name"] for row in rows if "name" in row} - qualities.keys()):
        notes.append(f"{', '.join(unrated)} count as not rated: give their ratings with --ratings-file FILE")
    if not hedged and any(row["risk_class"] == "fx" for row in rows):
        notes.append("by default ORE takes FX risk as perfectly hedged; for its figure, give --hedged fx")
    for note in notes:
        warn_of_file(f"{table.source}: {note}")
    currency = hints.get("currency", "").upper() or _reporting_currency(table, rows)
    return {"method": "sa_cva", "inputs": {"reporting_currency": currency, "sensitivities": rows}}
