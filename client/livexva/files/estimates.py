"""Real-world drifts and volatilities, estimated from a history of rates and prices."""

from __future__ import annotations

import math
from collections.abc import Mapping
from datetime import date
from itertools import pairwise

from livexva.errors import FileError
from livexva.files.rows import CellError, FilePath, Row, read_rows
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


def read_factor_history(path: FilePath, factors: list[str]) -> dict[str, dict[str, float]]:
    """A table of `date` and a column for each of some factors. An empty cell is a day without a value."""
    columns, found = {name.lower(): name for name in factors}, dict[str, dict[str, float]]()

    def add(row: Row) -> None:
        day = row.date("date")
        for column in [column for column in columns if column in row]:
            series, value = found.setdefault(columns[column], {}), row.number(column)
            if day in series:
                raise CellError("the date is given twice")
            if not (abs(value) < 1 if column.startswith("rates.") else value > 0):
                rule = "a decimal (4.3% is written 0.043)" if column.startswith("rates.") else "positive"
                raise CellError(f"{columns[column]} must be {rule}, not {value:g}")
            series[day] = value

    read_rows(path, ["date", *columns], add, ["date"])
    return found


def add_estimates(settings: Settings, path: FilePath) -> None:
    """For each of the model's factors that the history has, up to `as_of`. What the settings give is kept."""
    if not (history := read_factor_history(path, _factors(settings.model))):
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
