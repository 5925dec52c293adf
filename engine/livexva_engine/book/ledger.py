"""The latest results. A change is folded in at a cost that does not grow with the book."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva.v1.limit_pb2 import LimitStatus
from livexva_engine.book import bank_capital
from livexva_engine.book.bank_capital import Contribution
from livexva_engine.book.hedges import Protection
from livexva_engine.book.limits import BOOK, status_of
from livexva_engine.book.measures import Measures, Weighting, named_warnings, netting_set_risk
from livexva_engine.book.parties import Counterparty, Portfolio
from livexva_engine.book.proposal import find
from livexva_engine.book.standing import Held, Standing, limit_values
from livexva_engine.book.state import State
from livexva_engine.capital.sums import Sums
from livexva_engine.exposure.agreement import POSITIVE
from livexva_engine.exposure.exposure import Exposure


class SetEntry(NamedTuple):
    portfolio: Portfolio
    exposure: Exposure
    measures: Measures
    risk: pb.NettingSetRisk

    @property
    def held(self) -> Held:
        return Held(self.portfolio, self.exposure, self.measures)


def loss_today(state: State, party: Counterparty, entries: Iterable[SetEntry]) -> float:
    """If it defaulted now: (1 - R) times the exposure after collateral, and after any jump."""
    exposure = float(sum(entry.exposure.loss(POSITIVE)[0] for entry in entries))
    return exposure and (1 - state.credit_of(party).recovery) * exposure


class PartyEntry(NamedTuple):
    netting_sets: dict[str, SetEntry]
    standing: Standing
    capital: Contribution
    risk: pb.CounterpartyRisk


class HedgeEntry(NamedTuple):
    protection: Protection
    standing: Standing
    capital: Contribution
    risk: pb.HedgeRisk


class Ledger:
    def __init__(self) -> None:
        self.state: State | None = None
        self.parties: dict[str, PartyEntry] = {}
        self.hedges: dict[str, HedgeEntry] = {}
        self.limits: dict[str, LimitStatus] = {}
        self.stale: set[str] = set()  # counterparties whose entries are of an earlier state
        self.capital_sums, self._totals = Sums(), Sums()
        self.capital: dict[str, float] = {}
        self._hedges_of: dict[str, set[str]] = defaultdict(set)  # by counterparty

    def entry(self, portfolio: Portfolio) -> SetEntry | None:
        """The last valuation of a netting set under its counterparty, which may be out of date."""
        party = self.parties.get(portfolio.terms.counterparty)
        return party.netting_sets.get(portfolio.id) if party else None

    def unvalued(self, state: State, touched: Collection[str]) -> list[Portfolio]:
        """The netting sets of these counterparties whose exposure must be simulated before `post`."""
        portfolios = (portfolio for name in touched for portfolio in state.portfolios_of(name))
        return [held for held in portfolios if not (entry := self.entry(held)) or entry.portfolio is not held]

    def weighted(
        self, state: State, names: Collection[str], exposures: Mapping[str, Exposure]
    ) -> Iterator[tuple[str, PartyEntry]]:
        """The entries that these counterparties will have. It changes nothing, so it can be spread over time."""
        return ((name, self._value(state, name, exposures)) for name in names if name in state.counterparties)

    def post(
        self, state: State, touched: Collection[str], parties: Mapping[str, PartyEntry], lost: Collection[str] = ()
    ) -> pb.Update:
        """Moves on to `state`, and returns what changed. Counterparties in `lost` keep their entries, as stale."""
        valued = {*touched} - {*lost}
        hedges, ended = self._moved_hedges(state), sorted(self.hedges.keys() - state.hedges.keys())
        earlier = {name: self.parties.pop(name) for name in valued if name in self.parties}
        earlier_hedges = {name: self.hedges.pop(name) for name in (*hedges, *ended) if name in self.hedges}
        for sign, entries in ((-1, earlier), (-1, earlier_hedges), (1, parties), (1, hedges)):
            for name, entry in entries.items():
                self._count(name, entry, sign)
        self.parties.update(parties)
        self.hedges |= hedges
        before, self.state, self.stale = self.state, state, self.stale - valued | {*lost}
        self.capital = bank_capital.capital(state.setup, self.capital_sums)

        hedged = {entry.risk.counterparty for entry in (*hedges.values(), *earlier_hedges.values())}
        limits = self._post_limits(state, {*touched, *hedged} & self.parties.keys())
        update = self.update([*parties, *lost], hedges, limits)
        if before and before.limits is not state.limits:
            update.removed_limits.extend(sorted(self.limits.keys() - state.limits.by_id.keys()))
            self.limits = {name: self.limits[name] for name in state.limits.by_id}
        earlier_sets = (name for entry in earlier.values() for name in entry.netting_sets)
        update.removed_counterparties.extend(sorted(earlier.keys() - parties.keys()))
        update.removed_netting_sets.extend(sorted(name for name in earlier_sets if name not in state.portfolios))
        update.removed_hedges.extend(ended)
        return update

    def _count(self, name: str, entry: PartyEntry | HedgeEntry, sign: int) -> None:
        self._totals.add(
            {((n,), None): amount for n, amount in enumerate(entry.standing.vector.tolist()) if amount}, sign
        )
        self.capital_sums.add(entry.capital.terms, sign)
        if isinstance(entry, HedgeEntry):
            names = self._hedges_of[entry.risk.counterparty]
            (names.add if sign > 0 else names.remove)(name)

    def _moved_hedges(self, state: State) -> dict[str, HedgeEntry]:
        before = self.state if self.state and self.state.setup is state.setup else None
        is_same_book = before and before.hedges is state.hedges and before.counterparties is state.counterparties
        if before and is_same_book and before.market is state.market:
            return {}
        moved = {}
        for name, terms in state.hedges.items():
            old = self.hedges[name].protection if before and name in self.hedges else None
            if (now := old.on(state) if old and is_same_book else Protection.of(state, terms)) != old:
                capital, risk = bank_capital.of_hedge(state, now)
                moved[name] = HedgeEntry(now, Standing.of(state, hedges=[risk]), capital, risk)
        return moved

    def _value(self, state: State, name: str, exposures: Mapping[str, Exposure]) -> PartyEntry:
        party, portfolios, netting_sets = state.counterparties[name], state.portfolios_of(name), {}
        weights = Weighting(state, name)
        for portfolio in portfolios:
            exposure = exposures.get(portfolio.id) or self.parties[name].netting_sets[portfolio.id].exposure
            measures = Measures.of(exposure, weights)
            netting_sets[portfolio.id] = SetEntry(
                portfolio, exposure, measures, netting_set_risk(state, portfolio, exposure, measures, weights)
            )
        standing = Standing.of(state, (entry.held for entry in netting_sets.values()))
        capital = bank_capital.of_counterparty(state, party, (entry[:2] for entry in netting_sets.values()))
        if not (np.isfinite(standing.vector).all() and all(map(math.isfinite, capital.terms.values()))):
            raise ArithmeticError(f"counterparty {name} has a result that is not finite")
        warnings = named_warnings((key, entry.risk) for key, entry in netting_sets.items())
        if any(portfolio.is_live for portfolio in portfolios):
            warnings += bank_capital.notes(state, party) + weights.warnings
        more = {"warnings": warnings, "proxy_curve": state.proxy_of(party), "peak_pfe": standing.peak_pfe}
        return PartyEntry(netting_sets, standing, capital, standing.measures.message(pb.CounterpartyRisk, **more))

    def _post_limits(self, state: State, counterparties: Collection[str]) -> Collection[str]:
        on_book = state.limits.on(BOOK)
        standing = self.standing(state) if on_book else None
        values = {limit.limit_id: standing.value(limit, lambda: self.capital) for limit in on_book if standing}
        for name in counterparties if state.limits.by_id else ():
            sets = [entry.held for entry in self.parties[name].netting_sets.values()]
            values |= limit_values(state, state.counterparties[name], sets, partial(self._protection, name))
        self.limits |= {name: status_of(state.limits.by_id[name], value) for name, value in values.items()}
        return values

    def hedges_of(self, counterparty: str) -> list[str]:
        return sorted(self._hedges_of.get(counterparty, ()))

    def _protection(self, counterparty: str) -> list[tuple[Contribution, pb.HedgeRisk]]:
        return [self.hedges[name][2:] for name in self.hedges_of(counterparty)]

    def standing(self, state: State) -> Standing:
        """The whole book's."""
        return Standing(np.array([self._totals.total((number,)) for number in range(Standing.size(state))]))

    def chosen(self, counterparties: Collection[str]) -> list[str]:
        """In order; all of them if none is named."""
        for name in counterparties:
            find("counterparty", name, self.parties)
        return sorted(set(counterparties) or self.parties)

    def contributions(self) -> list[Contribution]:
        return [entries[name].capital for entries in (self.parties, self.hedges) for name in sorted(entries)]

    def update(self, counterparties: Collection[str], hedges: Collection[str], limits: Collection[str]) -> pb.Update:
        """The book's totals, with these counterparties and their netting sets, hedges and limits."""
        if not (state := self.state):
            return pb.Update(total={}, capital={}, rwa={})
        standing = self.standing(state)
        frame = state.market.frame
        capital = bank_capital.with_rwa(state.setup, self.capital)
        update = pb.Update(
            as_of=frame.iso(0),
            base_currency=frame.base_currency,
            total=standing.measures.message(pb.TotalRisk, hedge_npv=standing.hedge_npv, peak_pfe=standing.peak_pfe),
            hedges={name: self.hedges[name].risk for name in hedges},
            limits={name: self.limits[name] for name in limits},
            stale_counterparties=sorted(self.stale),
            capital=capital["capital"],
            rwa=capital["rwa"],
        )
        for name in counterparties:
            update.counterparties[name].CopyFrom(self.parties[name].risk)
            update.counterparties[name].stale = name in self.stale
            for key, entry in self.parties[name].netting_sets.items():
                update.netting_sets[key].CopyFrom(entry.risk)
        return update
