"""The ledger as a Risk message."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from livexva.v1 import risk_pb2 as pb
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book import bank_capital
from livexva_engine.book.ledger import Ledger, SetEntry
from livexva_engine.book.measures import named_warnings
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import listed
from livexva_engine.book.state import State
from livexva_engine.book.trade_changes import matured_warnings
from livexva_engine.dates.days import LONGEST
from livexva_engine.errors import NotFound, unknown
from livexva_engine.exposure.exposure import Standalone
from livexva_engine.market.curve import Curve


def report(ledger: Ledger, request: GetRiskRequest) -> pb.Risk:
    for name in request.counterparties:
        if name not in ledger.parties:
            raise NotFound(unknown("counterparty", name, ledger.parties))
    names = sorted(set(request.counterparties) or ledger.parties)
    update = ledger.update(names)
    risk = pb.Risk(as_of=update.as_of, base_currency=update.base_currency, total=update.total, capital=update.capital)
    risk.counterparties.MergeFrom(update.counterparties)
    risk.netting_sets.MergeFrom(update.netting_sets)
    if not (state := ledger.state):
        return risk
    dates = [state.market.frame.iso(day) for day in state.setup.simulation.days]
    entries = [entry for name in names for entry in ledger.parties[name].netting_sets.values()]
    for portfolio, exposure, _ in entries:
        if request.profiles:
            epe, ene = exposure.epe.mean(axis=0), exposure.ene
            risk.netting_sets[portfolio.id].profile.CopyFrom(
                pb.Profile(date=dates, epe=epe, ene=ene, pfe=exposure.pfe, epe_netted=exposure.epe_netted)
            )
        if request.trades or request.standalone:
            for trade, npv in zip(portfolio.trades, exposure.trade_npvs.tolist(), strict=True):
                item = risk.trades[trade.trade_id]
                item.npv, item.netting_set = npv, portfolio.id
    if request.market:
        risk.market.CopyFrom(_market_report(state))
    risk.warnings.extend(_warnings(state, ledger, entries))
    return risk


def add_standalone(risk: pb.Risk, state: State, portfolio: Portfolio, profiles: Sequence[Standalone]) -> None:
    """`profiles` has one for each of the netting set's trades."""
    held, gross = risk.netting_sets[portfolio.id], np.zeros(len(state.setup.simulation.days))
    held.cva_gross = 0.0
    if profiles:
        weights = state.default_weights(portfolio.terms.counterparty)
        for trade, profile in zip(portfolio.trades, profiles, strict=True):
            item = risk.trades[trade.trade_id]
            item.standalone_cva, item.standalone_dva = weights.cva(profile.epe), weights.dva(profile.ene)
            gross += profile.epe_gross
        held.cva_gross = weights.cva(gross)
    if held.HasField("profile"):
        held.profile.epe_gross.extend(gross)


def _warnings(state: State, ledger: Ledger, entries: list[SetEntry]) -> list[str]:
    """Those of every netting set and counterparty, since the totals include them all."""
    warnings: list[str] = []
    by_fallback = defaultdict(list)
    for name, party in sorted(ledger.parties.items()):
        warnings += named_warnings((key, entry.risk) for key, entry in party.netting_sets.items())
        if any(entry.portfolio.is_live for entry in party.netting_sets.values()):
            for note in bank_capital.fallbacks(state.setup, state.counterparties[name]):
                by_fallback[note].append(name)
    warnings += [f"{note}: {listed(names, len(names))}" for note, names in by_fallback.items()]
    if "sa_cva" in state.setup.settings.capital.approaches:
        warnings.append("capital.approaches names sa_cva, which this version does not compute")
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
