"""Real-world drifts and volatilities, estimated from a history of rates and prices."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from itertools import pairwise

from livexva.errors import FileError
from livexva.files.grids import Layout, Source, Table
from livexva.files.hints import Hints
from livexva.files.published import QUOTE_TABLES, TREASURY, treasury_history
from livexva.files.reading import rows_of
from livexva.files.rows import CellError, Row, build_rows
from livexva.files.sources import FilePath
from livexva.v1.book_pb2 import QUOTE_KIND_FIXING
from livexva.v1.settings_pb2 import ModelSettings, Settings

Series = Mapping[str, float]  # by ISO date
_FEWEST = 20


def estimate(series: Series, is_price: bool) -> tuple[float, float]:
    """The drift and the volatility a year, from changes Δx over Δt years, which need not be even.

        m = ΣΔx / ΣΔt,    σ² = Σ(Δx - m·Δt)² / (ΣΔt - ΣΔt²/ΣΔt)

    For a rate x is its level, and the drift is m. For a price x is its logarithm, and the drift is m + σ²/2.
    """
    points = [(date.fromisoformat(day), math.log(x) if is_price else x) for day, x in sorted(series.items())]
    steps = [((later - day).days / 365, y - x) for (day, x), (later, y) in pairwise(points)]
    years = sum(step for step, _ in steps)
    mean = sum(change for _, change in steps) / years
    squares = sum((change - mean * step) ** 2 for step, change in steps)
    variance = squares / (years - sum(step * step for step, _ in steps) / years)
    return mean + is_price * variance / 2, math.sqrt(variance)


def _factors(model: ModelSettings) -> list[str]:
    pairs = (
        f"fx.{first}{second}" for first in sorted(model.rates) for second in sorted(model.rates) if first != second
    )
    return [
        *(f"{family}.{name}" for family in ("rates", "equity", "commodity") for name in getattr(model, family)),
        *pairs,
    ]


def _own_history(table: Table, hints: Hints) -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}

    def add(row: Row) -> None:
        day = row.date("date")
        for name in list(row.unread):
            series, value = found.setdefault(name, {}), row.number(name)
            if day in series:
                raise CellError("the date is given twice")
            if value <= 0 and not name.startswith("rates."):
                raise CellError(f"{name} must be positive, not {value:g}")
            series[day] = value

    build_rows(table, add, hints)
    return found


def _history(settings: Settings, path: FilePath, hints: Hints) -> dict[str, dict[str, float]]:
    """By factor and date. An overnight index stands for its currency's rate: for the dollar, SOFR if it is there."""
    ours = Layout("history", ["date", *_factors(settings.model)], ["date"], ["date"])
    table = Source(path, hints).table([ours, TREASURY, *(layout for layout, _ in QUOTE_TABLES)])
    if table.layout is ours:
        return _own_history(table, hints)
    if hints.get("rates") in ("decimal", "bp"):  # that is of the book's own tables; a publisher's is in percent
        hints = hints.copy()
        del hints["rates"]
    found: dict[str, dict[str, float]] = defaultdict(dict)
    if table.layout is TREASURY:
        found["rates.USD"] = {day: x["rates.USD"] for day, x in treasury_history(table, hints).items() if x}
    else:
        quotes = rows_of(table, "quotes", hints | {"settings": settings})
        fixings = (quote for quote in quotes if quote.kind == QUOTE_KIND_FIXING)
        taken: dict[str, str] = {}
        for quote in sorted(fixings, key=lambda one: "FEDFUNDS" in one.name):
            factor = f"rates.{quote.name[:3]}" if "-" in quote.name else f"fx.{quote.name}"
            if taken.setdefault(factor, quote.name) == quote.name:
                found[factor][quote.point] = quote.value
    return {name: series for name, series in found.items() if name in ours.columns}


def add_estimates(settings: Settings, path: FilePath, hints: Hints) -> None:
    """For each of the model's factors that the history has, up to `as_of`. What the settings give is kept."""
    if not (history := _history(settings, path, hints)):
        raise FileError(f"{path}: has no values for a factor of the model, such as rates.{settings.base_currency}")
    for name, series in history.items():
        past = {day: value for day, value in series.items() if day <= settings.as_of}
        if len(past) < _FEWEST:
            raise FileError(f"{path}: {name} has {len(past)} value(s) up to as_of, and needs {_FEWEST}")
        inverse = f"fx.{name[6:]}{name[3:6]}" if name.startswith("fx.") else name
        tables = settings.pfe.drifts, settings.pfe.volatilities
        for table, value in zip(tables, estimate(past, not name.startswith("rates.")), strict=True):
            if name not in table and inverse not in table:
                table[name] = value
