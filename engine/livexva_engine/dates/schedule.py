"""The accrual periods of a leg."""

from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.calendars import Calendar
from livexva_engine.dates.day_counts import DAY_COUNTS
from livexva_engine.dates.days import DAY_OF_MONTH, MONTH_OF, Tenor, days_in_months, iso, parse_tenor
from livexva_engine.errors import Invalid

STUBS = ("short_first", "long_first", "short_last", "long_last")
_FREQUENCIES = {"ANNUAL": "1Y", "SEMIANNUAL": "6M", "QUARTERLY": "3M", "MONTHLY": "1M"}


class ScheduleRule(NamedTuple):
    frequency: Tenor | None  # None for a single period
    day_count: str
    calendar: Calendar
    payment_lag: int = 0
    roll: str = "modified_following"
    stub: str = "short_first"
    end_of_month: bool = False


class Periods(NamedTuple):
    """Arrays of one length; dates are adjusted."""

    start: Ints
    end: Ints
    pay: Ints
    accrual: Floats  # in years


def parse_frequency(field: str, text: str) -> Tenor | None:
    key = text.upper()
    return None if key == "TERM" else parse_tenor(field, _FREQUENCIES.get(key.replace("-", ""), text))


def _regular_dates(anchor: int, limit: int, frequency: Tenor, end_of_month: bool) -> Ints:
    """Whole periods from `anchor` towards `limit`, increasing, and running at least as far as it."""
    direction = 1 if limit > anchor else -1
    if frequency.days:
        return np.arange(anchor, limit + direction, direction * frequency.days)[::direction]
    months = np.arange(MONTH_OF[anchor], MONTH_OF[limit] + direction, direction * frequency.months)[::direction]
    on_last_day = end_of_month and DAY_OF_MONTH[anchor + 1] == 1
    return days_in_months(months, 31 if on_last_day else int(DAY_OF_MONTH[anchor]))


def _unadjusted_dates(start: int, end: int, rule: ScheduleRule) -> Ints:
    if rule.frequency is None:
        return np.array([start, end])
    backward = rule.stub.endswith("first")
    anchor, limit = (end, start) if backward else (start, end)
    regular = _regular_dates(anchor, limit, rule.frequency, rule.end_of_month)
    inner = regular[regular.searchsorted(start, "right") : regular.searchsorted(end)]
    if rule.stub.startswith("long") and limit not in regular:
        inner = inner[1:] if backward else inner[:-1]
    dates = np.empty(len(inner) + 2, np.int64)
    dates[0], dates[1:-1], dates[-1] = start, inner, end
    return dates


def periods(start: int, end: int, rule: ScheduleRule) -> Periods:
    """The periods between two unadjusted dates. One that adjustment empties is dropped."""
    if end <= start:
        raise Invalid(f"end {iso(end)} must be after start {iso(start)}")
    dates = rule.calendar.adjust(_unadjusted_dates(start, end, rule), rule.roll)
    if (dates[1:] == dates[:-1]).any():
        dates = np.unique(dates)
        if len(dates) < 2:
            raise Invalid(f"start {iso(start)} and end {iso(end)} fall on the same business day")
    starts, ends = dates[:-1], dates[1:]
    pay = rule.calendar.advance(ends, rule.payment_lag)
    return Periods(starts, ends, pay, DAY_COUNTS[rule.day_count](starts, ends))
