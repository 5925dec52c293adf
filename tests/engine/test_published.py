"""Published figures, and the worked examples."""

import tomllib
from datetime import date

import numpy as np
import pytest

from livexva import make_quote
from livexva_engine.book.run import value_book
from livexva_engine.dates.days import to_day
from livexva_engine.market.cds import StandardCds
from livexva_engine.xva.adjustments import cva_of_profile
from tests.support import REFERENCE, small_book, state_of, swap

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
