"""Options on a price: of a currency, an equity or a commodity."""

from __future__ import annotations

import math

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Ints, Records
from livexva_engine.errors import Invalid, Unmet, one_of, positive
from livexva_engine.market.frame import Underlying
from livexva_engine.products.flows import make_flows
from livexva_engine.products.fx import exchanged
from livexva_engine.products.resolution import Resolution, sign_of
from livexva_engine.products.resolved import Moneyness, Right

_AMERICAN_STEP, _MOST_AMERICAN_DATES = 7, 104  # weekly, or further apart for an option of over two years


def _is_call(option: str) -> bool:
    return one_of("option", option.lower(), ("call", "put")) == "call"


def _exchanges(
    out: Resolution,
    asset: str | Underlying,
    units: float,
    currency: str,
    cost: float,
    is_call: bool,
    days: Ints,
    delay: int = 0,
) -> Records:
    """For each day, the flow that exercise brings in and then the one that it pays out, both `delay` days later."""
    pairs = make_flows(
        2 * len(days),
        currency=out.currency(currency),
        pay=days.repeat(2) + delay - out.frame.as_of,
        cross=isinstance(asset, str),
    )
    delivered, paid = (pairs[::2], pairs[1::2]) if is_call else (pairs[1::2], pairs[::2])
    delivered["amount"], paid["amount"] = (units, -cost) if is_call else (-units, cost)
    paid["annuity"] = units
    out.link(delivered, asset, currency, days, days + delay)
    out.add_payment(currency, int(days[-1]), 0.0, annuity=cost * out.years(int(days[-1])))
    return pairs


def resolve_fx_option(out: Resolution, trade: pb.FxOption) -> None:
    sign = sign_of(trade.side, pb.SIDE_BUY, pb.SIDE_SELL)
    is_call = _is_call(trade.option)
    amounts = exchanged(trade)
    expiry = out.day("expiry", trade.expiry)
    if (delivery := out.day("delivery", trade.delivery or trade.expiry)) < expiry:
        raise Invalid(f"delivery {trade.delivery} must not be before expiry {trade.expiry}")
    if delivery <= out.frame.as_of:
        return
    if expiry <= out.frame.as_of:
        raise Unmet(
            f"expired on {trade.expiry}: roll past that date, or put its forward in its place if it was exercised"
        )
    # A call on one currency is a put on the other. The supervisory delta is not symmetric, so one way round is chosen:
    # the price is in the base currency, or else in the later of the two by name.
    if trade.currency == out.frame.base_currency or (trade.currency > trade.currency2 != out.frame.base_currency):
        amounts, is_call = amounts[::-1], not is_call
    (asset, units), (currency, cost) = amounts
    pairs = _exchanges(out, asset, units, currency, cost, is_call, np.array([expiry]), delivery - expiry)
    out.add_options(sign, pairs, np.array([expiry]))
    out.add_fx_position(sign, amounts, delivery, Moneyness(pairs.tobytes(), cost / units, is_call, out.years(expiry)))


def _exercise_days(out: Resolution, trade: pb.Option) -> list[int]:
    expiry, as_of = out.day("expiry", trade.expiry), out.frame.as_of
    style = one_of("exercise", trade.exercise.lower() or "european", ("european", "bermudan", "american"))
    if (style == "bermudan") != bool(trade.exercise_dates):
        raise Invalid("a Bermudan option needs exercise_dates, and no other takes them")
    days = out.days("exercise_dates", trade.exercise_dates)
    if days and days[-1] > expiry:
        raise Invalid(f"the exercise date {trade.exercise_dates[-1]} is after the expiry, {trade.expiry}")
    if style == "american":
        step = max(_AMERICAN_STEP, math.ceil((expiry - as_of) / _MOST_AMERICAN_DATES))
        days = list(range(as_of + 1, expiry, step))
    return sorted(day for day in {*days, expiry} if day > as_of)


def resolve_option(out: Resolution, trade: pb.Option, family: str) -> None:
    sign = sign_of(trade.side, pb.SIDE_BUY, pb.SIDE_SELL)
    is_call = _is_call(trade.option)
    underlying = out.frame.underlying(family, trade.underlying, trade.currency)
    units, strike = positive("quantity", trade.quantity), positive("strike", trade.strike)
    if not (days := _exercise_days(out, trade)):
        return
    pairs = _exchanges(out, underlying, units, trade.currency, units * strike, is_call, np.array(days))
    if len(days) == 1:
        out.add_options(sign, pairs, np.array(days))
    else:
        own_day = np.arange(len(days)).repeat(2)
        out.add_right(Right(sign, np.array(days) - out.frame.as_of, pairs, own_day, own_day, False, underlying.number))
    out.add_price_position(
        underlying, sign, units, days[-1], Moneyness(pairs[-2:].tobytes(), strike, is_call, out.years(days[-1]))
    )
