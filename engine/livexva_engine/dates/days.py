"""Days, tenors and month arithmetic."""

from __future__ import annotations

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Ints
from livexva_engine.errors import Invalid

YEAR = 365.0  # model time and zero rates are ACT/365F
LONGEST = 36_600  # days from as_of to the latest date that is valued: a century
_EPOCH = date(1970, 1, 1).toordinal()

# Lookup tables by day and by month since the epoch, with a margin around the dates that are accepted.
DAY_COUNT = date(2199, 1, 1).toordinal() - _EPOCH
MONTH_OF: Ints = np.arange(DAY_COUNT).astype("M8[D]").astype("M8[M]").astype(np.int64)
MONTH_START: Ints = np.arange(MONTH_OF[-1] + 2).astype("M8[M]").astype("M8[D]").astype(np.int64)
DAY_OF_MONTH: Ints = np.arange(DAY_COUNT) - MONTH_START[MONTH_OF] + 1
_MONTH_LENGTH = np.diff(MONTH_START)
_EARLIEST, _LATEST = date(1971, 1, 1), date(2196, 12, 31)


def to_day(value: date) -> int:
    return value.toordinal() - _EPOCH


def to_date(day: int) -> date:
    return date.fromordinal(int(day) + _EPOCH)


def iso(day: int) -> str:
    return to_date(day).isoformat()


@lru_cache(maxsize=2**16)
def parse_day(field: str, text: str) -> int:
    if not text:
        raise Invalid(f"{field} is required")
    try:
        value = date.fromisoformat(text)
    except ValueError:
        raise Invalid(f"{field} must be a date like 2026-06-30, not {text!r}") from None
    if not _EARLIEST <= value <= _LATEST:
        raise Invalid(f"{field} must be from {_EARLIEST} to {_LATEST}, not {text}")
    return to_day(value)


class Tenor(NamedTuple):
    months: int
    days: int

    def __str__(self) -> str:
        if self.days:
            return f"{self.days}D" if self.days % 7 else f"{self.days // 7}W"
        return f"{self.months}M" if self.months % 12 else f"{self.months // 12}Y"

    def after(self, day: int) -> int:
        """The unadjusted date this long after `day`; a day of the month that does not exist becomes the last."""
        month = int(MONTH_OF[day]) + self.months
        if month >= len(_MONTH_LENGTH) - 24 or day + self.days > to_day(_LATEST):
            raise Invalid(f"{self} after {iso(day)} is past {_LATEST}")
        return int(MONTH_START[month] + min(DAY_OF_MONTH[day], _MONTH_LENGTH[month])) - 1 + self.days


@lru_cache(maxsize=1024)
def parse_tenor(field: str, text: str) -> Tenor:
    match = re.fullmatch(r"(?:(\d{1,3})Y)?(?:(\d{1,4})M)?|(\d{1,4})W|(\d{1,5})D", text.upper())
    years, months, weeks, days = (int(part or 0) for part in match.groups()) if match else (0, 0, 0, 0)
    if not (years or months or weeks or days):
        raise Invalid(f"{field} must be a tenor like 3M or 10Y, not {text!r}")
    return Tenor(12 * years + months, 7 * weeks + days)


def days_in_months(months: Ints, day_of_month: int) -> Ints:
    """The given day in each month, or the month's last."""
    return MONTH_START[months] + (np.minimum(_MONTH_LENGTH[months], day_of_month) - 1)
