"""The latest results. A change is folded in at a cost that does not grow with the book."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva_engine.book import bank_capital
from livexva_engine.book.measures import SIZE, Measures, named_warnings, netting_set_risk
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.state import State
from livexva_engine.book.sums import RunningSums
from livexva_engine.exposure.exposure import Exposure


class SetEntry(NamedTuple):
    portfolio: Portfolio
    exposure: Exposure
    risk: pb.NettingSetRisk


class PartyEntry(NamedTuple):
    netting_sets: dict[str, SetEntry]
    measures: Measures
    capital_terms: list[float]
    risk: pb.CounterpartyRisk


class Ledger:
    def __init__(self) -> None:
        self.state: State | None = None
        self.parties: dict[str, PartyEntry] = {}
        self.capital_sums = RunningSums(bank_capital.TERMS)
        self._totals = RunningSums(SIZE)

    def entry(self, portfolio: Portfolio) -> SetEntry | None:
        """The last valuation of a netting set under its counterparty, which may be out of date."""
        party = self.parties.get(portfolio.terms.counterparty)
        return party.netting_sets.get(portfolio.id) if party else None

    def stale(self, state: State, touched: Collection[str]) -> list[Portfolio]:
        """The netting sets of these counterparties whose exposure must be simulated before `post`."""
        portfolios = (portfolio for name in touched for portfolio in state.portfolios_of(name))
        return [held for held in portfolios if not (entry := self.entry(held)) or entry.portfolio is not held]

    def post(self, state: State, touched: Collection[str], exposures: Mapping[str, Exposure]) -> pb.Update:
        """Moves on to `state`, and returns what changed."""
        entries = {name: self._value(state, name, exposures) for name in touched if name in state.counterparties}
        earlier_sets: set[str] = set()
        removed = []
        for name in touched:
            if old := self.parties.pop(name, None):
                self._count(old, -1)
                earlier_sets.update(old.netting_sets)
            if name in entries:
                self.parties[name] = entries[name]
                self._count(entries[name], 1)
            elif old:
                removed.append(name)
        self.state = state
        update = self.update(entries)
        update.removed_counterparties.extend(sorted(removed))
        update.removed_netting_sets.extend(sorted(name for name in earlier_sets if name not in state.portfolios))
        return update

    def _count(self, entry: PartyEntry, sign: int) -> None:
        self._totals.add(entry.measures.vector.tolist(), sign)
        self.capital_sums.add(entry.capital_terms, sign)

    def _value(self, state: State, name: str, exposures: Mapping[str, Exposure]) -> PartyEntry:
        party, portfolios = state.counterparties[name], state.portfolios_of(name)
        weights = state.default_weights(name) if any(portfolio.is_live for portfolio in portfolios) else None
        netting_sets, parts = {}, []
        for portfolio in portfolios:
            exposure = exposures.get(portfolio.id) or self.parties[name].netting_sets[portfolio.id].exposure
            parts.append(Measures.of(exposure, weights))
            if not np.isfinite(parts[-1].vector).all():
                raise ArithmeticError(f"netting set {portfolio.id} has a result that is not finite")
            netting_sets[portfolio.id] = SetEntry(
                portfolio, exposure, netting_set_risk(state, portfolio, exposure, parts[-1], weights)
            )
        measures = Measures.total(parts)
        warnings = named_warnings((key, entry.risk) for key, entry in netting_sets.items())
        warnings += bank_capital.fallbacks(state.setup, party) if weights else []
        terms = bank_capital.capital_terms(state.setup, party, (entry.exposure for entry in netting_sets.values()))
        return PartyEntry(netting_sets, measures, terms, measures.message(pb.CounterpartyRisk, warnings=warnings))

    def update(self, counterparties: Collection[str]) -> pb.Update:
        """The book's totals, with these counterparties and their netting sets."""
        update = pb.Update(total=Measures(np.array(self._totals.values())).message(pb.TotalRisk), capital=pb.Capital())
        if self.state:
            frame = self.state.market.frame
            update.as_of, update.base_currency = frame.iso(0), frame.base_currency
            update.capital.CopyFrom(bank_capital.capital(self.state.setup, self.capital_sums))
        for name in counterparties:
            update.counterparties[name].CopyFrom(self.parties[name].risk)
            for key, entry in self.parties[name].netting_sets.items():
                update.netting_sets[key].CopyFrom(entry.risk)
        return update
