"""Published figures, and the worked examples."""

import tomllib
from datetime import date, timedelta

import numpy as np
import pytest

from livexva import make_quote
from livexva_engine.book.run import value_book
from livexva_engine.dates.days import to_day
from livexva_engine.market.cds import StandardCds
from livexva_engine.xva.adjustments import cva_of_profile
from tests.support import AS_OF, REFERENCE, equity, small_book, state_of, swap, trade, value

PUBLISHED = tomllib.loads((REFERENCE / "published.toml").read_text())


def market_on(as_of, quotes):
    return state_of(small_book(quotes=quotes, without=["USD-SOFR"], as_of=as_of)).market


def test_bloomberg_sofr_curve_and_swap():
    rows = PUBLISHED["bloomberg"]["sofr"]
    quotes = [make_quote("swap_rate", "USD-SOFR", tenor, rate / 100) for tenor, rate, _, _ in rows]
    deal = swap(side="receive", notional=1e8, start="2023-11-21", end="2025-02-21", rate=0.054)
    book = small_book([deal], quotes, without=["USD-SOFR"], as_of="2023-08-17")
    market = state_of(book).market
    factors = market.discount("USD")([market.frame.pillar(day) for _, _, day, _ in rows])
    np.testing.assert_allclose(factors, [row[3] for row in rows], rtol=0, atol=1e-6)
    assert value_book(book).trades["T"].npv == pytest.approx(456_604.90, abs=2)


@pytest.mark.parametrize(("maturity", "spread", "recovery", "upfront"), PUBLISHED["markit"]["upfronts"])
def test_markit_upfront(maturity, spread, recovery, upfront):
    quotes = [make_quote("discount_factor", "USD-SOFR", *row) for row in PUBLISHED["markit"]["discount_factors"]]
    quotes += [make_quote("cds_spread", "X", maturity, spread / 1e4), make_quote("recovery", "X", "", recovery)]
    market = market_on("2009-05-21", quotes)
    cds = StandardCds(market.frame.as_of, to_day(date.fromisoformat(maturity)), market.discount("USD"), [])
    paid = 1e7 * cds.value(market.credit("X").survival, recovery, 0.01) / cds.settlement_discount
    assert paid == pytest.approx(upfront, abs=0.02)


def test_strata_credit_curve():
    case = PUBLISHED["strata"]
    quotes = [make_quote("zero_rate", "USD-SOFR", *row) for row in case["zero_rates"]]
    quotes += [make_quote("cds_spread", "X", day, spread / 1e4) for day, spread, _ in case["spreads"]]
    market = market_on("2013-02-27", [*quotes, make_quote("recovery", "X", "", 0.25)])
    survival = market.credit("X").survival([market.frame.pillar(day) for day, _, _ in case["spreads"]])
    np.testing.assert_allclose(survival, [row[2] for row in case["spreads"]], rtol=0, atol=2e-8)


def test_cva_of_a_given_profile():
    years = np.arange(6)
    exposure = [0, 2.0, 3.5, 4.0, 3.0, 1.5]
    cva = cva_of_profile(exposure, np.exp(-0.02 * years), 0.4, "right", discount=np.exp(-0.03 * years[1:]))
    assert cva == pytest.approx(0.147106, abs=5e-7)


def test_cva_of_a_static_swap():
    years, zero_rates = np.arange(5) / 4, np.array([0.0004, 0.0025, 0.0032, 0.004])
    discount = np.exp(-zero_rates * years[1:])
    cva = cva_of_profile([96.95, 971.87, 797.09, 622.50, 0], np.exp(-0.03 * years), 0.4, "trapezoid", discount)
    assert cva == pytest.approx(10.81, abs=0.005)


STILL_RATES = {"rates": {"USD": {"volatility": 0}}}


def test_hulls_gold_forward():
    quotes = [make_quote("zero_rate", "USD-SOFR", "10Y", 0.05), make_quote("commodity_forward", "GOLD", "2Y", 1600)]
    quotes += [make_quote("hazard_rate", "A", *row) for row in (("2027-06-30", 0.02020271), ("2028-06-29", 0.03109059))]
    deal = trade(
        type="commodity_forward",
        side="buy",
        underlying="GOLD",
        currency="USD",
        quantity=1e6,
        strike=1500,
        end="2028-06-29",
    )
    model = STILL_RATES | {"commodity": {"GOLD": {"currency": "USD", "volatility": 0.2}}}
    simulation = {"paths": 16384, "grid": "729x1D"}
    held = value(
        [deal], [*quotes, make_quote("recovery", "A", "", 0.3)], ["A", "EURUSD"], model=model, simulation=simulation
    ).netting_sets["A1"]
    at_mid_years = np.array([np.mean(held.profile.epe[day : day + 2]) for day in (182, 547)]) / 1e6
    assert held.npv / 1e6 == pytest.approx(90.4837, abs=1e-4)
    assert at_mid_years == pytest.approx([132.38, 130.65 / 0.7], rel=1e-3)
    assert 0.7 * at_mid_years @ [0.02, 0.03] == pytest.approx(5.77, abs=0.01)
    assert held.cva / 1e6 == pytest.approx(5.7221, abs=0.015)  # the grid stops a day short, which is 0.011


@pytest.mark.parametrize(
    ("years", "expected"), [(5, (0.22, 0.81, 1.99)), (10, (1.99, 5.30, 11.14)), (20, (6.56, 13.88, 24.65))]
)
def test_brigo_and_masettis_swaps_for_size(years, expected):
    """Their swap rates are lognormal at 15%. Hull-White is fitted to the same co-terminal swaptions, roughly."""
    par = {5: 0.03249, 10: 0.04074, 15: 0.04463, 20: 0.04675, 25: 0.04775, 30: 0.04811}
    index = {
        "currency": "USD",
        "calendar": "TARGET",
        "tenor": "3M",
        "day_count": "ACT/360",
        "fixed_frequency": "3M",
        "fixed_day_count": "ACT/ACT",
    }
    quotes = [make_quote("swap_rate", "USD-3M", f"{tenor}Y", rate) for tenor, rate in par.items()]
    quotes += [
        make_quote("swaption_vol", "USD", f"{n}Yx{years - n}Y", 0.15 * (par[years] + 0.0011 * min(n, 9) * (years > 5)))
        for n in range(1, years)
    ]
    credit = [
        (0.4, (0.0036, 0.0065, 0.0099, 0.0111, 0.0177)),
        (0.35, (0.0202, 0.0231, 0.0266, 0.0278, 0.0349)),
        (0.3, (0.0534, 0.0564, 0.06, 0.0614, 0.0696)),
    ]
    deal = swap(index="USD-3M", start="2004-03-12", end=f"{2004 + years}-03-12", rate=par[years], notional=1e4)
    annuity = {5: 4.5960, 10: 8.3305, 20: 13.3551}[years]
    for (recovery, hazards), basis_points in zip(credit, expected, strict=True):
        curve = [
            make_quote("hazard_rate", "A", f"{n}Y", rate * 365 / 360)
            for n, rate in zip((1, 3, 5, 7, 10), hazards, strict=True)
        ]
        risk = value(
            [deal],
            [*quotes, *curve, make_quote("recovery", "A", "", recovery)],
            ["USD-SOFR"],
            as_of="2004-03-10",
            conventions={"indices": {"USD-3M": index}},
            model={"rates": {"USD": {"volatility": None}}},
            simulation={"paths": 4096, "grid": f"1x3D,{4 * years}x3M"},
            xva={"integration": "right"},
        )
        assert risk.total.cva / annuity == pytest.approx(basis_points, rel=0.08)


@pytest.mark.parametrize(("spot", "volatility", "years", "price"), PUBLISHED["longstaff_schwartz"]["puts"])
def test_longstaff_and_schwartzs_puts(spot, volatility, years, price):
    *earlier, expiry = (AS_OF + timedelta(round(n * 365 / 50)) for n in range(1, 50 * years + 1))
    deal = equity(quantity=1, strike=40, expiry=expiry, exercise="bermudan", exercise_dates=";".join(map(str, earlier)))
    quotes = [make_quote("zero_rate", "USD-SOFR", "10Y", 0.06), make_quote("equity_spot", "SPX", "", spot)]
    model = {"rates": {"USD": {"volatility": 0}, "EUR": None, "GBP": None}, "fx": None, "correlations": None}
    model["equity"] = {"SPX": {"currency": "USD", "volatility": volatility}}
    risk = value([deal], quotes, model=model, simulation={"paths": 16384, "grid": "8x3M"})
    assert risk.total.npv == pytest.approx(price, abs=0.01)  # the standard errors of their own simulation are as large
