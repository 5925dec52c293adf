"""A leg's coupons and exchanges of notional."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Floats, Ints, Records
from livexva_engine.dates.calendars import parse_roll
from livexva_engine.dates.conventions import MAX_LAG, Index
from livexva_engine.dates.day_counts import parse_day_count
from livexva_engine.dates.days import Tenor, parse_day
from livexva_engine.dates.schedule import STUBS, Periods, ScheduleRule, parse_frequency, periods
from livexva_engine.errors import Invalid, between, decimal_rate, one_of, positive
from livexva_engine.market.market import Need
from livexva_engine.products.flows import make_flows
from livexva_engine.products.resolved import Resolution, sign_of


class LegDefaults(NamedTuple):
    """What a leg follows where its terms are silent."""

    frequency: Tenor | None
    day_count: str
    calendar: str
    payment_lag: int


class ScheduledLeg(NamedTuple):
    currency: str
    sign: float  # 1 if we receive it
    index: Index | None
    periods: Periods
    notionals: Floats  # by period
    rates: Floats  # by period: the fixed rate, or the spread
    exchanges: Ints | None  # the days on which notional may move: each period's start, then the last payment

    @property
    def last_day(self) -> int:
        return int(self.periods.pay[-1])

    @property
    def span(self) -> tuple[int, int]:
        return int(self.periods.start[0]), int(self.periods.end[-1])

    def mean_notional(self, as_of: int) -> float:
        """Weighted by the time that remains of each period."""
        days = np.maximum(self.periods.end, as_of) - np.maximum(self.periods.start, as_of)
        total = days.sum()
        return float(days @ self.notionals / total if total else self.notionals[-1])


def schedule_leg(out: Resolution, leg: pb.Leg, index: Index | None, defaults: LegDefaults) -> ScheduledLeg:
    sign = sign_of(leg.side, pb.SIDE_RECEIVE, pb.SIDE_PAY)
    has_lag = leg.HasField("payment_lag")
    rule = ScheduleRule(
        parse_frequency("frequency", leg.frequency) if leg.frequency else defaults.frequency,
        parse_day_count("day_count", leg.day_count) if leg.day_count else defaults.day_count,
        out.conventions.calendar(leg.calendar or defaults.calendar),
        int(between("payment_lag", leg.payment_lag, 0, MAX_LAG)) if has_lag else defaults.payment_lag,
        parse_roll(leg.roll_convention),
        one_of("stub", leg.stub or STUBS[0], STUBS),
        leg.end_of_month,
    )
    end = out.day("end", leg.end)
    dates = periods(out.day("start", leg.start), end, rule)

    def stepped(field: str, first: float, steps: Sequence[pb.Step], check: Callable[[str, float], float]) -> Floats:
        values = np.full(len(dates.start), first)
        days = [parse_day(f"a date in {field}", step.date) for step in steps]
        if any(later <= day for day, later in pairwise(days)):
            raise Invalid(f"the dates in {field} must increase")
        for day, step in zip(days, steps, strict=True):
            # The step's date is unadjusted, and its period may have been rolled back to before it.
            later = dates.start >= min(day, rule.calendar.adjust(day, rule.roll))
            if not later.any():
                raise Invalid(f"no period starts on or after {step.date}, which is in {field}")
            values[later] = check(f"a value in {field}", step.value)
        return values

    notionals = stepped("notional_steps", positive("notional", leg.notional), leg.notional_steps, _not_negative)
    if index:
        rates = stepped(
            "spread_steps", decimal_rate("spread", leg.floating.spread), leg.floating.spread_steps, decimal_rate
        )
    else:
        rates = stepped("rate_steps", decimal_rate("rate", leg.fixed.rate), leg.fixed.rate_steps, decimal_rate)
    exchanges = np.append(rule.calendar.advance(int(dates.start[0]), 0), dates.pay) if leg.exchange_notional else None
    return ScheduledLeg(leg.currency, sign, index, dates, notionals, rates, exchanges)


def _not_negative(field: str, value: float) -> float:
    return between(field, value, 0, 1e16)


def add_leg(out: Resolution, leg: ScheduledLeg, bears_spread: bool) -> None:
    """Adds the flows after as_of. A coupon is N·τ·rate, or N·τ·(spread + (G - 1)/τ_index)."""
    as_of = out.frame.as_of
    paid = int(leg.periods.pay.searchsorted(as_of, "right"))
    if paid == len(leg.periods.pay):
        return
    start, end, pay, accrual = (column[paid:] for column in leg.periods)
    size = leg.notionals[paid:] * accrual
    flows = make_flows(len(pay), currency=out.currency(leg.currency), pay=pay - as_of)
    amounts = leg.sign * size * leg.rates[paid:]
    if leg.index:
        weights = leg.sign * leg.index.basis * size / (end - start)
        amounts -= weights
        set_growth(out, flows, leg.index, start, end, weights)
    flows["amount"] = amounts
    if bears_spread:
        flows["annuity"] = size * (np.maximum(end, as_of) - np.maximum(start, as_of)) / (end - start)
    out.add_flows(flows)
    if leg.exchanges is not None:
        repaid = -leg.sign * np.diff(leg.notionals, prepend=0.0, append=0.0)
        for step in np.flatnonzero(repaid):
            out.add_payment(leg.currency, int(leg.exchanges[step]), repaid[step])


def set_growth(out: Resolution, flows: Records, index: Index, start: Ints, end: Ints, weights: Floats) -> None:
    """Makes unpaid flows depend on an index over increasing periods, and notes the quotes that this needs."""
    as_of, calendar = out.frame.as_of, out.conventions.calendar(index.calendar)
    flows["weight"], flows["index"], flows["start"], flows["end"] = weights, index.number, start - as_of, end - as_of
    out.needs.add(Need("curve", index.name))
    if index.tenor is None:
        flows["overnight"], flows["fixing"] = True, start - as_of
        if calendar.adjust(int(start[0]), "preceding") < as_of:
            out.needs.add(Need("fixing", index.name, int(start[0]) - as_of, min(int(end[-1]) - as_of, 0)))
    else:
        fixing = calendar.advance(start, -index.fixing_lag) if index.fixing_lag else calendar.adjust(start, "preceding")
        flows["fixing"] = fixing = fixing - as_of
        out.needs.update(Need("fixing", index.name, day, day + 1) for day in fixing[: fixing.searchsorted(0)].tolist())
