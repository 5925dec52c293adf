"""A book valued once, in this process, by the steps that the server spreads over its actors."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from livexva.v1 import book_pb2, risk_pb2
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.book import Book
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.report import add_standalone, report
from livexva_engine.exposure.simulator import Simulator


def value_book(
    book: book_pb2.Book,
    request: GetRiskRequest | None = None,
    progress: Callable[[list[Portfolio]], Iterable[Portfolio]] = iter,
) -> risk_pb2.Risk:
    """By default with profiles, trades and the market. `progress` wraps the loop over netting sets."""
    request = request or GetRiskRequest(profiles=True, trades=True, market=True)
    state, ledger = Book().propose(book_pb2.Change(put=book)).state, Ledger()
    simulator, portfolios = Simulator(state.environment), list(state.portfolios.values())
    exposures = {
        held.id: simulator.exposure(simulator.cube(held.trades, held.agreement), held.agreement)
        for held in progress(portfolios)
    }
    ledger.post(state, state.counterparties, exposures)
    risk = report(ledger, request)
    if request.standalone:
        for held in progress([held for held in portfolios if held.id in risk.netting_sets]):
            add_standalone(risk, state, held, [simulator.standalone(trade, held.agreement) for trade in held.trades])
    return risk
