"""A leg's coupons and exchanges of notional."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numba import types

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Floats, Ints, Records, join_records
from livexva_engine.compiled import BOOL, F1, FLOAT, I1, INT, kernel
from livexva_engine.dates.calendars import parse_roll
from livexva_engine.dates.conventions import MAX_LAG, Index
from livexva_engine.dates.day_counts import parse_day_count
from livexva_engine.dates.days import Tenor, parse_day
from livexva_engine.dates.schedule import STUBS, Periods, ScheduleRule, parse_frequency, periods
from livexva_engine.errors import Invalid, between, decimal_rate, one_of, positive
from livexva_engine.products.fixings import Fixing, Stub, read_stubs, set_index, tenor_ends
from livexva_engine.products.flows import FLOW, FLOWS, make_flows
from livexva_engine.products.resolution import Resolution


class LegDefaults(NamedTuple):
    """What a leg follows where its terms are silent."""

    frequency: Tenor | None
    day_count: str
    calendar: str
    payment_lag: int

    @classmethod
    def of(cls, index: Index) -> LegDefaults:
        return cls(index.float_frequency, index.day_count, index.calendar, index.payment_lag)


@dataclass(slots=True)
class ScheduledLeg:
    currency: str
    sign: float  # 1 if we receive it
    index: Index | None
    periods: Periods
    rule: ScheduleRule
    notionals: Floats  # by period
    amortises: bool
    rates: Floats  # by period: the fixed rate, or the spread
    terms: pb.Leg
    fixing: Fixing
    stubs: dict[int, Stub]  # by the start of their period

    @property
    def last_day(self) -> int:
        return int(self.periods.pay[-1])

    @property
    def span(self) -> tuple[int, int]:
        return int(self.periods.start[0]), int(self.periods.end[-1])

    def since(self, day: int) -> ScheduledLeg:
        """The periods that start on or after a day."""
        return self.part(slice(int(self.periods.start.searchsorted(day)), None))

    def part(self, chosen: slice) -> ScheduledLeg:
        dates = Periods(*(column[chosen] for column in self.periods))  # type: ignore[arg-type]
        return replace(self, periods=dates, notionals=self.notionals[chosen], rates=self.rates[chosen])

    def exchange_days(self) -> Ints:
        """When notional may move: at the start, then after each period."""
        later = self.periods.pay
        if self.terms.HasField("exchange_lag"):
            later = self.rule.paid(self.periods.end, int(between("exchange_lag", self.terms.exchange_lag, 0, MAX_LAG)))
        return np.append(self.rule.paid(int(self.periods.start[0]), 0), later)

    def mean_notional(self, as_of: int) -> float:
        """Weighted by the time that remains of each period."""
        if not self.amortises:
            return float(self.notionals[0])
        days = np.maximum(self.periods.end, as_of) - np.maximum(self.periods.start, as_of)
        return float(days @ self.notionals / days.sum() if days.any() else self.notionals[-1])


def schedule_leg(out: Resolution, leg: pb.Leg, index: Index | None, defaults: LegDefaults, sign: float) -> ScheduledLeg:
    has_lag = leg.HasField("payment_lag")
    rule = ScheduleRule(
        frequency=parse_frequency("frequency", leg.frequency) if leg.frequency else defaults.frequency,
        day_count=parse_day_count("day_count", leg.day_count) if leg.day_count else defaults.day_count,
        calendar=out.conventions.calendar(leg.calendar or defaults.calendar),
        payment_lag=int(between("payment_lag", leg.payment_lag, 0, MAX_LAG)) if has_lag else defaults.payment_lag,
        roll=parse_roll(leg.roll_convention),
        stub=one_of("stub", leg.stub or STUBS[0], STUBS),
        end_of_month=leg.end_of_month,
        period_dates=tuple(out.days("period_dates", leg.period_dates)) if leg.period_dates else (),
        start_roll=leg.start_convention and parse_roll(leg.start_convention),
        end_roll=leg.end_convention and parse_roll(leg.end_convention),
        payment_roll=parse_roll(leg.payment_convention or "following"),
        payment_calendar=out.conventions.calendar(leg.payment_calendar) if leg.payment_calendar else None,
    )
    end = out.day("end", leg.end)
    dates = periods(out.day("start", leg.start), end, rule)

    first = 0.0 if leg.resets and not leg.notional else positive("notional", leg.notional)
    notionals = stepped(dates, rule, "notional", first, leg.notional_steps, _not_negative)
    name, rate, steps = (
        ("spread", leg.floating.spread, leg.floating.spread_steps)
        if index
        else ("rate", leg.fixed.rate, leg.fixed.rate_steps)
    )
    rates = stepped(dates, rule, name, decimal_rate(name, rate), steps, decimal_rate)
    amortises = bool(leg.notional_steps)
    fixing, stubs = (Fixing.of(leg.floating, index), read_stubs(out, leg, dates)) if index else (Fixing(), {})
    whole = ScheduledLeg(leg.currency, sign, index, dates, rule, notionals, amortises, rates, leg, fixing, stubs)
    # A leg ends when its notional is last repaid.
    return whole.part(slice(int(notionals.nonzero()[0].max(initial=0)) + 1)) if amortises else whole


def stepped(
    dates: Periods,
    rule: ScheduleRule,
    name: str,
    first: float,
    steps: Sequence[pb.Step],
    check: Callable[[str, float], float],
) -> Floats:
    """A value for each period."""
    values, before = np.empty(len(dates.start)), 0
    values.fill(first)
    for step in steps or ():
        day = parse_day(f"a date in {name}_steps", step.date)
        if day <= before:
            raise Invalid(f"the dates in {name}_steps must increase")
        # The step's date is unadjusted, and its period may have been rolled back to before it.
        later = dates.start >= min(day, rule.calendar.adjust(day, rule.roll))
        before = day
        if not later.any():
            raise Invalid(f"no period starts on or after {step.date}, which is in {name}_steps")
        values[later] = check(f"a value in {name}_steps", step.value)
    return values


def _not_negative(field: str, value: float) -> float:
    return between(field, value, 0, 1e16)


@kernel(types.void(FLOWS, I1, I1, I1, F1, F1, F1, FLOAT, FLOAT, BOOL, INT, INT))
def _fill_coupons(
    flows: Records,
    start: Ints,
    end: Ints,
    pay: Ints,
    accrual: Floats,
    notionals: Floats,
    rates: Floats,
    sign: float,
    basis: float,
    bears_spread: bool,
    currency: int,
    as_of: int,
) -> None:
    """From the last periods. A coupon is N·τ·rate, plus N·τ·(G - 1)·basis/days if it floats; `basis` is 0 if not."""
    for row in range(len(flows)):
        flow, i = flows[row], row + len(pay) - len(flows)
        size, days = notionals[i] * accrual[i], end[i] - start[i]
        flow["currency"] = currency
        flow["pay"] = pay[i] - as_of
        flow["start"] = start[i] - as_of
        flow["end"] = end[i] - as_of
        flow["weight"] = sign * size * basis / days
        flow["amount"] = sign * size * rates[i] - flow["weight"]
        if bears_spread:
            flow["annuity"] = size * (max(end[i], as_of) - max(start[i], as_of)) / days


def coupons(out: Resolution, leg: ScheduledLeg, bears_spread: bool) -> Records:
    """Those after as_of: one for each period, but two for an interpolated stub."""
    if not leg.stubs:
        return _coupons(out, leg, bears_spread)
    parts = []
    for period, start in enumerate(leg.periods.start.tolist()):
        one = leg.part(slice(period, period + 1))
        if stub := leg.stubs.get(start):
            for index, share in stub.shares:
                piece = replace(one, index=index, notionals=share * one.notionals, rates=one.rates + stub.rate)
                parts.append(_coupons(out, piece, bears_spread, over_tenor=True))
        else:
            parts.append(_coupons(out, one, bears_spread))
    return join_records(parts, FLOW)


def _coupons(out: Resolution, leg: ScheduledLeg, bears_spread: bool, over_tenor: bool = False) -> Records:
    as_of, basis = out.frame.as_of, leg.index.basis if leg.index else 0.0
    paid = int(leg.periods.pay.searchsorted(as_of, "right"))
    flows = make_flows(len(leg.periods.pay) - paid)
    if len(flows):
        currency = out.currency(leg.currency)
        _fill_coupons(flows, *leg.periods, leg.notionals, leg.rates, leg.sign, basis, bears_spread, currency, as_of)
        if leg.index and leg.index.tenor and (over_tenor or leg.index.tenor != leg.rule.frequency):
            _project_over_tenor(out, flows, leg.index, leg.periods.start[paid:])
        if leg.index:
            set_index(out, flows, leg.index, leg.periods.start[paid:], int(leg.periods.end[-1]), leg.fixing)
    return flows


def _project_over_tenor(out: Resolution, flows: Records, index: Index, starts: Ints) -> None:
    """A term rate that is paid at another frequency is still the rate for its own tenor."""
    ends = tenor_ends(out, index, starts) - out.frame.as_of
    weights = flows["weight"] * (flows["end"] - flows["start"]) / (ends - flows["start"])
    flows["amount"] += flows["weight"] - weights
    flows["weight"], flows["end"] = weights, ends


def add_leg(out: Resolution, leg: ScheduledLeg, bears_spread: bool) -> None:
    out.add_flows(coupons(out, leg, bears_spread), leg.last_day)
    if leg.terms.exchange_notional:
        outstanding = np.concatenate([[0.0], leg.notionals, [0.0]])
        days = leg.exchange_days()
        repaid = leg.sign * (outstanding[:-1] - outstanding[1:])
        if leg.terms.no_initial_exchange:
            repaid[0] = 0.0
        for step in repaid.nonzero()[0]:
            out.add_payment(leg.currency, int(days[step]), repaid[step])
