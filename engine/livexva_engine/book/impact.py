"""What a deal does to risk: the difference of two valuations on the same paths."""

from __future__ import annotations

from collections.abc import Mapping

from livexva.v1 import risk_pb2 as pb
from livexva_engine.book import bank_capital
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.measures import Measures, named_warnings, netting_set_risk
from livexva_engine.book.proposal import Proposal
from livexva_engine.exposure.exposure import Exposure, Trial


def deal_impact(ledger: Ledger, proposal: Proposal, trials: Mapping[str, Trial]) -> pb.Impact:
    """`trials` has each netting set that the proposal edits. The ledger supplies the others' share in capital."""
    state, setup = proposal.state, proposal.state.setup
    result = pb.Impact(base_currency=state.market.frame.base_currency)
    changes, alone, warnings = [], [], []
    sums_before, sums_after = ledger.capital_sums.copy(), ledger.capital_sums.copy()
    for name in sorted(proposal.touched):
        party = state.counterparties[name]
        weights = state.default_weights(name) if state.has_credit_curves(name) else None
        before: list[Exposure] = []
        after: list[Exposure] = []
        for portfolio in state.portfolios_of(name):
            if trial := trials.get(portfolio.id):
                before.append(trial.before)
                after.append(trial.after)
                with_deal = Measures.of(trial.after, weights)
                changes.append(with_deal.less(Measures.of(trial.before, weights)))
                alone.append(Measures.of(trial.alone, weights))
                result.netting_sets[portfolio.id].CopyFrom(
                    netting_set_risk(state, portfolio, trial.after, with_deal, weights)
                )
                for trade, npv in zip(proposal.added.get(portfolio.id, []), trial.alone.trade_npvs, strict=True):
                    result.trades[trade.trade_id].CopyFrom(pb.TradeRisk(npv=npv, netting_set=portfolio.id))
            elif entry := ledger.entry(portfolio):
                before.append(entry.exposure)
                after.append(entry.exposure)
        for sums, exposures in ((sums_before, before), (sums_after, after)):
            if name in ledger.parties:
                sums.add(ledger.parties[name].capital_terms, -1)
            sums.add(bank_capital.capital_terms(setup, party, exposures))
        warnings += [f"counterparty {name}: {note}" for note in bank_capital.fallbacks(setup, party)]

    change, new = Measures.total(changes), Measures.total(alone)
    old_capital, new_capital = bank_capital.capital(setup, sums_before), bank_capital.capital(setup, sums_after)
    capital = {field.name: value - getattr(old_capital, field.name) for field, value in new_capital.ListFields()}
    result.incremental.CopyFrom(change.message(pb.Increment, cva_spread=change.spread(new), capital=capital))
    result.standalone.CopyFrom(new.message(pb.Increment, cva_spread=new.spread(new)))
    result.warnings.extend(named_warnings(sorted(result.netting_sets.items())) + warnings + proposal.warnings)
    return result
