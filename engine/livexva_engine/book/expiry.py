"""What becomes of an option whose exercise dates a roll passes."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from livexva.v1.trade_pb2 import SIDE_BUY, SIDE_PAY, SIDE_RECEIVE, SIDE_SELL, FxOption, Option, Trade
from livexva_engine.book.later_markets import LaterMarkets
from livexva_engine.dates.days import iso, parse_day
from livexva_engine.errors import Unmet
from livexva_engine.market.market import Need
from livexva_engine.products.resolved import ResolvedTrade


class _Exercise(NamedTuple):
    gain: float  # to us, in the base currency
    underlying: Trade | None = None  # the trade that it is worth, unless it is paid at once


def _direction(option: FxOption | Option) -> int:
    """1 if we gain when the price rises."""
    return 1 if (option.side == SIDE_BUY) == (option.option.lower() == "call") else -1


def _enter_swap(held: Trade, day: int, markets: LaterMarkets) -> _Exercise:
    taken = Trade(trade_id=held.trade_id, swap=held.swaption.swap)
    if any(parse_day("start", leg.start) < day for leg in taken.swap.legs):
        taken.swap.exercised_on = iso(day)
    if held.swaption.side == SIDE_SELL:
        for leg in taken.swap.legs:
            leg.side = SIDE_PAY if leg.side == SIDE_RECEIVE else SIDE_RECEIVE
    return _Exercise(markets.npv(day, taken), taken)


def _exchange_currencies(held: Trade, day: int, markets: LaterMarkets) -> _Exercise:
    """One that delivers later leaves a forward."""
    option = held.fx_option
    if option.delivery <= option.expiry:
        spot = markets.on(day).market.spot
        gain = option.notional * spot(option.currency) - option.notional2 * spot(option.currency2)
        return _Exercise(_direction(option) * gain)
    taken = Trade(trade_id=held.trade_id)
    forward = taken.fx_forward
    forward.side = SIDE_BUY if _direction(option) > 0 else SIDE_SELL
    forward.currency, forward.currency2 = option.currency, option.currency2
    forward.notional, forward.notional2 = option.notional, option.notional2
    forward.end = option.delivery
    forward.calendar, forward.roll_convention = "WEEKENDS", "unadjusted"
    return _Exercise(markets.npv(day, taken), taken)


def _settle_price(held: Trade, day: int, markets: LaterMarkets) -> _Exercise:
    """A commodity's fixing for the day comes before its curve."""
    option = getattr(held, held.WhichOneof("product") or "")
    market = markets.on(day).market
    market.check(Need("underlying", option.underlying))
    fixing = market.price_fixings("price_fixing", option.underlying).get(0)
    price = fixing or float(market.forwards[option.underlying].curve(0))
    return _Exercise(_direction(option) * option.quantity * (price - option.strike) * market.spot(option.currency))


# For every product that has options or a right. None if it stays as it is, since its fixings decide what it pays.
_EXERCISES: dict[str, Callable[[Trade, int, LaterMarkets], _Exercise] | None] = {
    "swaption": _enter_swap,
    "fx_option": _exchange_currencies,
    "equity_option": _settle_price,
    "commodity_option": _settle_price,
    "cap_floor": None,
}


def follow(trade: Trade, resolved: ResolvedTrade, markets: LaterMarkets, end: int) -> tuple[Trade, str]:
    """The trade as it stands on day `end`, and "exercised", "expired" or "terminated" if its right has gone."""
    right, options, termination = resolved.right, resolved.options, resolved.termination
    if (remaining := right.days if right else options.expiries if options else None) is None:
        return trade, ""
    if (product := trade.WhichOneof("product") or "") not in _EXERCISES:
        raise Unmet(f"a roll has no rule for the exercise of its {product}")
    if not (exercise := _EXERCISES[product]):
        return trade, ""

    start, terms = markets.start.market.frame.as_of, getattr(trade, product)
    days = (remaining + start).tolist()
    if getattr(terms, "exercise", "").lower() == "american":  # its dates are only the model's
        days = sorted({min(end, days[-1]), days[-1]})
    broken = start + termination.mandatory if termination and termination.mandatory else end + 1
    held = Trade(trade_id=trade.trade_id, **{product: terms})  # without its fees
    holder = -1 if terms.side == SIDE_SELL else 1
    for day in (day for day in days if day <= end and day < broken):
        gain, underlying = exercise(held, day, markets)
        continuation = markets.npv(day, held) if day < days[-1] else 0.0
        if holder * gain > holder * continuation:
            is_cash = right and not right.is_physical
            return _remainder(trade, None if is_cash else underlying), "exercised"
        if day == days[-1]:
            return _remainder(trade, None), "expired"
    return (Trade(), "terminated") if broken <= end else (trade, "")


def _remainder(trade: Trade, taken: Trade | None) -> Trade:
    """What was taken, or nothing, with the trade's id, its fees and the break clause of a swap."""
    rest = Trade(trade_id=trade.trade_id, netting_set=trade.netting_set, payments=trade.payments)
    rest.exposure_hedge = trade.exposure_hedge
    if taken:
        rest.MergeFrom(taken)
        if taken.HasField("swap") and trade.HasField("break_clause"):
            rest.break_clause.CopyFrom(trade.break_clause)
    return rest
