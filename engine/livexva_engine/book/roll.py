"""Moving the valuation date, as one Change."""

from __future__ import annotations

from collections.abc import Sequence

from livexva.v1 import book_pb2 as pb
from livexva_engine.book.book import Book
from livexva_engine.book.expiry import follow
from livexva_engine.book.later_markets import LaterMarkets
from livexva_engine.dates.days import iso, parse_day
from livexva_engine.errors import Invalid, Refusals, Unmet
from livexva_engine.market.market import Need
from livexva_engine.products.resolve import resolve


def roll(book: Book, as_of: str, quotes: Sequence[pb.Quote]) -> tuple[pb.Change, dict[str, str]]:
    """The change, and what becomes of each trade that ends or is exercised.

    Each exercise on the way is decided as the model would have the holder decide it on that day, on the latest quotes.
    """
    if not (state := book.state):
        raise Unmet("there are no settings yet: load a book first")
    start, day = state.market.frame.as_of, parse_day("as_of", as_of)
    if day <= start:
        raise Invalid(f"as_of {as_of} must be after the present one, {iso(start)}")
    markets = LaterMarkets(state, quotes)
    frame = markets.on(day).market.frame
    outcomes, exercised, needs = {}, [], set[Need]()
    with Refusals() as refusals:
        for resolved in (trade for portfolio in state.portfolios.values() for trade in portfolio.trades):
            with refusals.about(f"trade {resolved.trade_id}"):
                trade, outcome = follow(book.trades[resolved.trade_id], resolved, markets, day)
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
