"""Caps, floors and collars."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from livexva.v1 import trade_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.dates.conventions import currency_code
from livexva_engine.errors import Invalid, decimal_rate
from livexva_engine.products.flows import NONE
from livexva_engine.products.legs import LegDefaults, ScheduledLeg, coupons, schedule_leg, stepped
from livexva_engine.products.resolution import Resolution, sign_of
from livexva_engine.products.resolved import Moneyness


def resolve_cap_floor(out: Resolution, trade: pb.CapFloor) -> None:
    sign, terms = sign_of(trade.side, pb.SIDE_BUY, pb.SIDE_SELL), trade.leg
    if terms.HasField("fixed") or terms.exchange_notional or terms.resets:
        raise Invalid("the leg must be a floating one, with no exchange of notional")
    index = out.conventions.index(terms.floating.index, currency_code("currency", terms.currency))
    leg = schedule_leg(out, terms, index, LegDefaults.of(index), 1.0)
    if leg.stubs:
        raise Invalid("a cap or floor takes no first_stub or last_stub")
    strikes = {
        name: stepped(
            leg.periods, leg.rule, "strike", decimal_rate("strike", given.rate), given.rate_steps, decimal_rate
        )
        for name, given in (("cap", trade.cap), ("floor", trade.floor))
        if trade.HasField(name)
    }
    if not strikes:
        raise Invalid("needs a cap's strike, a floor's, or both")
    if len(strikes) == 2 and (strikes["floor"] > strikes["cap"]).any():
        raise Invalid("a collar's floor must not be above its cap")
    for number, (name, strike) in enumerate(strikes.items()):
        _add_strip(out, leg, strike - leg.rates, name == "cap", -sign if number else sign, is_first=not number)


def _add_strip(out: Resolution, leg: ScheduledLeg, strikes: Floats, is_cap: bool, sign: float, is_first: bool) -> None:
    """A caplet is the option to receive N·G and pay N·(1 + K·τ); a floorlet is the reverse."""
    flows = coupons(out, replace(leg, rates=-strikes), bears_spread=True)
    as_of = out.frame.as_of
    if is_first:
        out.add_annuity(flows)
    periods = np.arange(len(strikes) - len(flows), len(strikes))[flows["weight"] > 0]
    flows = flows.compress(flows["weight"] > 0)
    if not len(flows):
        return
    if (flows["amount"] >= 0).any():
        raise Invalid("strike is too far below zero")
    pairs = flows.repeat(2)
    floating, fixed = (pairs[::2], pairs[1::2]) if is_cap else (pairs[1::2], pairs[::2])
    floating["amount"], floating["annuity"], fixed["weight"], fixed["index"] = 0.0, 0.0, 0.0, NONE
    if not is_cap:
        floating["weight"] *= -1
        fixed["amount"] *= -1
    expiries = np.where(flows["overnight"], flows["end"], flows["fixing"]).astype(np.int64) + as_of
    out.add_options(sign, pairs, expiries)

    # SA-CCR takes each caplet as a trade. One that has fixed has no delta.
    starts, ends, pays = (column[periods].tolist() for column in leg.periods[:3])
    for row, (period, expiry) in enumerate(zip(periods.tolist(), expiries.tolist(), strict=True)):
        is_live = expiry > as_of
        weighs = is_first and row == len(periods) - 1
        option = Moneyness(pairs[2 * row : 2 * row + 2].tobytes(), float(strikes[period]), is_cap, out.years(expiry))
        terms = float(leg.notionals[period]), (starts[row], ends[row]), pays[row]
        out.add_rate_position(leg.currency, sign * is_live, *terms, option=option if is_live else None, weighs=weighs)
