"""The ledger as a Risk message."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.arrays import Floats
from livexva_engine.book import bank_capital
from livexva_engine.book.holding import Alone, Question, Shares
from livexva_engine.book.ledger import Ledger, SetEntry
from livexva_engine.book.limits import BOOK
from livexva_engine.book.measures import named_warnings
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import listed
from livexva_engine.book.state import State
from livexva_engine.book.trade_changes import matured_warnings
from livexva_engine.book.wrong_way import unused_models
from livexva_engine.capital import charges, sa_cva
from livexva_engine.dates.days import LONGEST
from livexva_engine.exposure.agreement import NEGATIVE, POSITIVE
from livexva_engine.exposure.exposure import Exposure, Standalone
from livexva_engine.market.curve import Curve
from livexva_engine.sensitivities.adjoint import Weights
from livexva_engine.xva.wrong_way import Fitted, warnings_of

_TRADES_ALONE = 4  # in one question, so that other work can come between


class Report:
    """It reads the ledger at once. What needs a cube is in `asked`, whose answers complete it."""

    def __init__(self, ledger: Ledger, request: GetRiskRequest) -> None:
        names, self.state = ledger.chosen(request.counterparties), ledger.state
        hedges, limits = list(ledger.hedges), list(ledger.limits)
        if request.counterparties and self.state:
            sets = (("netting_set", key) for name in names for key in ledger.parties[name].netting_sets)
            hedges = [key for name in names for key in ledger.hedges_of(name)]
            parties = (("counterparty", name) for name in names)
            limits = [limit.limit_id for limit in self.state.limits.on(BOOK, *parties, *sets)]
        update = ledger.update(names, hedges, limits)
        self.asked = list[tuple[Portfolio, Question]]()
        shared = {field.name: part for field, part in update.ListFields()}
        self.risk = pb.Risk(**shared)
        self._is_standalone = request.standalone
        self._stale = set(ledger.stale)
        self._entries = [entry for name in names for entry in ledger.parties[name].netting_sets.values()]
        if not (state := self.state):
            return
        dates = [state.market.frame.iso(day) for day in state.setup.simulation.days]
        for portfolio, exposure, *_ in self._entries:
            if request.profiles:
                self.risk.netting_sets[portfolio.id].profile.CopyFrom(_profile(dates, exposure))
            if portfolio.trades and (request.trades or request.standalone or request.allocation):
                self._list_trades(state, portfolio, exposure.trade_npvs, request.allocation)
        if request.market:
            self.risk.market.CopyFrom(_market_report(state))
        self.risk.warnings.extend(_warnings(state, ledger, self._entries))
        if request.breakdown:
            _add_breakdown(self.risk, state, ledger)

    def _list_trades(self, state: State, portfolio: Portfolio, npvs: Floats, is_allocated: bool) -> None:
        for trade, npv in zip(portfolio.trades, npvs.tolist(), strict=True):
            item = self.risk.trades[trade.trade_id]
            item.npv, item.netting_set = npv, portfolio.id
        if portfolio.terms.counterparty in self._stale:
            return
        if is_allocated:
            weights = state.default_weights(portfolio.terms.counterparty)
            by_date = np.array([weights.of_cva, weights.of_dva])
            self.asked.append((portfolio, Shares(Weights((POSITIVE, NEGATIVE), by_date))))
        each = range(len(npvs) if self._is_standalone else 0)
        self.asked += [(portfolio, Alone(each[first : first + _TRADES_ALONE])) for first in each[::_TRADES_ALONE]]

    def finish(self, answers: Sequence[Any]) -> pb.Risk:
        alone: dict[Portfolio, list[Standalone]] = defaultdict(list)
        for (portfolio, question), answer in zip(self.asked, answers, strict=True):
            if isinstance(question, Alone):
                alone[portfolio] += answer
                continue
            for trade, cva, dva in zip(portfolio.trades, *answer.tolist(), strict=True):
                item = self.risk.trades[trade.trade_id]
                item.allocated_cva = cva
                item.allocated_dva = dva
                item.fair_value = item.npv - cva + dva
        if self.state and self._is_standalone:
            for portfolio, *_ in self._entries:
                if portfolio.terms.counterparty not in self._stale:
                    _add_standalone(self.risk, self.state, portfolio, alone[portfolio])
        return self.risk


def _profile(dates: list[str], exposure: Exposure) -> pb.Profile:
    tail, has_wrong_way = exposure.tail, any(exposure.at_default)
    series = {
        "epe": exposure.epe.mean(axis=0),
        "ene": exposure.ene,
        "pfe": tail and tail.pfe,
        "expected_shortfall": tail and tail.expected_shortfall,
        "epe_netted": exposure.epe_netted,
        "epe_at_default": exposure.loss(POSITIVE) if has_wrong_way else None,
        "ene_at_default": exposure.loss(NEGATIVE) if has_wrong_way else None,
        "initial_margin": exposure.initial_margin,
        "projected_ead": None if exposure.projected is None else exposure.projected[0],
    }
    return pb.Profile(date=dates, **{name: values.tolist() for name, values in series.items() if values is not None})


def _add_standalone(risk: pb.Risk, state: State, portfolio: Portfolio, profiles: Sequence[Standalone]) -> None:
    """`profiles` has one for each of the netting set's trades. If none has any alone, they share equally."""
    held = risk.netting_sets[portfolio.id]
    gross = np.zeros(len(state.setup.simulation.days))
    held.cva_gross = 0.0
    if profiles:
        weights = state.default_weights(portfolio.terms.counterparty)
        gross += sum(one.epe_gross for one in profiles)
        alone = np.array([(weights.cva(profile.loss), weights.dva(profile.own_loss)) for profile in profiles])
        sizes = alone + ~alone.any(axis=0)
        shares = sizes / sizes.sum(axis=0) * (held.cva, held.dva)
        for trade, own, share in zip(portfolio.trades, alone.tolist(), shares.tolist(), strict=True):
            item = risk.trades[trade.trade_id]
            item.standalone_cva, item.standalone_dva = own
            item.proportional_cva, item.proportional_dva = share
        held.cva_gross = sum(weights.cva(profile.gross_loss) for profile in profiles)
    if held.HasField("profile"):
        held.profile.epe_gross.extend(gross)


def _add_breakdown(risk: pb.Risk, state: State, ledger: Ledger) -> None:
    setup, sums = state.setup, ledger.capital_sums
    found = bank_capital.charges_of(setup, sums)
    for results, entries in ((risk.counterparties, ledger.parties), (risk.hedges, ledger.hedges)):
        for name, result in results.items():
            shares = {key: charge.share(sums, entries[name].capital.terms) for key, charge in found.items()}
            result.capital.CopyFrom(pb.Capital(**shares))
    if "sa_cva" in found:
        risk.sa_cva_sensitivities.extend(
            map(bank_capital.sensitivity_message, bank_capital.summed(ledger.contributions()))
        )
        risk.sa_cva_breakdown.update(sa_cva.breakdown(sa_cva.class_charges(setup.rules, sums)))
        risk.sa_cva_breakdown["carved_out"] = charges.ba_cva(setup.rules, sums, bank_capital.CARVED_OUT)[1].k


def _warnings(state: State, ledger: Ledger, entries: list[SetEntry]) -> list[str]:
    """Those of every netting set, counterparty and hedge, since the totals include them all."""
    warnings = [f"stale, while an actor is replaced: {listed(sorted(ledger.stale))}"] if ledger.stale else []
    by_note, models = defaultdict(list), dict[Fitted, None]()
    for name, party in sorted(ledger.parties.items()):
        warnings += named_warnings((key, entry.risk) for key, entry in party.netting_sets.items())
        if any(entry.portfolio.is_live for entry in party.netting_sets.values()):
            for note in bank_capital.notes(state, state.counterparties[name]):
                by_note[note].append(name)
            models |= dict.fromkeys(filter(None, state.credit_models(name)))
    warnings += [f"{note}: {listed(names, len(names))}" for note, names in by_note.items()]
    warnings += [
        f"hedge {name}: {note}" for name, hedge in sorted(ledger.hedges.items()) for note in hedge.risk.warnings
    ]
    warnings += [note for fitted in models for note in warnings_of(fitted)] + unused_models(state)
    warnings += sa_cva.warnings_of(sa_cva.class_charges(state.setup.rules, ledger.capital_sums))
    warnings += matured_warnings(trade for entry in entries for trade in entry.portfolio.trades)
    return warnings + state.market.warnings(state.market.quotes.groups) + state.fitted.warnings()


def _market_report(state: State) -> pb.MarketReport:
    def by_date(days: Iterable[float], values: Iterable[float]) -> pb.TermStructure:
        return pb.TermStructure(date=(state.market.frame.iso(int(day)) for day in days), value=values)

    def at_pillars(curve: Curve) -> pb.TermStructure:
        return by_date(curve.pillars, curve(curve.pillars))

    drivers = [driver for driver in state.fitted.model.factors.drivers if state.fitted.is_modelled(driver.name)]
    return pb.MarketReport(
        curves={name: at_pillars(curve) for name, curve in state.market.curves.items()},
        survival={name: at_pillars(curve.survival) for name, curve in state.market.credit_curves.items()},
        volatilities={
            name: by_date(volatility.ends or [LONGEST], volatility.values) for name, _, volatility in drivers
        },
        calibration=(
            pb.CalibrationFit(
                factor=name, point=quote.point, market=quote.value, model=model, error=model - quote.value
            )
            for name, calibration in state.fitted.calibrations.items()
            for quote, model in calibration.fits
        ),
    )
