"""The other adjustments, wrong-way risk and PFE, against closed forms for one share."""

from __future__ import annotations

import math
from collections.abc import Iterator
from statistics import NormalDist
from typing import Any

from livexva.v1.risk_pb2 import NettingSetRisk
from livexva_cli.validation.cases import Check, after, book_of, valued
from livexva_engine import methods

RATE, HAZARD, SPREAD, SPOT, VOLATILITY, DAYS = 0.04, 0.02, 0.01, 100.0, 0.25, 1093
_YEARS, _EVE = DAYS / 365, (DAYS - 1) / 365  # the grid ends a day before the trade
_ANNUITY = -math.expm1(-HAZARD * _EVE) / HAZARD
_QUOTES = [("zero_rate", "USD-SOFR", "10Y", RATE), ("hazard_rate", "THEM", "5Y", HAZARD)]
_QUOTES += [("funding_spread", "borrow", "5Y", SPREAD), ("equity_spot", "SHARE", "", SPOT)]
_SHARE = {"type": "equity_forward", "side": "buy", "strike": 1e-9, "end": after(DAYS)}
_PUT = {"type": "equity_option", "side": "buy", "option": "put", "strike": SPOT, "expiry": after(DAYS)}


def _valued(trade: dict[str, Any], model: Any = None, terms: Any = None, **settings: Any) -> NettingSetRisk:
    model = {"equity": {"SHARE": {"currency": "USD", "volatility": VOLATILITY}}} | (model or {})
    simulation = {"paths": 8192, "grid": "78x2W"}
    book = book_of({"underlying": "SHARE", "quantity": 1} | trade, _QUOTES, model, simulation=simulation, **settings)
    book.netting_sets[0].MergeFrom(type(book.netting_sets[0])(**terms or {}))
    return valued(book)


def _within(name: str, value: float, expected: float, share: float) -> Check:
    return Check(name, value, expected, share * abs(expected))


def carry() -> Iterator[Check]:
    """A share's discounted value has a constant mean, so each is that times a rate and a risky annuity."""
    yield _within("the funding cost of a share", _valued(_SHARE).fca, SPOT * SPREAD * _ANNUITY, 2e-3)
    held = _valued(_SHARE, terms={"csa": "CSA_TWO_WAY", "collateral_spread": SPREAD, "initial_margin": "CSA_TWO_WAY"})
    yield _within("its ColVA under a CSA", held.colva, SPOT * SPREAD * _ANNUITY, 3e-3)
    margin = NormalDist().inv_cdf(0.99) * SPOT * VOLATILITY * math.sqrt(14 / 365)
    yield _within("its MVA, by the normal quantile of a fortnight's move", held.mva, margin * SPREAD * _ANNUITY, 0.01)


def wrong_way() -> Iterator[Check]:
    put = methods.black_scholes(SPOT / 2, SPOT, RATE, VOLATILITY, _YEARS) - SPOT / 2 + SPOT * math.exp(-RATE * _YEARS)
    held = _valued(_PUT, {"credit": {"THEM": {"jumps": {"equity.SHARE": -0.5}}}})
    yield _within(
        "a put's CVA, if the share halves at default", held.cva, methods.long_option_cva(put, HAZARD, 0.4, _EVE), 2e-3
    )

    # With the share as numeraire, a calm intensity gains the drift ρ·σ·√h·σ_share, which fades at its mean reversion.
    credit = {"THEM": {"mean_reversion": 0.5, "volatility": 0.02}}
    held = _valued(_SHARE, {"credit": credit, "correlations": {"equity.SHARE:credit.THEM": 0.8}})
    added = 0.8 * 0.02 * math.sqrt(HAZARD) * VOLATILITY / 0.5 * (_EVE + math.expm1(-0.5 * _EVE) / 0.5)
    expected = 0.6 * SPOT * math.exp(-HAZARD * _EVE) * -math.expm1(-added)
    yield _within("what a correlated intensity adds to a share's CVA", held.cva - held.cva_independent, expected, 0.02)


def real_world() -> Iterator[Check]:
    held, z = _valued(_SHARE, pfe={"drifts": {"equity.SHARE": 0.08}}), NormalDist().inv_cdf(0.95)
    expected = SPOT * math.exp((0.08 - VOLATILITY**2 / 2) * _EVE + z * VOLATILITY * math.sqrt(_EVE))
    yield _within("a share's real-world PFE", held.peak_pfe, expected, 5e-3)
