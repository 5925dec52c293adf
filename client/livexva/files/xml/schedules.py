"""Legs' unadjusted dates. The client knows no holidays, so each adjustment is handed on to the engine."""

from __future__ import annotations

import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from livexva.files.xml.node import Unsupported
from livexva.v1 import trade_pb2 as pb

UNADJUSTED, LAST_DAY, THIRD_WEDNESDAY = "unadjusted", 31, -1
NEAR = timedelta(5)  # as far as adjustment moves a date
_MAX_PERIODS = 1000


class Tenor(NamedTuple):
    """All zero for a single period."""

    months: int = 0
    days: int = 0

    @classmethod
    def parse(cls, text: str) -> Tenor:
        if not (match := re.fullmatch(r"(\d{1,3})([DWMYT])", text.upper())):
            raise Unsupported(f"the tenor {text[:40]} is not supported")
        months, days = {"D": (0, 1), "W": (0, 7), "M": (1, 0), "Y": (12, 0), "T": (0, 0)}[match[2]]
        return cls(int(match[1]) * months, int(match[1]) * days)

    def __str__(self) -> str:
        if self.days:
            return f"{self.days}D" if self.days % 7 else f"{self.days // 7}W"
        return "term" if not self.months else f"{self.months}M" if self.months % 12 else f"{self.months // 12}Y"

    def after(self, anchor: date, count: int, roll_day: int = 0) -> date:
        if not self.months:
            return anchor + timedelta(count * self.days)
        year, month = divmod(12 * anchor.year + anchor.month - 1 + count * self.months, 12)
        weekday, length = monthrange(year, month + 1)
        day = 15 + (2 - weekday) % 7 if roll_day == THIRD_WEDNESDAY else min(roll_day or anchor.day, length)
        return date(year, month + 1, day)


class Adjustment(NamedTuple):
    convention: str = UNADJUSTED
    calendar: str = ""

    @property
    def moves(self) -> bool:
        return self.convention != UNADJUSTED

    def stated(self) -> tuple[str, str]:
        """For the messages whose dates are not adjusted by default."""
        return (self.convention, self.calendar) if self.moves else ("", "")


def is_month_end(day: date) -> bool:
    return (day + timedelta(1)).day == 1


def rolled(anchor: date, limit: date, tenor: Tenor, roll_day: int = 0, long_stub: bool = False) -> list[date]:
    """The dates that whole periods from `anchor` reach before `limit`, increasing."""
    direction = 1 if limit > anchor else -1
    dates: list[date] = []
    while any(tenor):
        day = tenor.after(anchor, direction * (len(dates) + 1), roll_day)
        if (limit - day).days * direction <= 0:
            dates = dates[:-1] if long_stub and day != limit else dates
            break
        dates.append(day)
        if len(dates) >= _MAX_PERIODS:
            raise Unsupported(f"a schedule of over {_MAX_PERIODS:,} periods is not supported")
    return sorted(dates)


@lru_cache(maxsize=16)  # a leg's dates are asked for again by each of its steps
def _by_rule(start: date, end: date, tenor: Tenor, stub: str, end_of_month: bool) -> list[date]:
    """As the engine rolls a leg."""
    anchor, limit = (start, end) if stub.endswith("last") else (end, start)
    roll_day = LAST_DAY if end_of_month and is_month_end(anchor) else 0
    return [start, *rolled(anchor, limit, tenor, roll_day, stub.startswith("long")), end]


def set_periods(leg: pb.Leg, dates: list[date], tenor: Tenor) -> None:
    """By frequency and stub where they give these dates, and otherwise as a list."""
    if not 2 <= len(dates) <= _MAX_PERIODS or dates != sorted(set(dates)):
        raise Unsupported(f"a schedule needs from 2 to {_MAX_PERIODS:,} dates, and they must increase")
    leg.start, leg.end, leg.frequency = str(dates[0]), str(dates[-1]), str(tenor)
    for stub, end_of_month in product(("", "short_last", "long_first", "long_last"), (False, True)):
        if _by_rule(dates[0], dates[-1], tenor, stub, end_of_month) == dates:
            leg.stub, leg.end_of_month = stub, end_of_month
            return
    leg.period_dates.extend(map(str, dates[1:-1]))


def dates_of(leg: pb.Leg) -> list[date]:
    """The inverse of `set_periods`."""
    dates = list(map(date.fromisoformat, (leg.start, *leg.period_dates, leg.end)))
    if leg.period_dates or leg.frequency == "term":
        return dates
    return list(_by_rule(dates[0], dates[-1], Tenor.parse(leg.frequency), leg.stub, leg.end_of_month))


def is_once_a_period(frequency: Tenor, leg: pb.Leg) -> bool:
    dates = dates_of(leg)
    if len(dates) > 2:
        return str(frequency) == leg.frequency
    return str(frequency) in (leg.frequency, "term") or frequency.after(dates[0], 1) + NEAR >= dates[1]


def set_adjustments(
    leg: pb.Leg, start: Adjustment, regular: Adjustment, end: Adjustment, payment: Adjustment, lag: int
) -> None:
    """Leaves out what the engine would assume."""
    calendars = {each.calendar for each in (start, regular, end) if each.moves}
    if len(calendars) > 1:
        raise Unsupported(f"periods adjusted on different calendars ({', '.join(sorted(calendars))}) are not supported")
    if not 0 <= lag <= 60 or (lag and not payment.calendar):
        raise Unsupported(
            f"a payment lag of {lag} days{'' if payment.calendar else ' on no calendar'} is not supported"
        )
    leg.calendar = min(calendars, default=payment.calendar or "WEEKENDS")
    leg.roll_convention, leg.payment_lag = regular.convention, lag
    leg.start_convention, leg.end_convention = (
        "" if each.convention == regular.convention else each.convention for each in (start, end)
    )
    if payment.calendar not in ("", leg.calendar):
        leg.payment_calendar = payment.calendar
    if payment.convention != "following" and (leg.payment_calendar or not (regular.moves and end.moves)):
        leg.payment_convention = payment.convention


def steps_of(leg: pb.Leg, first: float, changes: Iterable[tuple[date, float]]) -> tuple[float, list[pb.Step]]:
    """The first period's value and the later steps, without those that change nothing."""
    starts = dates_of(leg)[:-1]
    steps: list[pb.Step] = []
    for day, value in sorted(dict(changes).items()):
        if day <= starts[0]:
            first = value
        elif day <= starts[-1] + NEAR and value != (steps[-1].value if steps else first):
            steps.append(pb.Step(date=str(day), value=value))
    return first, steps
