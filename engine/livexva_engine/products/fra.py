"""Forward rate agreements."""

from __future__ import annotations

from livexva.v1 import trade_pb2 as pb
from livexva_engine.dates.calendars import parse_roll
from livexva_engine.dates.conventions import currency_code
from livexva_engine.dates.schedule import ScheduleRule, periods
from livexva_engine.errors import Invalid, decimal_rate, positive
from livexva_engine.products.fixings import Fixing, set_index
from livexva_engine.products.flows import make_flows
from livexva_engine.products.resolution import Resolution, sign_of


def resolve_fra(out: Resolution, fra: pb.Fra) -> None:
    """At the start, the payer of K receives N·τ·(L - K)/(1 + L·τ), which is N - N·(1 + K·τ)/G."""
    sign = sign_of(fra.side, pb.SIDE_PAY, pb.SIDE_RECEIVE)
    notional = positive("notional", fra.notional)
    index = out.conventions.index(fra.index, currency_code("currency", fra.currency))
    if index.tenor is None:
        raise Invalid(f"a FRA needs a term index, and {index.name} is an overnight one")
    calendar = out.conventions.calendar(fra.calendar or index.calendar)
    rule = ScheduleRule(None, index.day_count, calendar, roll=parse_roll(fra.roll_convention))
    start, end, _, accrual = periods(out.day("start", fra.start), out.day("end", fra.end), rule)
    if end[0] > index.tenor.after(index.tenor.after(int(start[0]))) + 7:
        raise Invalid(f"the period is more than twice the tenor of {index.name}")
    weights = -sign * notional * (1 + decimal_rate("rate", fra.rate) * accrual)
    settlement = calendar.advance(int(start[0]), 0)
    if (pay := settlement - out.frame.as_of) > 0:
        currency = out.currency(fra.currency)
        flows = make_flows(1, currency=currency, pay=pay, amount=sign * notional, power=-1, annuity=notional * accrual)
        flows["weight"] = weights
        flows["start"] = start - out.frame.as_of
        flows["end"] = end - out.frame.as_of
        set_index(out, flows, index, start, int(end[0]), Fixing.of(fra, index))
        out.add_flows(flows, settlement)
        # Basel's own example runs a FRA's maturity to the end of its period (CRE52.32).
        out.add_rate_position(fra.currency, sign, notional, (int(start[0]), int(end[0])), int(end[0]))
