"""Moving the valuation date, as one Change."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from livexva.v1 import book_pb2 as pb
from livexva.v1.trade_pb2 import SIDE_BUY, SIDE_PAY, SIDE_RECEIVE, SIDE_SELL, Trade
from livexva_engine.book.book import Book
from livexva_engine.book.state import State
from livexva_engine.dates.days import iso, parse_day
from livexva_engine.errors import Invalid, Refusals, Unmet
from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.market.market import Need
from livexva_engine.products.resolve import resolve
from livexva_engine.products.resolved import ResolvedTrade

_OPTIONS = ("swaption", "fx_option", "equity_option", "commodity_option")


def roll(book: Book, as_of: str, quotes: Sequence[pb.Quote]) -> tuple[pb.Change, dict[str, str]]:
    """The change, and what becomes of each trade that ends or is exercised.

    Each exercise on the way is decided as the model would have the holder decide it on that day, on the latest quotes.
    """
    if not (state := book.state):
        raise Unmet("there are no settings yet: load a book first")
    start, day = state.market.frame.as_of, parse_day("as_of", as_of)
    if day <= start:
        raise Invalid(f"as_of {as_of} must be after the present one, {iso(start)}")
    markets = _Markets(state, quotes)
    frame, outcomes, exercised, needs = markets.on(day).market.frame, {}, [], set[Need]()
    with Refusals() as refusals:
        for resolved in (trade for portfolio in state.portfolios.values() for trade in portfolio.trades):
            with refusals.about(f"trade {resolved.trade_id}"):
                trade, outcome = _follow(book.trades[resolved.trade_id], resolved, markets, day)
                later = resolve(trade, frame) if trade.WhichOneof("product") or trade.payments else None
                needs |= later.needs if later else set()
                if not (later and later.last_day):
                    is_broken = resolved.termination and resolved.termination.mandatory == resolved.last_day
                    outcome = "terminated" if is_broken else outcome or "matured"
                elif outcome:
                    exercised.append(trade)
                if outcome:
                    outcomes[resolved.trade_id] = outcome
    markets.on(day).market.check_fixings(needs)
    change = markets.change(day)
    change.remove_trades.extend(outcomes)
    change.put.trades.extend(exercised)
    change.remove_hedges.extend(name for name, hedge in state.hedges.items() if parse_day("end", hedge.end) <= day)
    return change, dict.fromkeys(change.remove_hedges, "matured") | outcomes


class _Markets:
    """The book's market, without its trades, on later days. Quotes by tenor keep their values."""

    def __init__(self, state: State, quotes: Sequence[pb.Quote]) -> None:
        self.start, self._book, self._quotes = state, Book(), quotes
        self._book.state = State(state.setup, state.market, state.fitted, state.environment)
        self._states: dict[int, State] = {}
        self._simulators: list[Simulator] = []

    def change(self, day: int) -> pb.Change:
        """Pillars whose dates have passed go, with nothing that they said of later dates being lost: discount factors
        by date are taken from the new day, and a commodity keeps its price for that day."""
        market, change = self.start.market, pb.Change(put=pb.Book(settings=self.start.setup.settings))
        change.put.settings.as_of, days = iso(day), day - market.frame.as_of
        carried = {}
        for quote in market.quotes:
            if "-" not in quote.point or quote.kind == "fixing":
                continue
            if quote.point <= iso(day):
                change.remove_quotes.append(quote.message())
                if quote.kind == "commodity_forward" and quote.name in market.forwards:
                    spot = quote._replace(point=iso(day), value=float(market.forwards[quote.name].curve(days)))
                    carried[spot[:3]] = spot.message()
            elif quote.kind == "discount_factor":
                carried[quote[:3]] = quote._replace(value=quote.value / float(market.curve(quote.name)(days))).message()
        given = {(quote.kind, quote.name, quote.point) for quote in self._quotes}
        change.put.quotes.extend(
            quote for quote in carried.values() if (quote.kind, quote.name, quote.point) not in given
        )
        change.put.quotes.extend(self._quotes)
        return change

    def on(self, day: int) -> State:
        if day not in self._states:
            self._states[day] = self._book.propose(self.change(day)).state
        return self._states[day]

    def npvs(self, day: int, trades: Iterable[Trade]) -> list[float]:
        state = self.on(day)
        resolved = [resolve(trade, state.market.frame) for trade in trades]
        state.check(need for trade in resolved for need in trade.needs)
        self._simulators = [Simulator(state.environment, like=self._simulators)]
        return self._simulators[0].cube(resolved, Agreement()).totals.trade_npvs.tolist()


def _follow(trade: Trade, resolved: ResolvedTrade, markets: _Markets, end: int) -> tuple[Trade, str]:
    """The trade as it stands on day `end`, and "exercised" or "expired" if its right has gone."""
    start, right, termination = markets.start.market.frame.as_of, resolved.right, resolved.termination
    product, options = trade.WhichOneof("product") or "", resolved.options
    remaining = right.days if right else options.expiries if options else None
    if product not in _OPTIONS or remaining is None:
        return trade, ""
    terms, days = getattr(trade, product), (remaining + start).tolist()
    if getattr(terms, "exercise", "").lower() == "american":  # its dates are only the model's
        days = sorted({min(end, days[-1]), days[-1]})
    broken = start + termination.mandatory if termination and termination.mandatory else end + 1
    for day in (day for day in days if day <= end and day < broken):
        held = Trade(trade_id=trade.trade_id, **{product: terms})  # without its fees
        taken = _taken(held, day)
        gain = sum(markets.npvs(day, [taken])) if taken.WhichOneof("product") else _intrinsic(held, day, markets)
        sign = -1 if terms.side == SIDE_SELL else 1
        if sign * gain > (sign * markets.npvs(day, [held])[0] if day < days[-1] else 0.0):
            return _remainder(
                trade, taken if taken.HasField("fx_forward") or (right and right.is_physical) else None
            ), "exercised"
        if day == days[-1]:
            return _remainder(trade, None), "expired"
    return (Trade(), "terminated") if broken <= end else (trade, "")


def _taken(held: Trade, day: int) -> Trade:
    """What exercise on a day leaves us with: a swaption's swap, or the forward of an FX option that delivers later."""
    taken, option = Trade(trade_id=held.trade_id), held.fx_option
    if option.delivery > option.expiry:
        forward = taken.fx_forward
        forward.side = SIDE_BUY if (option.side == SIDE_BUY) == (option.option.lower() == "call") else SIDE_SELL
        forward.currency, forward.currency2 = option.currency, option.currency2
        forward.notional, forward.notional2 = option.notional, option.notional2
        forward.end, forward.calendar, forward.roll_convention = option.delivery, "WEEKENDS", "unadjusted"
    if held.HasField("swaption"):
        taken.swap.CopyFrom(held.swaption.swap)
        if any(parse_day("start", leg.start) < day for leg in taken.swap.legs):
            taken.swap.exercised_on = iso(day)
        for leg in taken.swap.legs if held.swaption.side == SIDE_SELL else ():
            leg.side = SIDE_PAY if leg.side == SIDE_RECEIVE else SIDE_RECEIVE
    return taken


def _intrinsic(held: Trade, day: int, markets: _Markets) -> float:
    """Of an option on a price, to us, in the base currency. A commodity's fixing for the day comes before its curve."""
    terms, market = getattr(held, held.WhichOneof("product") or ""), markets.on(day).market
    if held.HasField("fx_option"):
        gain = terms.notional * market.spot(terms.currency) - terms.notional2 * market.spot(terms.currency2)
    else:
        market.check(Need("underlying", terms.underlying))
        price = market.price_fixings("price_fixing", terms.underlying).get(0) or float(
            market.forwards[terms.underlying].curve(0)
        )
        gain = terms.quantity * (price - terms.strike) * market.spot(terms.currency)
    return gain * (-1 if terms.side == SIDE_SELL else 1) * (1 if terms.option.lower() == "call" else -1)


def _remainder(trade: Trade, taken: Trade | None) -> Trade:
    """What was taken, or nothing, with the trade's id, its fees and the break clause of a swap."""
    rest = Trade(trade_id=trade.trade_id, netting_set=trade.netting_set, payments=trade.payments)
    rest.exposure_hedge = trade.exposure_hedge
    if taken:
        rest.MergeFrom(taken)
        if taken.HasField("swap") and trade.HasField("break_clause"):
            rest.break_clause.CopyFrom(trade.break_clause)
    return rest
