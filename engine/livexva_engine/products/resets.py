"""The leg of a cross-currency swap whose notional follows the exchange rate."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import join_records
from livexva_engine.errors import Invalid
from livexva_engine.products.flows import FLOW, make_flows
from livexva_engine.products.fx import SPOT_LAG
from livexva_engine.products.legs import ScheduledLeg, coupons
from livexva_engine.products.resolution import Resolution


def leg_that_sets(leg: ScheduledLeg, legs: list[ScheduledLeg], swap: pb.Swap) -> ScheduledLeg:
    others = [other for other in legs if other.currency != leg.currency]
    if len(legs) != 2 or not others or all(terms.resets for terms in swap.legs):
        raise Invalid("only one leg of a two-leg cross-currency swap can reset")
    if leg.amortises or not leg.terms.exchange_notional or leg.terms.no_initial_exchange:
        raise Invalid("a leg that resets must exchange its notional, and takes no notional_steps")
    return others[0]


def add_resetting_leg(out: Resolution, leg: ScheduledLeg, other: ScheduledLeg, bears_spread: bool) -> None:
    """Each period lends its own notional: any stated one at first, and then the other leg's at a new exchange rate."""
    as_of = out.frame.as_of
    starts = leg.periods.start
    days = leg.exchange_days()
    notionals = other.notionals[np.maximum(other.periods.start.searchsorted(starts, "right") - 1, 0)]
    stated = leg.terms.notional
    notionals[0] = stated or notionals[0]
    calendar = out.conventions.calendar(leg.terms.reset_calendar) if leg.terms.reset_calendar else leg.rule.calendar
    every = coupons(out, replace(leg, notionals=notionals), bears_spread)
    rows = [*every["start"].searchsorted(starts - as_of).tolist(), len(every)]  # where each period's coupons begin
    for period in np.flatnonzero(np.maximum(leg.periods.pay, days[1:]) > as_of).tolist():
        size = leg.sign * notionals[period]
        interest = every[rows[period] : rows[period + 1]]
        moves = [(days[period], -size), (days[period + 1], size)]
        if days[period + 1] == leg.periods.pay[period]:  # one flow fewer to simulate
            interest["amount"][0] += moves.pop()[1]
        currency = out.currency(leg.currency)
        lent = [make_flows(1, currency=currency, pay=day - as_of, amount=move) for day, move in moves if day > as_of]
        flows = join_records([interest, *lent], FLOW)
        if period or not stated:
            flows["annuity"] *= stated / other.notionals[0]
            start = int(starts[period])
            out.link(flows, other.currency, leg.currency, calendar.advance(start, -SPOT_LAG), start)
        out.add_flows(flows, leg.last_day)
