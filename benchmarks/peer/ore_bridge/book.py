"""Reads a clean book folder (see docs/book-format.md)."""

from __future__ import annotations

import calendar
import csv
import math
import tomllib
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

Row = dict[str, str]
OVERNIGHT = {"USD": "USD-SOFR", "EUR": "EUR-ESTR", "GBP": "GBP-SONIA"}


class PeerError(Exception):
    """The book asks for something this tool cannot express, or ORE rejected it."""


def number(text: str | None, default: float = 0.0) -> float:
    if not text:
        return default
    for suffix, scale in (("%", 1e-2), ("bp", 1e-4)):
        if text.endswith(suffix):
            return float(text.removesuffix(suffix)) * scale
    return float(text)


def shift(day: date, months: int = 0, days: int = 0) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = calendar.monthrange(year, month + 1)[1]
    return date(year, month + 1, min(day.day, last)) + timedelta(days)


def months_and_days(tenor: str) -> tuple[int, int]:
    count = int(tenor[:-1])
    return {"D": (0, count), "W": (0, 7 * count), "M": (count, 0), "Y": (12 * count, 0)}[tenor[-1].upper()]


def read_table(path: Path) -> list[Row]:
    """Rows without their empty cells, so that `row.get(column, convention)` works."""
    with path.open(newline="") as file:
        return [{key: cell.strip() for key, cell in row.items() if cell} for row in csv.DictReader(file)]


@dataclass(frozen=True)
class Book:
    settings: dict[str, Any]
    market: list[Row]
    counterparties: dict[str, Row]
    netting_sets: dict[str, Row]
    trades: list[Row]

    @classmethod
    def read(cls, folder: Path) -> Book:
        return cls(
            tomllib.loads((folder / "settings.toml").read_text()),
            read_table(folder / "market.csv"),
            {row["counterparty"]: row for row in read_table(folder / "counterparties.csv")},
            {row["netting_set"]: row for row in read_table(folder / "netting_sets.csv")},
            read_table(folder / "trades.csv"),
        )

    @property
    def as_of(self) -> date:
        return self.settings["as_of"]

    @property
    def base(self) -> str:
        return self.settings["base_currency"]

    @property
    def currencies(self) -> list[str]:
        return [self.base, *sorted(set(self.model("rates")) - {self.base})]

    def model(self, asset_class: str) -> dict[str, Any]:
        return self.settings.get("model", {}).get(asset_class, {})

    def setting(self, table: str, key: str, default: Any = None) -> Any:
        return self.settings.get(table, {}).get(key, default)

    def days(self, day: date) -> int:
        return (day - self.as_of).days

    def years(self, day: date) -> float:
        return self.days(day) / 365

    def grid(self) -> list[date]:
        """Every date is offset from `as_of` itself, so a short month does not shift those after it."""
        if not self.setting("simulation", "grid"):
            raise PeerError("settings.toml must give simulation.grid")
        dates, months, days = [], 0, 0
        for run in self.setting("simulation", "grid").split(","):
            count, tenor = run.strip().split("x")
            step_months, step_days = months_and_days(tenor)
            for _ in range(int(count)):
                months, days = months + step_months, days + step_days
                dates.append(shift(self.as_of, months, days))
        return dates

    def names(self, *kinds: str) -> list[str]:
        return sorted({row["name"] for row in self.market if row["kind"] in kinds})

    def scalar(self, kind: str, name: str, default: float = 0.0) -> float:
        rows = (row for row in self.market if (row["kind"], row["name"]) == (kind, name))
        return next((number(row["value"]) for row in rows), default)

    def pillars(self, kind: str, name: str) -> dict[date, float]:
        rows = (row for row in self.market if (row["kind"], row["name"]) == (kind, name))
        return dict(sorted((self.point(row["point"]), number(row["value"])) for row in rows))

    def point(self, text: str) -> date:
        return date.fromisoformat(text) if "-" in text else shift(self.as_of, *months_and_days(text))

    def curves(self) -> list[str]:
        return self.names("zero_rate", "discount_factor")

    def discount_factors(self, curve: str) -> dict[date, float]:
        implied = {day: math.exp(-rate * self.years(day)) for day, rate in self.pillars("zero_rate", curve).items()}
        return dict(sorted((implied | self.pillars("discount_factor", curve)).items()))

    def discount_curve(self, currency: str) -> str:
        own = [curve for curve in self.curves() if curve.startswith(currency)]
        if not own:
            raise PeerError(f"{currency} needs zero_rate or discount_factor quotes")
        usual = OVERNIGHT[currency] if OVERNIGHT.get(currency) in own else own[0]
        return self.setting("curves", "discount", {}).get(currency, usual)

    def spot(self, currency: str) -> float:
        """Units of the base currency per unit of `currency`."""
        if currency == self.base:
            return 1.0
        direct, inverse = self.scalar("fx_spot", currency + self.base), self.scalar("fx_spot", self.base + currency)
        if not (direct or inverse):
            raise PeerError(f"{currency} needs an fx_spot against {self.base}")
        return direct or 1 / inverse

    def credit_curve(self, netting_set: str) -> str:
        counterparty = self.netting_sets[netting_set]["counterparty"]
        return self.counterparties[counterparty].get("credit_curve", counterparty)

    def recovery(self, curve: str) -> float:
        return self.scalar("recovery", curve, 0.4)

    def survival(self, curve: str, day: date) -> float:
        pillars = self.pillars("hazard_rate", curve)
        if not pillars:
            raise PeerError(f"{curve} needs hazard_rate quotes")
        integral, previous = 0.0, self.as_of
        for pillar, hazard in [*pillars.items(), (date.max, pillars[max(pillars)])]:
            integral += hazard * max((min(pillar, day) - previous).days, 0) / 365
            previous = pillar
        return math.exp(-integral)

    def csa_sets(self) -> dict[str, Row]:
        return {name: row for name, row in self.netting_sets.items() if row.get("csa", "none") != "none"}


def margin_period(netting_set: Row) -> timedelta:
    """Business days as calendar days, five to seven."""
    return timedelta(round(int(netting_set.get("mpor_days", 10)) * 7 / 5))
