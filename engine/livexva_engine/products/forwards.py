"""Forwards on equities and commodities, and commodity swaps."""

from __future__ import annotations

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Ints
from livexva_engine.dates.calendars import Calendar, parse_roll
from livexva_engine.dates.conventions import MAX_LAG
from livexva_engine.dates.schedule import ScheduleRule, parse_frequency, periods
from livexva_engine.errors import between, one_of, positive
from livexva_engine.market.frame import Underlying
from livexva_engine.products.flows import make_flows
from livexva_engine.products.resolution import Resolution, sign_of


def _terms(
    out: Resolution, trade: pb.Forward | pb.CommoditySwap, family: str
) -> tuple[Underlying, float, float, Calendar]:
    underlying = out.frame.underlying(family, trade.underlying, trade.currency)
    calendar = out.conventions.calendar(trade.calendar or out.conventions.currency_calendar(trade.currency))
    return underlying, positive("quantity", trade.quantity), between("strike", trade.strike, 0, 1e12), calendar


def _add_purchase(
    out: Resolution, underlying: Underlying, units: float, strike: float, fixings: Ints, pay: int, years: float
) -> None:
    """On day `pay`, units times the mean price on the days `fixings`, less the strike."""
    currency = underlying.currency
    flows = make_flows(
        len(fixings), currency=out.currency(currency), pay=pay - out.frame.as_of, amount=units / len(fixings)
    )
    out.link(flows, underlying, currency, fixings, fixings)
    out.add_flows(flows, pay)
    out.add_payment(currency, pay, -units * strike, annuity=abs(units) * strike * years)


def resolve_forward(out: Resolution, trade: pb.Forward, family: str) -> None:
    sign = sign_of(trade.side, pb.SIDE_BUY, pb.SIDE_SELL)
    underlying, units, strike, calendar = _terms(out, trade, family)
    if (day := calendar.adjust(out.day("end", trade.end), parse_roll(trade.roll_convention))) > out.frame.as_of:
        _add_purchase(out, underlying, sign * units, strike, np.array([day]), day, out.years(day))
        out.add_price_position(underlying, sign, units, day)


def resolve_commodity_swap(out: Resolution, trade: pb.CommoditySwap) -> None:
    sign = sign_of(trade.side, pb.SIDE_PAY, pb.SIDE_RECEIVE)
    as_of = out.frame.as_of
    underlying, units, strike, calendar = _terms(out, trade, "commodity")
    averaging = one_of("averaging", trade.averaging.lower() or "daily", ("daily", "inclusive", "none"))
    frequency = parse_frequency("fixed_frequency", trade.fixed_frequency or "1M")
    lag = int(between("payment_lag", trade.payment_lag, 0, MAX_LAG))
    rule = ScheduleRule(frequency, "ACT/365F", calendar, lag, parse_roll(trade.roll_convention))
    first = out.day("start", trade.start)
    last = out.day("end", trade.end)
    unfixed = 0.0
    if averaging == "inclusive":  # periods are whole days, so only the payments are adjusted
        rule = rule._replace(roll="unadjusted", stub="short_last", payment_roll=rule.roll)
        dates = periods(first, last + 1, rule)
        dates = dates._replace(pay=rule.paid(dates.end - 1, lag))
    else:
        dates = periods(first, last, rule)
    for start, end, pay in zip(*(column[dates.pay > as_of].tolist() for column in dates[:3]), strict=True):
        fixings = calendar.between(start, start if averaging == "none" else end)
        days = np.array(fixings if len(fixings) else [calendar.adjust(end, "preceding")])
        _add_purchase(out, underlying, sign * units, strike, days, pay, out.years(pay))
        unfixed += units * float(np.mean(days > as_of))
    if dates.pay[-1] > as_of:
        out.add_price_position(underlying, sign, unfixed, int(dates.pay[-1]))
