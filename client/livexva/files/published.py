"""Publishers' tables of market data, as quotes: the New York Fed, FRED, the ECB, and CDS curves by tenor."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from livexva.errors import FileError, warn_of_file
from livexva.files.forms import squashed
from livexva.files.grids import Layout, Table
from livexva.files.hints import Hints
from livexva.files.rows import CellError, Row, build_rows
from livexva.v1 import book_pb2 as pb

_NEW_YORK = {"SOFR": "USD-SOFR", "EFFR": "USD-FEDFUNDS"}
_FRED = {
    **{series: f"rates.{name}" for series, name in _NEW_YORK.items()},
    "DFF": "rates.USD-FEDFUNDS",
    "ECBESTRVOLWGTTRMDMNRT": "rates.EUR-ESTR",
    "IUDSOIA": "rates.GBP-SONIA",
    **{f"DEXUS{land}": f"fx.{name}USD" for land, name in (("EU", "EUR"), ("UK", "GBP"), ("AL", "AUD"))},
    **{f"DEX{land}US": f"fx.USD{name}" for land, name in (("JP", "JPY"), ("SZ", "CHF"), ("CA", "CAD"), ("SD", "SEK"))},
}
_ECB = (
    *("USD", "JPY", "BGN", "CZK", "DKK", "GBP", "HUF", "PLN", "RON", "SEK", "CHF", "ISK", "NOK", "HRK", "RUB", "TRY"),
    *("AUD", "BRL", "CAD", "CNY", "HKD", "IDR", "ILS", "INR", "KRW", "MXN", "MYR", "NZD", "PHP", "SGD", "THB", "ZAR"),
    *("CYP", "EEK", "LTL", "LVL", "MTL", "ROL", "SIT", "SKK", "TRL"),
)
_TENORS = {f"{n}{unit}": f"{n}y" for n in range(1, 51) for unit in ("y", "yr", "year", "years")} | {
    f"{n}{unit}": f"{n}m" if n % 12 else f"{n // 12}y" for n in range(1, 121) for unit in ("m", "mo", "month", "months")
}
_LEAST_PERCENTAGE = 0.25  # a table with no larger rate may be in decimals
_QUALIFIERS = ("tier", "ccy", "doc_clause")


class _Curve(NamedTuple):
    day: str
    key: tuple[str, ...]  # its ticker and qualifiers
    values: dict[str, float]  # by column


def _foreign(
    name: str,
    required: tuple[str, ...],
    aliases: dict[str, str],
    more: Iterable[str] = (),
    has_unused_columns: bool = False,
) -> Layout:
    columns = [*required, *more, *aliases.values()]
    return Layout(name, columns, required, required[:2], aliases, is_ours=False, has_unused_columns=has_unused_columns)


def _warn(table: Table, note: str) -> None:
    warn_of_file(f"{table.source}: {note}")


def _new_york(table: Table, hints: Hints) -> list[pb.Quote]:
    skipped = set()

    def fixing(row: Row) -> pb.Quote | None:
        if (kind := row.code("rate_type")) not in _NEW_YORK:
            skipped.add(kind)
            return None
        return pb.Quote(
            kind=pb.QUOTE_KIND_FIXING, name=_NEW_YORK[kind], point=row.date("date"), value=row.number("rate")
        )

    fixings = build_rows(table._replace(units={"rate": "%"}), fixing, {"dates": "month-first", **hints})
    if skipped:
        _warn(table, f"{', '.join(sorted(skipped))} fix no index of ours, and are not read")
    return list(filter(None, fixings))


def _by_date(table: Table, hints: Hints) -> dict[str, dict[str, float]]:
    """A table with a column for each series. Its rates are percentages, unless the hints say otherwise."""
    days: dict[str, dict[str, float]] = {}

    def add(row: Row) -> None:
        if (day := row.date("date")) in days:
            raise CellError("the date is given twice")
        days[day] = {column: row.number(column) for column in list(row.unread)}
        if any(value <= 0 for column, value in days[day].items() if column.startswith("fx.")):
            raise CellError("an exchange rate must be positive")

    build_rows(table, add, {"rates": "percent", **hints})
    rates = [value for values in days.values() for name, value in values.items() if name.startswith("rates.")]
    is_publishers_own = table.layout is TREASURY or "observationdate" in map(squashed, table.titles)  # as FRED has it
    is_stated = "rates" in hints or table.units or any("%" in cell for _, cells in table.lines for cell in cells)
    if rates and max(map(abs, rates)) < _LEAST_PERCENTAGE / 100 and not (is_publishers_own or is_stated):
        raise FileError(f"{table.source}: its rates could be percentages or decimals: say which with --rates")
    return dict(sorted(days.items()))


def _fixings(days: dict[str, dict[str, float]]) -> list[pb.Quote]:
    return [
        pb.Quote(kind=pb.QUOTE_KIND_FIXING, name=column.partition(".")[2], point=day, value=value)
        for day, values in days.items()
        for column, value in values.items()
    ]


def _fred(table: Table, hints: Hints) -> list[pb.Quote]:
    return _fixings(_by_date(table, hints))


def _ecb(table: Table, hints: Hints) -> list[pb.Quote]:
    """One day's rates are spots, and a history's are fixings. For a book, only its currencies are read, against its
    base currency, and a history also gives the spots of its date."""
    days, settings = _by_date(table, hints), hints.get("settings")
    if len(table.header) < len(_ECB) / 2:  # cut down from the ECB's, or somebody else's
        if "eur" in map(squashed, table.titles) or (days and all(1.0 in values.values() for values in days.values())):
            raise FileError(f"{table.source}: its rates are not per euro, as the ECB's are: give fx_spot quotes")
        _warn(table, "is read as the ECB's table is: so much of each currency for one euro")
    if settings:
        base, wanted = settings.base_currency, sorted(set(settings.model.rates) - {settings.base_currency})
        for day, values in days.items():
            per_euro = {column[6:]: value for column, value in values.items()} | {"EUR": 1.0}
            crosses = (name for name in wanted if {name, base} <= per_euro.keys())
            days[day] = {f"fx.{name}{base}": per_euro[base] / per_euro[name] for name in crosses}
        if len(days) == 1 and settings.as_of not in days:
            _warn(table, f"its rates are of {min(days)}, and the book is as of {settings.as_of}")
    today = next(iter(days.values())) if len(days) == 1 else days.get(settings.as_of if settings else "", {})
    spots = [pb.Quote(kind=pb.QUOTE_KIND_FX_SPOT, name=column[3:], value=value) for column, value in today.items()]
    return spots + (_fixings(days) if len(days) > 1 else [])


def _cds_curves(table: Table, hints: Hints) -> list[pb.Quote]:
    """Of several days, the book's or else the last. A name with several curves gets what tells them apart."""

    def curve(row: Row) -> _Curve:
        key = row.text("ticker"), *(row.code(column, "") for column in _QUALIFIERS)
        return _Curve(row.date("date", ""), key, {column: row.number(column) for column in list(row.unread)})

    rows, settings = build_rows(table, curve, hints), hints.get("settings")
    dates = {row.day for row in rows}
    today = settings.as_of if settings and settings.as_of in dates else max(dates, default="")
    if len(dates) > 1 or (today and settings and today != settings.as_of):
        _warn(table, f"the curves that are read are those of {today}")
    curves: dict[str, dict[tuple[str, ...], dict[str, float]]] = defaultdict(dict)
    for day, key, values in rows:
        if day == today and curves[key[0]].setdefault(key, values) != values:
            raise FileError(f"{table.source}: has two different curves for {' '.join(filter(None, key))}")
    return [quote for alike in curves.values() for quote in _credit_quotes(alike)]


def _credit_quotes(alike: dict[tuple[str, ...], dict[str, float]]) -> Iterator[pb.Quote]:
    differing = [place for place, parts in enumerate(zip(*alike, strict=True)) if not place or len(set(parts)) > 1]
    for key, values in alike.items():
        name = "-".join(key[place] for place in differing)
        for column, value in values.items():
            if column == "recovery":
                yield pb.Quote(kind=pb.QUOTE_KIND_RECOVERY, name=name, value=value)
            else:
                yield pb.Quote(kind=pb.QUOTE_KIND_CDS_SPREAD, name=name, point=column[6:].upper(), value=value)


_NAMES = dict.fromkeys(("name", "curve", "credit curve", "entity", "counterparty", "issuer"), "ticker")
_SPREADS = {prefix + title: f"spread{tenor}" for title, tenor in _TENORS.items() for prefix in ("", "spread", "cds")}
_SPREADS |= {"recovery rate": "recovery"}
QUOTE_TABLES: list[tuple[Layout, Callable[[Table, Hints], list[pb.Quote]]]] = [
    (
        _foreign("New York Fed", ("date", "rate_type"), {"effective date": "date"}, ["rate"], has_unused_columns=True),
        _new_york,
    ),
    (_foreign("FRED", ("date",), {"observation date": "date"} | _FRED), _fred),
    (_foreign("ECB", ("date",), {name: f"fx.EUR{name}" for name in _ECB}), _ecb),
    (_foreign("CDS curves", ("ticker",), _NAMES | _SPREADS, ("date", "recovery", *_QUALIFIERS)), _cds_curves),
]
# The short rate stands for the curve, since the model has one factor.
TREASURY = _foreign(
    "Treasury", ("date",), dict.fromkeys(("3 Mo", "3 Month", "DGS3MO"), "rates.USD"), has_unused_columns=True
)


def treasury_history(table: Table, hints: Hints) -> dict[str, dict[str, float]]:
    """By date."""
    return _by_date(table, {"dates": "month-first", **hints})
