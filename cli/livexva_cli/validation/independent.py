"""The simulation against methods that share nothing with it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from livexva.v1.risk_pb2 import NettingSetRisk
from livexva_cli.validation.cases import Check, after, book_of, valued, worst
from livexva_engine import methods
from livexva_engine.arrays import Floats
from livexva_engine.models import black

RATE, HAZARD, RECOVERY, SPOT, VOLATILITY, YEARS = 0.04, 0.02, 0.4, 100.0, 0.25, 3
FORTNIGHTS, NOTIONAL = 130, 1e8
_ERRORS = 4  # standard errors
_MARKET = [("zero_rate", "USD-SOFR", "10Y", RATE), ("hazard_rate", "THEM", "5Y", HAZARD)]
_RATES = {"mean_reversion": 0.04, "volatility": 0.01}
_SHARE = {"equity": {"SHARE": {"currency": "USD", "volatility": VOLATILITY}}}
_CALL = {"type": "equity_option", "side": "buy", "option": "call", "strike": SPOT, "expiry": after(365 * YEARS)}
_FORWARD = {"type": "equity_forward", "side": "buy", "strike": 110, "end": after(365 * YEARS)}
_PREMIUM = methods.black_scholes(SPOT, SPOT, RATE, VOLATILITY, YEARS)
_TO_THE_EVE = {"paths": 16384, "grid": "156x1W,1x2D"}  # a day short of the end, when nothing is left
_EVE = YEARS - 1 / 365


def _on_share(trade: dict[str, Any], *quotes: tuple[Any, ...], **settings: Any) -> NettingSetRisk:
    rows = [*_MARKET, ("equity_spot", "SHARE", "", SPOT), *quotes]
    return valued(
        book_of({"underlying": "SHARE", "quantity": 1} | trade, rows, _SHARE, **{"simulation": _TO_THE_EVE} | settings)
    )


def _swap(side: str, **simulation: Any) -> NettingSetRisk:
    dates = {"start": after(0), "end": after(14 * FORTNIGHTS), "fixed_frequency": "2W", "float_frequency": "2W"}
    trade = {"type": "swap", "side": side, "notional": NOTIONAL, "rate": 0.04, "calendar": "WEEKENDS", "payment_lag": 0}
    settings = {"simulation": {"grid": f"{FORTNIGHTS}x2W"} | simulation, "xva": {"integration": "right"}}
    return valued(book_of(trade | dates, _MARKET, {"rates": {"USD": _RATES}}, **settings))


def _same_swap(side: str) -> methods.HullWhiteSwap:
    return methods.HullWhiteSwap(0.04 * 365 / 360, 14 / 365, FORTNIGHTS, RATE, **_RATES, pays_fixed=side == "pay")


def _by_swaptions(side: str) -> float:
    swaptions = [NOTIONAL * _same_swap(side).swaption(step) for step in range(1, FORTNIGHTS + 1)]
    return methods.sorensen_bollier(swaptions, np.exp(-HAZARD * np.arange(FORTNIGHTS + 1) * 14 / 365), RECOVERY)


def _bond(currency: str, days: int) -> dict[str, Any]:
    """One unit, bought for next to nothing."""
    paid = {"currency2": "EUR" if currency == "USD" else "USD", "notional2": 1e-9}
    return {"type": "fx_forward", "side": "buy", "currency": currency, "notional": 1, "end": after(days)} | paid


_EURO = [("zero_rate", "EUR-ESTR", "10Y", 0.02), ("fx_spot", "EURUSD", "", 1.2)]
_TWO_CURRENCIES = {
    "rates": {"USD": _RATES, "EUR": {"mean_reversion": 0.03, "volatility": 0.008}},
    "fx": {"EURUSD": {"volatility": 0.09}},
    "correlations": {"rates.USD:rates.EUR": 0.6, "rates.USD:fx.EURUSD": -0.3, "rates.EUR:fx.EURUSD": 0.25},
}


def closed_forms() -> Iterator[Check]:
    expected = methods.long_option_cva(_PREMIUM, HAZARD, RECOVERY, _EVE)
    yield Check("a long option's CVA", _on_share(_CALL).cva, expected, 2e-3 * expected)
    rows = [*_MARKET, *_EURO, ("recovery", "THEM", "", 0)]
    bond = valued(book_of(_bond("USD", 365 * YEARS), rows, _TWO_CURRENCIES, simulation=_TO_THE_EVE))
    expected = methods.defaultable_bond(RATE, HAZARD * _EVE / YEARS, YEARS)
    yield Check("a defaultable bond", bond.adjusted_value, expected, 1e-5)
    for side, name in (("pay", "payer"), ("receive", "receiver")):
        swap = _swap(side, paths=10_000)
        yield Check(
            f"a {name} swap's CVA, by Sorensen-Bollier",
            swap.cva,
            _by_swaptions(side),
            _ERRORS * swap.cva_standard_error,
        )


def _call(spots: Floats) -> Floats:
    return np.maximum(spots - SPOT, 0)


def _short_call(spots: Floats) -> Floats:
    return -_call(spots)


def burgard_kjaer() -> Iterator[Check]:
    funded, market = methods.Credit(0.05, 0.4, 0.02, 0.4, funding_spread=0.012), (SPOT, RATE, VOLATILITY, YEARS)
    for close_out, is_risky in (("risk-free", False), ("risky", True)):
        solved = [sum(methods.burgard_kjaer(payoff, *market, funded, is_risky)) for payoff in (_call, _short_call)]
        closed = [methods.burgard_kjaer_option(sign * _PREMIUM, YEARS, funded, is_risky) for sign in (1, -1)]
        yield worst(f"the PDE, {close_out} close-out: its closed forms", solved, closed, 1e-4 * _PREMIUM)

    # The grid's last day, and survival at each week's start, each move the simulated figure by about 0.1%.
    _, expected = methods.burgard_kjaer(lambda spots: spots - 110, *market, methods.Credit(HAZARD, RECOVERY, 0.01))
    forward = _on_share(_FORWARD, ("hazard_rate", "US", "5Y", 0.01), own_credit="US", xva={"first_to_default": True})
    yield Check("a forward's bilateral CVA, by the PDE", forward.bilateral_cva, -expected, -5e-3 * expected)

    # For an asset, closing out at the risky value is a total loss at (1 - R) times the hazard rate.
    credit = methods.Credit(HAZARD / (1 - RECOVERY), RECOVERY)
    _, expected = methods.burgard_kjaer(_call, *market, credit, True)
    option = _on_share(_CALL, ("recovery", "THEM", "", 0))
    yield Check("an option's CVA, by the PDE with risky close-out", option.cva, -expected, -5e-3 * expected)


def libor_market_model() -> Iterator[Check]:
    """With one factor and one volatility, the swap rate is lognormal to well within the simulation's error."""
    periods, period, forward, volatility = 10, 0.5, 0.04, 0.2
    exposure, errors = methods.libor_market_exposure([forward] * periods, period, volatility, forward)
    annuities = period * np.cumsum((1 + period * forward) ** -np.arange(periods, 0.0, -1))[::-1]
    swaptions = black.black(annuities * forward, annuities * forward, volatility**2 * period * np.arange(periods))
    yield worst("Black swaptions, by a LIBOR market model's EPE", swaptions[1:], exposure[1:], _ERRORS * errors[1:])


def long_jump() -> Iterator[Check]:
    steps = range(13, FORTNIGHTS, 26)
    jumps = NOTIONAL * np.array([_same_swap("pay").long_jump(step, 50_000, seed=step) for step in steps])
    along_paths = np.array(_swap("pay", paths=16384).profile.epe)[steps]
    yield worst("EPE along paths, by one long jump", along_paths, jumps[:, 0], _ERRORS * jumps[:, 1])


def martingales() -> Iterator[Check]:
    """Each is always an asset, so its discounted EPE must stay at today's value, on however coarse a grid."""
    coarse, days = {"paths": 65536, "grid": "3x6Y"}, 365 * 20
    for currency, today in (("USD", math.exp(-RATE * 20)), ("EUR", 1.2 * math.exp(-0.02 * 20))):
        profile = valued(book_of(_bond(currency, days), [*_MARKET, *_EURO], _TWO_CURRENCIES, simulation=coarse)).profile
        yield worst(f"a deflated {currency} bond is a martingale", profile.epe, today, 3e-3 * today)
    forward = _on_share(_FORWARD | {"strike": 1e-6, "end": after(days)}, simulation=coarse | {"grid": "3x2Y"})
    yield worst("a deflated share is a martingale", forward.profile.epe, SPOT, 3e-3 * SPOT)


def convergence() -> Iterator[Check]:
    """The worst of four seeds must be within CVA/√paths, which is about one standard error of plain Monte Carlo."""
    exact = _by_swaptions("pay")
    for paths in (256, 1024, 4096, 16384):
        cvas = [_swap("pay", paths=paths, seed=seed).cva for seed in range(4)]
        yield worst(f"a swap's CVA on {paths:,} paths", cvas, exact, exact / math.sqrt(paths))
