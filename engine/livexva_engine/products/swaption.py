"""European and Bermudan swaptions."""

from __future__ import annotations

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Ints, join_records
from livexva_engine.dates.conventions import MAX_LAG
from livexva_engine.dates.days import iso
from livexva_engine.errors import Invalid, Unmet, between, one_of
from livexva_engine.products.flows import FLOW, NONE
from livexva_engine.products.legs import ScheduledLeg, coupons
from livexva_engine.products.resolution import Resolution, sign_of
from livexva_engine.products.resolved import Moneyness, Right
from livexva_engine.products.swap import legs_since, schedule_swap, shared_starts

_NOTICE_DAYS = 2


def _legs(out: Resolution, swap: pb.Swap) -> tuple[ScheduledLeg, ScheduledLeg]:
    legs = sorted(schedule_swap(out, swap), key=lambda leg: bool(leg.index))
    if (
        [bool(leg.index) for leg in legs] != [False, True]
        or legs[0].currency != legs[1].currency
        or legs[0].sign == legs[1].sign
    ):
        raise Invalid("the swap must pay a fixed leg for a floating one, or the reverse, in one currency")
    if swap.exercised_on or any(leg.exchange_notional or leg.resets for leg in swap.legs):
        raise Invalid("the swap can have no exchange of notional, and no exercised_on")
    return legs[0], legs[1]


def _exercise_days(
    out: Resolution, trade: pb.Swaption, fixed: ScheduledLeg, entries: Ints, first_start: int
) -> list[int]:
    notice = int(between("notice_days", trade.notice_days, 0, MAX_LAG))
    last_start = int(entries.max(initial=0))
    listed = [out.day("expiry", trade.expiry)]
    if trade.exercise_dates:
        listed = out.days("expiry and exercise_dates", [trade.expiry, *trade.exercise_dates])
    days = sorted({out.adjusted(day, trade.exercise_convention, trade.exercise_calendar, notice) for day in listed})
    start, end = (min(out.day(name, getattr(leg, name)) for leg in trade.swap.legs) for name in ("start", "end"))
    expiry = days[0]
    if expiry >= end:
        raise Invalid(f"expiry {trade.expiry} must be before the swap's end, {iso(end)}")
    if one_of("exercise", trade.exercise.lower() or "european", ("european", "bermudan")) == "european":
        if trade.exercise_dates:
            raise Invalid("exercise_dates are for a Bermudan")
        if expiry > max(start, first_start):
            raise Invalid(f"expiry {trade.expiry} must not be after the swap's start, {iso(start)}")
        return [expiry]
    if not trade.exercise_dates:
        notices = fixed.rule.calendar.advance(fixed.periods.start[1:], -_NOTICE_DAYS).tolist()
        days += [day for day in notices if expiry < day <= last_start]
    if days[-1] > max(last_start, start):
        raise Invalid(f"the legs start no period together on or after the exercise date {iso(days[-1])}")
    return days


def resolve_swaption(out: Resolution, trade: pb.Swaption) -> None:
    sign = sign_of(trade.side, pb.SIDE_BUY, pb.SIDE_SELL)
    as_of = out.frame.as_of
    is_physical = one_of("settlement", trade.settlement.lower() or "physical", ("physical", "cash")) == "physical"
    fixed, floating = _legs(out, trade.swap)
    entries = shared_starts([fixed, floating])
    days = _exercise_days(out, trade, fixed, entries, min(fixed.span[0], floating.span[0]))
    if days[-1] <= as_of:
        if is_physical and fixed.last_day > as_of:
            raise Unmet(
                f"expired on {iso(days[-1])}: roll past that date, or put its swap in its place if it was exercised"
            )
        return
    exercise = np.array([day - as_of for day in days if day > as_of])
    if (first := as_of + int(exercise[0])) > min(out.day("start", leg.start) for leg in trade.swap.legs):
        fixed, floating = legs_since([fixed, floating], first)

    flows = join_records([coupons(out, fixed, bears_spread=True), coupons(out, floating, bears_spread=False)], FLOW)
    entered = np.append(0, entries - as_of)[entries.searchsorted(flows["start"] + as_of, "right")]
    last = np.maximum(exercise.searchsorted(entered, "right") - 1, 0)
    # A rate that fixes just before the exercise is taken to fix with it, so that the swap is a function of one state.
    flows["fixing"] = np.maximum(flows["fixing"], exercise[last])
    out.needs = {need for need in out.needs if need.family != "fixing"}
    out.add_right(Right(sign, exercise, flows, np.zeros_like(last), last, is_physical, NONE))

    notional = fixed.mean_notional(as_of)
    if is_physical:
        out.add_annuity(flows)
    else:
        out.add_payment(fixed.currency, days[-1], 0.0, annuity=notional * out.years(days[-1]))
    strike = float(np.average(fixed.rates, weights=fixed.periods.accrual * fixed.notionals + 1e-30))
    option = Moneyness(flows.tobytes(), strike, fixed.sign < 0, out.years(days[-1]))
    out.add_rate_position(fixed.currency, sign, notional, fixed.span, out.last_day, option=option)
