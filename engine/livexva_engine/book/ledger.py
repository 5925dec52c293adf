"""The latest results. A change is folded in at a cost that does not grow with the book."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva_engine.book import bank_capital
from livexva_engine.book.bank_capital import Contribution
from livexva_engine.book.hedges import Protection
from livexva_engine.book.measures import SIZE, Measures, named_warnings, netting_set_risk
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import find
from livexva_engine.book.state import State
from livexva_engine.capital.sums import Sums
from livexva_engine.exposure.exposure import Exposure


class SetEntry(NamedTuple):
    portfolio: Portfolio
    exposure: Exposure
    risk: pb.NettingSetRisk


class PartyEntry(NamedTuple):
    netting_sets: dict[str, SetEntry]
    measures: Measures
    capital: Contribution
    risk: pb.CounterpartyRisk


class HedgeEntry(NamedTuple):
    protection: Protection
    capital: Contribution
    risk: pb.HedgeRisk


class Ledger:
    def __init__(self) -> None:
        self.state: State | None = None
        self.parties: dict[str, PartyEntry] = {}
        self.hedges: dict[str, HedgeEntry] = {}
        self.capital_sums, self._totals = Sums(), Sums()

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
        hedges, ended = self._moved_hedges(state), sorted(self.hedges.keys() - state.hedges.keys())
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
        for name in (*hedges, *ended):
            if earlier := self.hedges.pop(name, None):
                self._count(earlier, -1)
        for name, hedge in hedges.items():
            self.hedges[name] = hedge
            self._count(hedge, 1)
        self.state = state
        update = self.update(entries, hedges)
        update.removed_counterparties.extend(sorted(removed))
        update.removed_netting_sets.extend(sorted(name for name in earlier_sets if name not in state.portfolios))
        update.removed_hedges.extend(ended)
        return update

    def _count(self, entry: PartyEntry | HedgeEntry, sign: int) -> None:
        amounts = (
            enumerate(entry.measures.vector.tolist()) if isinstance(entry, PartyEntry) else [(SIZE, entry.risk.npv)]
        )
        self._totals.add({((number,), None): amount for number, amount in amounts}, sign)
        self.capital_sums.add(entry.capital.terms, sign)

    def _moved_hedges(self, state: State) -> dict[str, HedgeEntry]:
        before = self.state if self.state and self.state.setup is state.setup else None
        is_same_book = before and before.hedges is state.hedges and before.counterparties is state.counterparties
        if before and is_same_book and before.market is state.market:
            return {}
        moved = {}
        for name, terms in state.hedges.items():
            old = self.hedges[name].protection if before and name in self.hedges else None
            if (now := old.on(state) if old and is_same_book else Protection.of(state, terms)) != old:
                moved[name] = HedgeEntry(now, *bank_capital.of_hedge(state, now))
        return moved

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
        warnings += bank_capital.notes(state, party) if weights else []
        capital = bank_capital.of_counterparty(state, party, (entry[:2] for entry in netting_sets.values()))
        if not all(map(math.isfinite, capital.terms.values())):
            raise ArithmeticError(f"counterparty {name} has a sensitivity that is not finite")
        risk = measures.message(pb.CounterpartyRisk, warnings=warnings, proxy_curve=state.proxy_of(party))
        return PartyEntry(netting_sets, measures, capital, risk)

    def chosen(self, counterparties: Collection[str]) -> list[str]:
        """In order; all of them if none is named."""
        for name in counterparties:
            find("counterparty", name, self.parties)
        return sorted(set(counterparties) or self.parties)

    def contributions(self) -> list[Contribution]:
        return [entries[name].capital for entries in (self.parties, self.hedges) for name in sorted(entries)]

    def update(self, counterparties: Collection[str], hedges: Collection[str]) -> pb.Update:
        """The book's totals, with these counterparties, their netting sets, and these hedges."""
        *totals, hedge_npv = (self._totals.total((number,)) for number in range(SIZE + 1))
        update = pb.Update(
            total=Measures(np.array(totals)).message(pb.TotalRisk, hedge_npv=hedge_npv), capital={}, rwa={}
        )
        if self.state:
            setup, frame = self.state.setup, self.state.market.frame
            capital = bank_capital.with_rwa(setup, bank_capital.capital(setup, self.capital_sums))
            update.MergeFrom(pb.Update(as_of=frame.iso(0), base_currency=frame.base_currency, **capital))  # type: ignore[arg-type]
        for name in hedges:
            update.hedges[name].CopyFrom(self.hedges[name].risk)
        for name in counterparties:
            update.counterparties[name].CopyFrom(self.parties[name].risk)
            for key, entry in self.parties[name].netting_sets.items():
                update.netting_sets[key].CopyFrom(entry.risk)
        return update
