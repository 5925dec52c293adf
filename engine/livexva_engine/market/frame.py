"""What gives dates and names their meaning."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from livexva_engine.dates.conventions import Conventions, currency_code
from livexva_engine.dates.days import LONGEST, iso, parse_day, parse_tenor
from livexva_engine.errors import Invalid, Unmet


class Underlying(NamedTuple):
    """An equity or a commodity."""

    name: str
    family: str  # "equity" or "commodity"
    number: int  # among the assets, which are the currencies and then the underlyings
    currency: str
    subclass: str  # in SA-CCR
    bucket: str  # in SA-CVA
    category: str  # in Basel II's standardised method


@dataclass(frozen=True, eq=False)
class Frame:
    """Past this point in the engine, a day is counted from `as_of`, and a currency is its position in `currencies`."""

    as_of: int
    currencies: tuple[str, ...]  # those with a rate model, the base currency first
    conventions: Conventions
    discount_curves: Mapping[str, str]  # the user's choices, by currency
    underlyings: Mapping[str, Underlying]  # those with a model, in order
    option_shifts: Mapping[str, float]  # by currency, for SA-CCR
    rules: Mapping[str, Any]  # the regulatory tables

    @property
    def base_currency(self) -> str:
        return self.currencies[0]

    def iso(self, day: int) -> str:
        return iso(self.as_of + day)

    def currency_number(self, field: str, currency: str) -> int:
        if currency not in self.currencies:
            raise Unmet(f"{currency_code(field, currency)} has no model: add [model.rates.{currency}] to the settings")
        return self.currencies.index(currency)

    def underlying(self, family: str, name: str, currency: str) -> Underlying:
        if not name:
            raise Invalid("underlying is required")
        if name not in self.underlyings or self.underlyings[name].family != family:
            raise Unmet(f"{name} has no model: add [model.{family}.{name}] to the settings")
        if (found := self.underlyings[name]).currency != currency_code("currency", currency):
            raise Invalid(f"{name} is priced in {found.currency}, not {currency}")
        return found

    def pillar(self, point: str) -> int:
        """Days to a date, or to the unadjusted end of a tenor."""
        day = parse_day("point", point) if "-" in point else parse_tenor("point", point).after(self.as_of)
        return self.future(day)

    def future(self, day: int) -> int:
        if not 0 < day - self.as_of <= LONGEST:
            raise Invalid(f"{iso(day)} must be after as_of, {iso(self.as_of)}, and within a century of it")
        return day - self.as_of

    def curve_currency(self, name: str) -> str | None:
        """A curve is named as its index, or chosen for discounting in the settings."""
        if name in self.conventions.indices:
            return self.conventions.indices[name].currency
        return next((currency for currency, curve in self.discount_curves.items() if curve == name), None)
