"""What a deal does to risk: the difference of two valuations on the same paths."""

from __future__ import annotations

from collections.abc import Mapping

from livexva.v1 import risk_pb2 as pb
from livexva_engine.book import bank_capital
from livexva_engine.book.hedges import Protection
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.measures import Measures, named_warnings, netting_set_risk
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import Proposal
from livexva_engine.book.state import State
from livexva_engine.capital.sums import Terms
from livexva_engine.exposure.exposure import Exposure, Trial


class Pricing:
    """`trials` has each netting set that the proposal edits. The ledger supplies the others' share in capital."""

    def __init__(self, ledger: Ledger, before: State, proposal: Proposal, trials: Mapping[str, Trial]) -> None:
        self._ledger, self._before, self._proposal, self._trials = ledger, before, proposal, trials
        self._state, self._changes, self._alone = proposal.state, list[Measures](), list[Measures]()
        self.impact = pb.Impact(base_currency=before.market.frame.base_currency)
        self.sums_before, self.sums_after = ledger.capital_sums.trial(), ledger.capital_sums.trial()
        notes = [
            note for name in sorted(proposal.touched) for note in self._add_counterparty(name)
        ] + self._add_hedges()

        self.setup = setup = self._state.setup
        change, new = Measures.total(self._changes), Measures.total(self._alone)
        old_capital, new_capital = (bank_capital.capital(setup, sums) for sums in (self.sums_before, self.sums_after))
        capital = bank_capital.with_rwa(setup, {name: k - old_capital[name] for name, k in new_capital.items()})
        self.impact.incremental.CopyFrom(change.message(pb.Increment, cva_spread=change.spread(new), **capital))
        self.impact.standalone.CopyFrom(new.message(pb.Increment, cva_spread=new.spread(new)))
        self.impact.warnings.extend(
            named_warnings(sorted(self.impact.netting_sets.items())) + notes + proposal.warnings
        )

    def _replace(self, posted: Terms, before: Terms, after: Terms) -> None:
        for sums, terms in ((self.sums_before, before), (self.sums_after, after)):
            if terms != posted:
                sums.add(posted, -1)
                sums.add(terms)

    def _add_counterparty(self, name: str) -> list[str]:
        state, party = self._state, self._state.counterparties[name]
        weights = state.default_weights(name) if state.has_credit_curves(name) else None
        before: list[tuple[Portfolio, Exposure]] = []
        after: list[tuple[Portfolio, Exposure]] = []
        for portfolio in state.portfolios_of(name):
            if trial := self._trials.get(portfolio.id):
                before.append((self._before.portfolios.get(portfolio.id, portfolio), trial.before))
                after.append((portfolio, trial.after))
                with_deal = Measures.of(trial.after, weights)
                self._changes.append(with_deal.less(Measures.of(trial.before, weights)))
                self._alone.append(Measures.of(trial.alone, weights))
                risk = netting_set_risk(state, portfolio, trial.after, with_deal, weights)
                self.impact.netting_sets[portfolio.id].CopyFrom(risk)
                for trade, npv in zip(self._proposal.added.get(portfolio.id, []), trial.alone.trade_npvs, strict=True):
                    self.impact.trades[trade.trade_id].CopyFrom(pb.TradeRisk(npv=npv, netting_set=portfolio.id))
            elif entry := self._ledger.entry(portfolio):
                before.append((portfolio, entry.exposure))
                after.append((portfolio, entry.exposure))
        posted = self._ledger.parties[name].capital.terms if name in self._ledger.parties else {}
        self._replace(posted, *(bank_capital.of_counterparty(state, party, held).terms for held in (before, after)))
        return [f"counterparty {name}: {note}" for note in bank_capital.notes(state, party)]

    def _add_hedges(self) -> list[str]:
        change, notes = self._proposal.change, []
        for name in dict.fromkeys([*change.remove_hedges, *(terms.hedge_id for terms in change.put.hedges)]):
            old, new = (
                bank_capital.of_hedge(state, Protection.of(state, state.hedges[name])) if name in state.hedges else None
                for state in (self._before, self._state)
            )
            posted = self._ledger.hedges[name].capital.terms if name in self._ledger.hedges else {}
            self._replace(posted, old[0].terms if old else {}, new[0].terms if new else {})
            if new:
                self.impact.hedges[name].CopyFrom(new[1])
                notes += [f"hedge {name}: {note}" for note in new[1].warnings]
        return notes
