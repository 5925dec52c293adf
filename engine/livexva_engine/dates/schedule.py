"""The accrual periods of a leg."""

from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.compiled import BOOL, I1, INT, kernel
from livexva_engine.dates.calendars import Calendar, Days
from livexva_engine.dates.day_counts import DAY_COUNTS
from livexva_engine.dates.days import MONTH_OF, MONTH_START, Tenor, iso, parse_tenor
from livexva_engine.errors import Invalid, at_most

MAX_PERIODS = 20_000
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
    period_dates: tuple[int, ...] = ()  # unadjusted; if given, they take the place of frequency and stub
    start_roll: str = ""  # these two default to `roll`
    end_roll: str = ""
    payment_roll: str = "following"
    payment_calendar: Calendar | None = None

    def paid(self, days: Days, lag: int) -> Days:
        calendar = self.payment_calendar or self.calendar
        return calendar.advance(days, lag) if lag else calendar.adjust(days, self.payment_roll)


class Periods(NamedTuple):
    """Arrays of one length; dates are adjusted."""

    start: Ints
    end: Ints
    pay: Ints
    accrual: Floats  # in years


def parse_frequency(field: str, text: str) -> Tenor | None:
    key = text.upper()
    return None if key == "TERM" else parse_tenor(field, _FREQUENCIES.get(key.replace("-", ""), text))


@kernel(I1(INT, INT, INT, INT, BOOL, BOOL, BOOL, I1, I1, I1))
def _boundaries(
    anchor: int,
    limit: int,
    months: int,
    days: int,
    end_of_month: bool,
    long_stub: bool,
    is_single: bool,
    rolled: Ints,
    month_of: Ints,
    month_start: Ints,
) -> Ints:
    """Whole periods from `anchor` towards `limit`, then the stub; adjusted by the table `rolled`, and increasing."""
    direction, month = (1 if limit > anchor else -1), month_of[anchor]
    offset = 30 if end_of_month and month_of[anchor + 1] != month else anchor - month_start[month]
    dates, day = [anchor], limit if is_single else anchor
    while day != limit:
        month += direction * months
        if months and 0 <= month < len(month_start) - 1:
            day = min(month_start[month] + offset, month_start[month + 1] - 1)
        else:
            day = day + direction * days if days else limit + direction
        if (limit - day) * direction > 0:
            dates.append(day)
        elif day != limit:
            if long_stub and len(dates) > 1:
                dates.pop()
            break
    dates.append(limit)
    adjusted, count = np.empty(len(dates), np.int64), 0
    for position in range(len(dates)):
        adjusted[count] = rolled[dates[position if direction > 0 else -1 - position]]
        count += count == 0 or adjusted[count] != adjusted[count - 1]
    return adjusted[:count]


def _adjusted(start: int, inner: Ints, end: int, rule: ScheduleRule) -> Ints:
    if len(inner) and not start < inner[0] <= inner[-1] < end:
        raise Invalid("period_dates must be after start and before end")
    first = rule.calendar.adjust(start, rule.start_roll or rule.roll)
    last = rule.calendar.adjust(end, rule.end_roll or rule.roll)
    return np.unique(np.concatenate([[first], rule.calendar.adjust(inner, rule.roll), [last]]).clip(first, last))


def periods(start: int, end: int, rule: ScheduleRule) -> Periods:
    """The periods between two unadjusted dates. One that adjustment empties is dropped."""
    if end <= start:
        raise Invalid(f"end {iso(end)} must be after start {iso(start)}")
    anchor, limit = (end, start) if rule.stub.endswith("first") else (start, end)
    months, days = rule.frequency or (0, 0)
    flags = rule.end_of_month, rule.stub.startswith("long"), rule.frequency is None
    rolled = rule.calendar.rolled
    if rule.period_dates or rule.start_roll or rule.end_roll:
        regular = _boundaries(anchor, limit, months, days, *flags, rolled["unadjusted"], MONTH_OF, MONTH_START)
        dates = _adjusted(start, np.array(rule.period_dates) if rule.period_dates else regular[1:-1], end, rule)
    else:
        dates = _boundaries(anchor, limit, months, days, *flags, rolled[rule.roll], MONTH_OF, MONTH_START)
    if len(dates) < 2:
        raise Invalid(f"start {iso(start)} and end {iso(end)} fall on the same business day")
    at_most("periods in a schedule", len(dates) - 1, MAX_PERIODS)
    starts, ends = dates[:-1], dates[1:]
    return Periods(starts, ends, rule.paid(ends, rule.payment_lag), DAY_COUNTS[rule.day_count](starts, ends))
