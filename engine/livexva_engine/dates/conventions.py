"""Currencies, indices and calendars by name: the shipped ones, with the user's laid over them."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib import resources

from google.protobuf import json_format

from livexva.v1 import settings_pb2 as pb
from livexva_engine.dates.calendars import Calendar, calendar_key, is_shipped, joint_calendar
from livexva_engine.dates.day_counts import parse_day_count
from livexva_engine.dates.days import Tenor, parse_day, parse_tenor
from livexva_engine.dates.schedule import Periods, ScheduleRule, parse_frequency, periods
from livexva_engine.errors import Invalid, about, between, one_of

MAX_LAG = 60  # business days
_BASES = {"ACT/360": 360.0, "ACT/365F": 365.0}


@lru_cache(maxsize=1024)
def currency_code(field: str, text: str) -> str:
    if not re.fullmatch("[A-Z]{3}", text):
        raise Invalid(f"{field} must be a code like USD, not {text!r}" if text else f"{field} is required")
    return text


def currency_pair(field: str, text: str) -> tuple[str, str]:
    if not re.fullmatch("[A-Z]{6}", text) or text[:3] == text[3:]:
        raise Invalid(f"{field} must be a pair of currencies like EURUSD, not {text!r}")
    return text[:3], text[3:]


@dataclass(frozen=True)
class Index:
    """A floating rate, and the conventions of the standard swap on it."""

    name: str
    number: int  # its position among the indices, which is how cash flows refer to it
    currency: str
    calendar: str
    tenor: Tenor | None  # None for an overnight index
    day_count: str
    spot_lag: int
    fixing_lag: int
    payment_lag: int
    float_frequency: Tenor | None
    fixed_frequency: Tenor | None
    fixed_day_count: str

    @property
    def basis(self) -> float:
        return _BASES[self.day_count]


def _index(name: str, number: int, given: pb.IndexConvention) -> Index:
    def lag(field: str, default: int) -> int:
        return int(between(field, getattr(given, field), 0, MAX_LAG)) if given.HasField(field) else default

    if not given.calendar:
        raise Invalid("calendar is required")
    overnight = given.tenor.upper() in ("ON", "1D")
    day_count = one_of("day_count", parse_day_count("day_count", given.day_count), _BASES)
    return Index(
        name,
        number,
        currency_code("currency", given.currency),
        given.calendar,
        None if overnight else parse_tenor("tenor", given.tenor),
        day_count,
        spot_lag=lag("spot_lag", 2),
        fixing_lag=0 if overnight else lag("fixing_lag", lag("spot_lag", 2)),
        payment_lag=lag("payment_lag", 0),
        float_frequency=parse_frequency(
            "float_frequency", given.float_frequency or ("1Y" if overnight else given.tenor)
        ),
        fixed_frequency=parse_frequency("fixed_frequency", given.fixed_frequency or "1Y"),
        fixed_day_count=parse_day_count("fixed_day_count", given.fixed_day_count or day_count),
    )


@cache
def _shipped() -> pb.Conventions:
    text = resources.files(__package__).joinpath("conventions.toml").read_text()
    return json_format.ParseDict(tomllib.loads(text), pb.Conventions())


class Conventions:
    def __init__(self, user: pb.Conventions) -> None:
        merged = pb.Conventions()
        merged.CopyFrom(_shipped())
        for table in ("currencies", "indices"):
            for name, entry in getattr(user, table).items():
                getattr(merged, table)[name].MergeFrom(entry)
        self._currencies = merged.currencies
        self._own_calendars: dict[str, tuple[list[str], list[int]]] = {}
        self._calendars: dict[str, Calendar] = {}
        self.indices: dict[str, Index] = {}
        for name, made in user.calendars.items():
            with about(f"conventions.calendars.{name}"):
                key = calendar_key(name)
                base = made.base or (key if is_shipped(key) else "WEEKENDS")
                self._own_calendars[key] = _calendar_keys(base), [parse_day("holiday", day) for day in made.holidays]
                self.calendar(name)
        for number, name in enumerate(sorted(merged.indices)):
            with about(f"conventions.indices.{name}"):
                self.indices[name] = _index(name, number, merged.indices[name])
                if name in user.indices:
                    self.calendar(self.indices[name].calendar)
        for name in user.currencies:
            with about(f"conventions.currencies.{name}"):
                self._check_currency(name)

    def _check_currency(self, currency: str) -> None:
        given = self._currencies[currency_code("the name", currency)]
        for name in filter(None, (given.overnight_index, given.swaption_index)):
            self.index(name, currency)
        if given.calendar:
            self.calendar(given.calendar)

    def index(self, name: str, currency: str) -> Index:
        """The named index, which must be in `currency`; with no name, that currency's overnight index."""
        if not name:
            name = self.overnight_index(currency)
            if not name:
                raise Invalid(f"{currency} has no overnight index: add one under [conventions] in the settings")
        index = self.indices[one_of("index", name, self.indices)]
        if index.currency != currency:
            raise Invalid(f"index {name} is in {index.currency}, not {currency}")
        return index

    def overnight_index(self, currency: str) -> str:
        """Its name, or empty if the currency has none."""
        if currency in self._currencies and self._currencies[currency].overnight_index:
            return self._currencies[currency].overnight_index
        own = [index.name for index in self.indices.values() if index.currency == currency and index.tenor is None]
        return own[0] if len(own) == 1 else ""

    def swaption_index(self, currency: str) -> str:
        return self._currencies[currency].swaption_index if currency in self._currencies else ""

    def currency_calendar(self, currency: str) -> str:
        if currency in self._currencies and self._currencies[currency].calendar:
            return self._currencies[currency].calendar
        if name := self.overnight_index(currency):
            return self.indices[name].calendar
        raise Invalid(
            f"{currency} has no calendar: give the trade one, or set conventions.currencies.{currency}.calendar"
        )

    def calendar(self, name: str) -> Calendar:
        """A calendar, or several joined by "+" or ","."""
        if name not in self._calendars:
            parts = [self._own_calendars.get(key, ([key], [])) for key in _calendar_keys(name)]
            self._calendars[name] = joint_calendar(
                frozenset(key for keys, _ in parts for key in keys), frozenset(day for _, days in parts for day in days)
            )
        return self._calendars[name]

    def spot_date(self, index: Index, day: int) -> int:
        calendar = self.calendar(index.calendar)
        return calendar.advance(calendar.advance(day, 0), index.spot_lag)

    def standard_swap(self, index: Index, trade_day: int, tenor: Tenor) -> tuple[Periods, Periods]:
        """The fixed and floating periods of the index's spot-starting swap."""
        calendar = self.calendar(index.calendar)
        start = self.spot_date(index, trade_day)
        fixed = ScheduleRule(index.fixed_frequency, index.fixed_day_count, calendar, index.payment_lag)
        floating = ScheduleRule(index.float_frequency, index.day_count, calendar, index.payment_lag)
        return periods(start, tenor.after(start), fixed), periods(start, tenor.after(start), floating)


def _calendar_keys(name: str) -> list[str]:
    return [calendar_key(part) for part in re.split("[+,]", name)]
