"""A book valued once, in this process, by the steps that the server spreads over its actors."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from livexva.v1 import book_pb2, hedging_pb2, risk_pb2
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.book import state_of
from livexva_engine.book.holding import Holding, Question
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.report import Report
from livexva_engine.book.sensitivity_report import SensitivityReport
from livexva_engine.exposure.simulator import Simulator

Asked = list[tuple[Portfolio, Question]]
EVERYTHING = GetRiskRequest(profiles=True, trades=True, market=True, allocation=True, breakdown=True)


class Run:
    def __init__(self, book: book_pb2.Book, progress: Callable[[Asked], Iterable[Any]] = iter) -> None:
        """`progress` wraps each loop over netting sets."""
        state, self.ledger = state_of(book), Ledger()
        self._simulator, self._progress = Simulator(state.environment), progress
        exposures = self._ask([(held, None) for held in state.portfolios.values()])
        entries = self.ledger.weighted(state, state.counterparties, dict(zip(state.portfolios, exposures, strict=True)))
        self.ledger.post(state, state.counterparties, dict(entries))

    def _ask(self, asked: Asked) -> list[Any]:
        return [
            Holding(list(held.trades), held.agreement).answer(self._simulator, question)
            for held, question in self._progress(asked)
        ]

    def risk(self, request: GetRiskRequest = EVERYTHING) -> risk_pb2.Risk:
        report = Report(self.ledger, request)
        return report.finish(self._ask(report.asked))

    def sensitivities(self, counterparties: Iterable[str] = ()) -> hedging_pb2.Sensitivities:
        report = SensitivityReport(self.ledger, list(counterparties))
        return report.finish(self._ask(report.questions()))


def value_book(book: book_pb2.Book, request: GetRiskRequest = EVERYTHING) -> risk_pb2.Risk:
    return Run(book).risk(request)
