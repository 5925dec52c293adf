"""A book valued again under each of some scenarios, on the same random numbers."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from livexva.v1 import analysis_pb2 as pb
from livexva.v1.book_pb2 import Book, NettingSet
from livexva.v1.risk_pb2 import Risk
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.analysis.shocks import apply_downgrades, apply_shock
from livexva_engine.book.book import state_of
from livexva_engine.book.ledger import Ledger, loss_today
from livexva_engine.book.proposal import find, listed
from livexva_engine.book.run import Run, value_book
from livexva_engine.book.state import State
from livexva_engine.errors import Duplicate, Refusal, Refusals, check_id


def _stressed(name: str, risk: Risk, default_loss: float = 0.0, hedge_gain: float = 0.0) -> pb.Stressed:
    parts = {field: getattr(risk, field) for field in ("total", "capital", "counterparties", "limits")}
    return pb.Stressed(name=name, default_loss=default_loss, hedge_gain=hedge_gain, **parts)


def _shocked(book: Book, state: State, scenario: pb.Scenario, notes: list[str]) -> Book:
    (moved := Book()).CopyFrom(book)
    idle = [shock.of for shock in scenario.shocks if not apply_shock(moved, state, shock)]
    unrated = list(apply_downgrades(moved, dict(scenario.downgrades)))
    for name in scenario.defaults:
        find("counterparty", name, state.counterparties)
    notes += [f"scenario {scenario.name}: the book has no {what} to shock" for what in idle]
    notes += [f"scenario {scenario.name}: no rating to lower for {listed(unrated)}"] if unrated else []
    return moved


def _close_out(book: Book, ledger: Ledger, defaulters: Collection[str]) -> tuple[float, float]:
    """Takes their trades, collateral and hedges out of the book. In the base currency, it returns

    loss = Σ (1 - R)·today's exposure after collateral,    gain = Σ ((1 - R)·notional - value) of the hedges on them
    """
    state = ledger.state
    assert state
    parties = [state.counterparties[name] for name in sorted(defaulters)]
    loss = sum(loss_today(state, party, ledger.parties[party.id].netting_sets.values()) for party in parties)
    on_names = ((name, one) for name, one in ledger.hedges.items() if one.protection.relation)
    paying = {name: one for name, one in on_names if one.protection.reference.id in defaulters}
    gain = sum((1 - one.protection.credit.recovery) * one.protection.notional - one.risk.npv for one in paying.values())

    closed = {terms.netting_set: terms for terms in book.netting_sets if terms.counterparty in defaulters}
    for name, terms in closed.items():
        terms.CopyFrom(NettingSet(netting_set=name, counterparty=terms.counterparty))
    trades = [trade for trade in book.trades if trade.netting_set not in closed]
    left = Book(trades=trades, hedges=(hedge for hedge in book.hedges if hedge.hedge_id not in paying))
    del book.trades[:], book.hedges[:]
    book.MergeFrom(left)
    return loss, gain


def stress(book: Book, scenarios: Sequence[pb.Scenario]) -> pb.Stress:
    """Every scenario is checked before any is valued."""
    state, books_by_name, notes = state_of(book), dict[str, Book](), list[str]()
    with Refusals() as refusals:
        for number, scenario in enumerate(scenarios, 1):
            with refusals.about(f"scenario {scenario.name or number}"):
                if check_id("name", scenario.name) in books_by_name:
                    raise Duplicate("is given twice")
                books_by_name[scenario.name] = _shocked(book, state, scenario, notes)
    base = value_book(book, GetRiskRequest())
    result = pb.Stress(
        base_currency=base.base_currency, base=_stressed("base", base), warnings=[*base.warnings, *notes]
    )
    for scenario in scenarios:
        moved = books_by_name.pop(scenario.name)
        try:
            amounts = _close_out(moved, Run(moved).ledger, set(scenario.defaults)) if scenario.defaults else ()
            risk = value_book(moved, GetRiskRequest())
        except Refusal as refusal:  # the other scenarios are still worth having
            result.failures[scenario.name] = str(refusal)
            continue
        result.scenarios.append(_stressed(scenario.name, risk, *amounts))
        result.warnings.extend(
            f"scenario {scenario.name}: {note}" for note in risk.warnings if note not in base.warnings
        )
    return result
