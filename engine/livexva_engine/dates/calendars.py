"""Business-day calendars. QuantLib supplies the holidays once; adjusting a date is then a table lookup."""

from __future__ import annotations

import re
from functools import cache, cached_property, lru_cache
from typing import TypeVar

import numpy as np
import QuantLib as ql

from livexva_engine.arrays import Ints, Mask
from livexva_engine.dates.days import DAY_COUNT, MONTH_OF
from livexva_engine.errors import Invalid, unknown

Days = TypeVar("Days", int, Ints)

_QUANTLIB_EPOCH = 25569  # its serial number of 1970-01-01
_MARKETS = {
    "TARGET": ql.TARGET,
    "US-SOFR": lambda: ql.UnitedStates(ql.UnitedStates.SOFR),
    "US-FED": lambda: ql.UnitedStates(ql.UnitedStates.FederalReserve),
    "US-GOV": lambda: ql.UnitedStates(ql.UnitedStates.GovernmentBond),
    "US": lambda: ql.UnitedStates(ql.UnitedStates.Settlement),
    "NYSE": lambda: ql.UnitedStates(ql.UnitedStates.NYSE),
    "UK": ql.UnitedKingdom,
    "GERMANY": lambda: ql.Germany(ql.Germany.Settlement),
    "WEEKENDS": ql.WeekendsOnly,
    **{
        country.upper(): getattr(ql, country)
        for country in (
            *("Australia", "Brazil", "Canada", "Chile", "China", "CzechRepublic", "Denmark", "HongKong", "Hungary"),
            *("India", "Indonesia", "Israel", "Japan", "Mexico", "NewZealand", "Norway", "Poland", "Singapore"),
            *("SouthAfrica", "SouthKorea", "Sweden", "Switzerland", "Taiwan", "Thailand", "Turkey"),
            *("Austria", "Finland", "France", "Italy"),
        )
    },
}
# Cities, and FpML's business centres.
_ALIASES = {
    "EUTA": "TARGET", "USGS": "US-GOV", "USNY": "US-FED", "NEWYORK": "US-FED", "GBLO": "UK", "LONDON": "UK",
    "JPTO": "JAPAN", "TOKYO": "JAPAN", "CHZU": "SWITZERLAND", "ZURICH": "SWITZERLAND", "CATO": "CANADA",
    "TORONTO": "CANADA", "AUSY": "AUSTRALIA", "SYDNEY": "AUSTRALIA", "SEST": "SWEDEN", "STOCKHOLM": "SWEDEN",
}  # fmt: skip
_ROLLS = {"mf": "modified_following", "f": "following", "p": "preceding", "mp": "modified_preceding", "u": "unadjusted"}
_ROLL_SPELLINGS = _ROLLS | {name.replace("_", ""): name for name in _ROLLS.values()}


def calendar_key(name: str) -> str:
    key = name.upper().replace(" ", "")
    return _ALIASES.get(key, key)


def is_shipped(key: str) -> bool:
    return key in _MARKETS


@lru_cache(maxsize=64)
def parse_roll(text: str) -> str:
    key = re.sub(r"[ _-]", "", text.lower()) or "mf"
    if key not in _ROLL_SPELLINGS:
        raise Invalid(unknown("roll_convention", text, list(_ROLLS.values())))
    return _ROLL_SPELLINGS[key]


class Calendar:
    def __init__(self, is_open: Mask) -> None:
        self.is_open = is_open
        self.business_days = np.flatnonzero(is_open)
        # By day, the position among the business days of the one on or before it, and of the one on or after it.
        rank = np.cumsum(is_open)
        self._before = np.maximum(rank - 1, 0)
        self._after = np.minimum(rank - is_open, len(self.business_days) - 1)
        self._advanced: dict[int, Ints] = {}

    @cached_property
    def rolled(self) -> dict[str, Ints]:
        """By roll convention, where each day moves to."""
        following, preceding = self.business_days[self._after], self.business_days[self._before]
        return {
            "following": following,
            "preceding": preceding,
            "modified_following": np.where(MONTH_OF[following] == MONTH_OF, following, preceding),
            "modified_preceding": np.where(MONTH_OF[preceding] == MONTH_OF, preceding, following),
            "unadjusted": np.arange(DAY_COUNT),
        }

    def adjust(self, days: Days, roll: str = "modified_following") -> Days:
        rolled = self.rolled[roll][days]
        return int(rolled) if isinstance(days, int) else rolled

    def advance(self, days: Days, count: int) -> Days:
        """`count` business days later, or earlier; zero gives the first business day on or after."""
        if count not in self._advanced:
            ranks = (self._before if count > 0 else self._after) + count
            self._advanced[count] = self.business_days.take(ranks, mode="clip")
        moved = self._advanced[count][days]
        return int(moved) if isinstance(days, int) else moved

    def between(self, start: int, end: int) -> Ints:
        """The business days from `start` up to, but not including, `end`."""
        return self.business_days[self._after[start] : self._after[end]]


@cache
def _open_days(key: str) -> Mask:
    if key not in _MARKETS:
        raise Invalid(unknown("calendar", key, [*_MARKETS, *_ALIASES]))
    market = _MARKETS[key]()
    first, last = ql.Date(_QUANTLIB_EPOCH), ql.Date(_QUANTLIB_EPOCH + DAY_COUNT - 1)
    weekend = [market.isWeekend((first + day).weekday()) for day in range(7)]
    is_open = ~np.resize(weekend, DAY_COUNT)
    try:
        is_open[[day.serialNumber() - _QUANTLIB_EPOCH for day in market.holidayList(first, last)]] = False
    except RuntimeError as error:
        raise Invalid(f"calendar {key} does not cover 1970 to 2198: {error}") from None
    return is_open


@lru_cache(maxsize=64)
def joint_calendar(keys: frozenset[str], holidays: frozenset[int] = frozenset()) -> Calendar:
    """Open when every one of the shipped calendars is, except on the further holidays."""
    is_open = np.logical_and.reduce([_open_days(key) for key in keys])
    is_open[list(holidays)] = False
    return Calendar(is_open)
