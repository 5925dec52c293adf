"""The engine against published figures. `published.toml` credits its sources."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from livexva_cli.validation.cases import Check, Row, after, book_of, valued, worst
from livexva_engine.book.book import state_of
from livexva_engine.dates.days import parse_day
from livexva_engine.market.cds import StandardCds
from livexva_engine.market.market import Market
from livexva_engine.methods import cva_of_profile

_FIGURES = tomllib.loads(Path(__file__).with_name("published.toml").read_text())
_ANY_CREDIT = ("hazard_rate", "THEM", "5Y", 0.02)


def _market(as_of: str, quotes: Iterable[Row]) -> Market:
    return state_of(book_of(None, quotes, as_of=as_of)).market


def given_profiles() -> Iterator[Check]:
    years = np.arange(6)
    cva = cva_of_profile([0, 2.0, 3.5, 4.0, 3.0, 1.5], np.exp(-0.02 * years), 0.4, "right", np.exp(-0.03 * years[1:]))
    yield Check("the CVA of a given profile", cva, 0.147106, 5e-7)
    quarters = np.arange(5) / 4
    discount = np.exp(-np.array([0.0004, 0.0025, 0.0032, 0.004]) * quarters[1:])
    cva = cva_of_profile([96.95, 971.87, 797.09, 622.50, 0], np.exp(-0.03 * quarters), 0.4, "trapezoid", discount)
    yield Check("Peña's static swap", cva, 10.81, 0.005)


def bloomberg() -> Iterator[Check]:
    tenors, rates, days, factors = zip(*_FIGURES["bloomberg"]["sofr"], strict=True)
    quotes = [("swap_rate", "USD-SOFR", tenor, rate / 100) for tenor, rate in zip(tenors, rates, strict=True)]
    market = _market("2023-08-17", quotes)
    yield worst(
        "Bloomberg's SOFR discount factors", market.discount("USD")([*map(market.frame.pillar, days)]), factors, 1e-6
    )
    swap = {
        "type": "swap",
        "side": "receive",
        "notional": 1e8,
        "start": "2023-11-21",
        "end": "2025-02-21",
        "rate": 0.054,
    }
    yield Check(
        "Bloomberg's swap", valued(book_of(swap, [*quotes, _ANY_CREDIT], as_of="2023-08-17")).npv, 456_604.90, 2
    )


def credit_curves() -> Iterator[Check]:
    rates = [("discount_factor", "USD-SOFR", *row) for row in _FIGURES["markit"]["discount_factors"]]
    upfronts = []
    for maturity, spread, recovery, _ in (cases := _FIGURES["markit"]["upfronts"]):
        quotes = [("cds_spread", "THEM", maturity, spread / 1e4), ("recovery", "THEM", "", recovery)]
        market = _market("2009-05-21", [*rates, *quotes])
        cds = StandardCds(market.frame.as_of, parse_day("maturity", maturity), market.discount("USD"), [])
        upfronts.append(1e7 * cds.value(market.credit("THEM").survival, recovery, 0.01) / cds.settlement_discount)
    yield worst("Markit's CDS upfronts", upfronts, [case[-1] for case in cases], 0.02)

    rates = [("zero_rate", "USD-SOFR", *row) for row in _FIGURES["strata"]["zero_rates"]]
    quotes = [("cds_spread", "THEM", day, spread / 1e4) for day, spread, _ in _FIGURES["strata"]["spreads"]]
    market = _market("2013-02-27", [*rates, *quotes, ("recovery", "THEM", "", 0.25)])
    days, _, survival = zip(*_FIGURES["strata"]["spreads"], strict=True)
    yield worst(
        "Strata's survival curve", market.credit("THEM").survival([*map(market.frame.pillar, days)]), survival, 2e-8
    )


def hull() -> Iterator[Check]:
    """Example 24.6 of Options, Futures, and Other Derivatives, in millions. Defaults come at mid-year."""
    quotes: list[Row] = [("zero_rate", "USD-SOFR", "10Y", 0.05), ("commodity_forward", "GOLD", "2Y", 1600), _ANY_CREDIT]
    trade = {"type": "commodity_forward", "side": "buy", "underlying": "GOLD", "quantity": 1, "strike": 1500}
    model = {"commodity": {"GOLD": {"currency": "USD", "volatility": 0.2}}}
    simulation = {"paths": 16384, "grid": "1x182D,1x1D,1x364D,1x1D"}
    forward = valued(book_of(trade | {"end": after(730)}, quotes, model, simulation=simulation))
    exposure = np.reshape(forward.profile.epe[1:], (2, 2)).mean(axis=1)
    yield Check("Hull's gold forward: value", forward.npv, 90.48, 0.005)
    yield worst("Hull's gold forward: exposure", exposure, [132.38, 130.65 / 0.7], 1e-3 * exposure)
    yield Check("Hull's gold forward: CVA", cva_of_profile([0, *exposure], [1, 0.98, 0.95], 0.3, "right"), 5.77, 0.01)
    # Spread through time, the same defaults cost 5.7221. The grid stops a day short, which is 0.011 of that.
    quotes[-1:] = [("hazard_rate", "THEM", after(365), 0.02020271), ("hazard_rate", "THEM", after(730), 0.03109059)]
    quotes.append(("recovery", "THEM", "", 0.3))
    forward = valued(
        book_of(trade | {"end": after(730)}, quotes, model, simulation=simulation | {"grid": "104x1W,1x1D"})
    )
    yield Check("Hull's gold forward: CVA with default at any time", forward.cva, 5.7221, 0.015)


def brigo_masetti() -> Iterator[Check]:
    """For size only: their swap rates are lognormal at 15%, and Hull-White is fitted to those swaptions, roughly."""
    case, found, expected = _FIGURES["brigo_masetti"], [], []
    par = dict(case["par_rates"])
    index = {"currency": "USD", "calendar": "TARGET", "tenor": "3M", "day_count": "ACT/360"}
    conventions = {"indices": {"USD-3M": index | {"fixed_frequency": "3M", "fixed_day_count": "ACT/ACT"}}}
    for years, annuity, *spreads in case["swaps"]:
        quotes: list[Row] = [("swap_rate", "USD-3M", f"{tenor}Y", rate) for tenor, rate in par.items()]
        for expiry in range(1, years):
            forward = par[years] + 0.0011 * min(expiry, 9) * (years > 5)
            quotes.append(("swaption_vol", "USD", f"{expiry}Yx{years - expiry}Y", 0.15 * forward))
        swap = {"type": "swap", "side": "pay", "index": "USD-3M", "notional": 1e4, "rate": par[years]}
        swap |= {"start": "2004-03-12", "end": f"{2004 + years}-03-12"}
        settings = {"as_of": "2004-03-10", "conventions": conventions, "xva": {"integration": "right"}}
        settings["simulation"] = {"grid": f"1x3D,{4 * years}x3M"}
        for recovery, *hazards in case["credit"]:
            credit = [
                ("hazard_rate", "THEM", f"{n}Y", rate * 365 / 360)
                for n, rate in zip((1, 3, 5, 7, 10), hazards, strict=True)
            ]
            rows = [*quotes, *credit, ("recovery", "THEM", "", recovery)]
            found.append(
                valued(book_of(swap, rows, {"rates": {"USD": {"mean_reversion": 0.04}}}, **settings)).cva / annuity
            )
        expected += spreads
    yield worst("Brigo and Masetti's swaps, for size", found, expected, 0.08 * np.array(expected))


def longstaff_schwartz() -> Iterator[Check]:
    values = []
    for spot, volatility, years, _ in (puts := _FIGURES["longstaff_schwartz"]["puts"]):
        *earlier, expiry = (after(round(n * 365 / 50)) for n in range(1, 50 * years + 1))
        put = {
            "type": "equity_option",
            "side": "buy",
            "option": "put",
            "underlying": "SHARE",
            "quantity": 1,
            "strike": 40,
        }
        put |= {"expiry": expiry, "exercise": "bermudan", "exercise_dates": ";".join(earlier)}
        quotes = [("zero_rate", "USD-SOFR", "10Y", 0.06), ("equity_spot", "SHARE", "", spot), _ANY_CREDIT]
        model = {"equity": {"SHARE": {"currency": "USD", "volatility": volatility}}}
        values.append(valued(book_of(put, quotes, model, simulation={"paths": 16384, "grid": "8x3M"})).npv)
    # The standard errors of their own simulation are as large.
    yield worst("Longstaff and Schwartz's puts", values, [put[-1] for put in puts], 0.01)
