"""What a deal does to risk and to limits: the difference of two valuations on the same paths."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from livexva.v1 import risk_pb2 as pb
from livexva.v1.limit_pb2 import Limit
from livexva_engine.book import bank_capital
from livexva_engine.book.bank_capital import Contribution
from livexva_engine.book.hedges import Protection
from livexva_engine.book.ledger import HedgeEntry, Ledger, PartyEntry
from livexva_engine.book.limits import BOOK, check_of
from livexva_engine.book.measures import Measures, Weighting, named_warnings, netting_set_risk
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.standing import Held, Standing, limit_values
from livexva_engine.book.state import State
from livexva_engine.capital.sums import Terms
from livexva_engine.exposure.exposure import Exposure, Trial


def parties_to(before: State, proposal: Proposal) -> list[str]:
    """The counterparties that a deal touches, those of its hedges too."""
    change = proposal.change
    hedges = (*change.put.hedges, *(before.hedges[name] for name in change.remove_hedges))
    return sorted({*proposal.touched, *(hedge.counterparty for hedge in hedges)} - {""})


def limits_on(before: State, proposal: Proposal) -> list[Limit]:
    parties = (("counterparty", name) for name in parties_to(before, proposal))
    return before.limits.on(BOOK, *parties, *(("netting_set", name) for name in proposal.edited_sets))


class _Side:
    """The book without the deal, or with it: the ledger, but for what is valued afresh."""

    def __init__(self, ledger: Ledger, state: State) -> None:
        self._ledger = ledger
        self._state = state
        self.sums = ledger.capital_sums.trial()
        self._change = Standing.of(state).vector
        self.values: dict[str, float] = {}  # by limit
        self.hedges: dict[str, tuple[Contribution, pb.HedgeRisk] | None] = {}

    def _replace(self, posted: PartyEntry | HedgeEntry | None, standing: Standing, terms: Terms) -> None:
        self._change += standing.vector - (posted.standing.vector if posted else 0.0)
        if terms != (old := posted.capital.terms if posted else {}):
            self.sums.add(old, -1)
            self.sums.add(terms)

    def put_hedge(self, name: str) -> None:
        state, terms = self._state, self._state.hedges.get(name)
        found = self.hedges[name] = bank_capital.of_hedge(state, Protection.of(state, terms)) if terms else None
        standing = Standing.of(state, hedges=[found[1]] if found else [])
        self._replace(self._ledger.hedges.get(name), standing, found[0].terms if found else {})

    def put_counterparty(self, name: str, sets: list[Held]) -> None:
        state, party = self._state, self._state.counterparties[name]
        terms = bank_capital.of_counterparty(state, party, (held[:2] for held in sets)).terms
        self._replace(self._ledger.parties.get(name), Standing.of(state, sets), terms)
        self.values |= limit_values(state, party, sets, partial(self._protection, name))

    def _protection(self, counterparty: str) -> list[tuple[Contribution, pb.HedgeRisk]]:
        hedges = {name: self._ledger.hedges[name][2:] for name in self._ledger.hedges_of(counterparty)} | self.hedges
        return [hedge for hedge in hedges.values() if hedge and hedge[1].counterparty == counterparty]

    def close(self) -> dict[str, float]:
        """Returns the capital."""
        posted = self._ledger.state
        is_as_posted = posted and posted.setup is self._state.setup and self.sums.equals(self._ledger.capital_sums)
        capital = self._ledger.capital if is_as_posted else bank_capital.capital(self._state.setup, self.sums)
        if limits := self._state.limits.on(BOOK):
            standing = Standing(self._ledger.standing(self._state).vector + self._change)
            self.values |= {limit.limit_id: standing.value(limit, lambda: capital) for limit in limits}
        return capital


class Pricing:
    def __init__(
        self,
        ledger: Ledger,
        before: State,
        proposal: Proposal,
        trials: Mapping[str, Trial],
        held: Mapping[str, float],
        others: Mapping[str, Exposure],
    ) -> None:
        """`trials` has each netting set that the proposal edits, and the ledger supplies the rest of the book, but for
        the netting sets in `others`. `held` is what other deals have reserved, by limit."""
        self._ledger, self._before, self._proposal, self._trials = ledger, before, proposal, trials
        self._others = others
        self._changes, self._alone = list[Measures](), list[Measures]()
        self.impact = impact = pb.Impact(base_currency=before.market.frame.base_currency)
        self.without, self.with_deal = _Side(ledger, before), _Side(ledger, proposal.state)
        notes = self._add_hedges()
        for name in parties_to(before, proposal):
            notes += self._add_counterparty(name)

        old_capital, new_capital = self.without.close(), self.with_deal.close()
        capital = bank_capital.with_rwa(before.setup, {name: k - old_capital[name] for name, k in new_capital.items()})
        change, new = Measures.total(self._changes), Measures.total(self._alone)
        impact.incremental.CopyFrom(change.message(pb.Increment, cva_spread=new.as_spread(change.cva), **capital))
        impact.standalone.CopyFrom(new.message(pb.Increment, cva_spread=new.as_spread(new.cva)))
        upfront = change.amounts.total_xva
        impact.charge.CopyFrom(pb.Charge(upfront=upfront, spread=new.as_spread(upfront)))
        impact.warnings.extend(named_warnings(sorted(impact.netting_sets.items())) + notes + proposal.warnings)
        for limit in limits_on(before, proposal):
            was, will_be = (side.values[limit.limit_id] for side in (self.without, self.with_deal))
            impact.limits[limit.limit_id].CopyFrom(check_of(limit, was, will_be, held.get(limit.limit_id, 0.0)))
        impact.within_limits = all(check.passes for check in impact.limits.values())

    def _add_counterparty(self, name: str) -> list[str]:
        state, before, after = self._proposal.state, list[Held](), list[Held]()
        weights = Weighting(state, name)
        for portfolio in state.portfolios_of(name):
            if trial := self._trials.get(portfolio.id):
                old = self._before.portfolios.get(portfolio.id, portfolio)
                before.append(Held(old, trial.before, Measures.of(trial.before, weights)))
                after.append(Held(portfolio, trial.after, Measures.of(trial.after, weights)))
                self._changes.append(after[-1].measures.less(before[-1].measures))
                self._alone.append(Measures.of(trial.alone, weights))
                self.impact.netting_sets[portfolio.id].CopyFrom(netting_set_risk(state, *after[-1], weights))
                for trade, npv in zip(self._proposal.added.get(portfolio.id, []), trial.alone.trade_npvs, strict=True):
                    self.impact.trades[trade.trade_id].CopyFrom(pb.TradeRisk(npv=npv, netting_set=portfolio.id))
            elif exposure := self._others.get(portfolio.id) or self._posted(portfolio):
                before.append(Held(portfolio, exposure, Measures.of(exposure, weights)))
                after.append(before[-1])
        self.without.put_counterparty(name, before)
        self.with_deal.put_counterparty(name, after)
        notes = bank_capital.notes(state, state.counterparties[name])
        return [f"counterparty {name}: {note}" for note in notes] + weights.warnings

    def _posted(self, portfolio: Portfolio) -> Exposure | None:
        entry = self._ledger.entry(portfolio)
        return entry.exposure if entry else None

    def _add_hedges(self) -> list[str]:
        change, notes = self._proposal.change, []
        regrouped = self._before.hedges if self._before.legal_groups != self._proposal.state.legal_groups else ()
        added = dict.fromkeys(terms.hedge_id for terms in change.put.hedges)
        for name in dict.fromkeys([*change.remove_hedges, *added, *regrouped]):
            self.without.put_hedge(name)
            self.with_deal.put_hedge(name)
            if name in added and (new := self.with_deal.hedges[name]):
                self.impact.hedges[name].CopyFrom(new[1])
                notes += [f"hedge {name}: {note}" for note in new[1].warnings]
        return notes
