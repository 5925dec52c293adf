"""A book's market on the days that a roll passes."""

from __future__ import annotations

from collections.abc import Sequence

from livexva.v1 import book_pb2 as pb
from livexva.v1.trade_pb2 import Trade
from livexva_engine.book.book import Book
from livexva_engine.book.state import State
from livexva_engine.dates.days import iso
from livexva_engine.exposure.agreement import Agreement
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.products.resolve import resolve


class LaterMarkets:
    """They hold no trades, and quotes by tenor keep their values."""

    def __init__(self, state: State, quotes: Sequence[pb.Quote]) -> None:
        self.start, self._book, self._quotes = state, Book(), quotes
        self._book.state = State(state.setup, state.market, state.fitted, state.environment)
        self._states: dict[int, State] = {}
        self._simulators: list[Simulator] = []

    def change(self, day: int) -> pb.Change:
        """Pillars whose dates have passed go, with nothing that they said of later dates being lost: discount factors
        by date are taken from the new day, and a commodity keeps its price for that day."""
        market = self.start.market
        change = pb.Change(put=pb.Book(settings=self.start.setup.settings))
        change.put.settings.as_of = iso(day)
        days = day - market.frame.as_of
        carried = {}
        for quote in market.quotes:
            if "-" not in quote.point or quote.kind == "fixing":
                continue
            if quote.point <= iso(day):
                change.remove_quotes.append(quote.message())
                if quote.kind == "commodity_forward" and quote.name in market.forwards:
                    spot = quote._replace(point=iso(day), value=float(market.forwards[quote.name].curve(days)))
                    carried[spot.key] = spot.message()
            elif quote.kind == "discount_factor":
                carried[quote.key] = quote._replace(value=quote.value / float(market.curve(quote.name)(days))).message()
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

    def npv(self, day: int, trade: Trade) -> float:
        state = self.on(day)
        resolved = resolve(trade, state.market.frame)
        state.check(resolved.needs)
        self._simulators = [Simulator(state.environment, like=self._simulators)]
        return float(self._simulators[0].cube([resolved], Agreement()).totals.trade_npvs[0])
