"""Curves from quotes."""

import math
from datetime import date

import numpy as np
import pytest
import QuantLib as ql

from livexva import make_quote
from livexva_engine.book.book import state_of
from livexva_engine.dates.days import parse_tenor, to_date, to_day
from livexva_engine.errors import Invalid
from livexva_engine.market.cds import standard_maturity
from tests.engine import quantlib_market as peer
from tests.support import small_book, swap, value

PAR = {"1Y": -0.003, "2Y": 0.0, "5Y": 0.012, "10Y": 0.025, "30Y": 0.021}


def market(quotes, **more):
    return state_of(small_book(quotes=quotes, **more)).market


@pytest.mark.parametrize("index", ["EUR-ESTR", "EUR-EURIBOR-6M"])
def test_par_swaps_are_worth_nothing(index):
    quotes = [make_quote("swap_rate", "EUR-ESTR", tenor, rate) for tenor, rate in PAR.items()]
    quotes += [make_quote("swap_rate", "EUR-EURIBOR-6M", tenor, rate + 0.004) for tenor, rate in PAR.items()]
    deals = [
        swap(
            trade_id=quote.point,
            currency="EUR",
            index=index,
            rate=quote.value,
            end=f"{2026 + int(quote.point[:-1])}-07-02",
        )
        for quote in quotes
        if quote.name == index
    ]
    risk = value(deals, quotes, without=["EUR-ESTR", "EUR-EURIBOR-6M"])
    assert [item.npv for item in risk.trades.values()] == pytest.approx([0] * 5, abs=1e-4)


def test_deposit_and_extrapolation():
    curve = market([make_quote("deposit_rate", "EUR-EURIBOR-6M", "6M", 0.03)], without=["EUR-EURIBOR-6M"]).curve(
        "EUR-EURIBOR-6M"
    )
    assert curve(2) / curve(188) == pytest.approx(1 + 0.03 * 186 / 360)
    assert curve(10_002) / curve(10_188) == pytest.approx(1 + 0.03 * 186 / 360)


def test_hazard_rates_are_flat_back_to_the_pillar_before_in_any_order():
    survival = (
        market([make_quote("hazard_rate", "X", "2028-06-29", 0.05), make_quote("hazard_rate", "X", "1Y", 0.01)])
        .credit("X")
        .survival
    )
    np.testing.assert_allclose(survival([365, 730, 1095]), np.exp([-0.01, -0.06, -0.11]))


@pytest.mark.parametrize("today", ["2026-03-19", "2026-03-20", "2026-06-20", "2026-09-19", "2026-09-20", "2027-01-05"])
def test_cds_maturity_rolls_twice_a_year(today):
    expected = ql.cdsMaturity(peer.day(today), ql.Period("5Y"), ql.DateGeneration.CDS2015).to_date()
    assert to_date(standard_maturity(to_day(date.fromisoformat(today)), parse_tenor("", "5Y"))) == expected


@pytest.mark.usefixtures("quantlib")
@pytest.mark.parametrize(("spread", "recovery"), [(0.01, 0.4), (0.3, 0.25), (0.02, 0.0)])
def test_quantlib_reprices_our_credit_curve(spread, recovery):
    spreads = {"5Y": spread, "1Y": 0.9 * spread, "10Y": spread}
    quotes = [make_quote("cds_spread", "X", *item) for item in spreads.items()]
    survival = market([*quotes, make_quote("recovery", "X", "", recovery)]).credit("X").survival
    hazards = -np.diff(survival.logs[:-1]) / np.diff(survival.days[:-1]) * 365
    curve = ql.HazardRateCurve(
        [peer.TODAY + int(day) for day in survival.days[:-1]], [hazards[0], *hazards], ql.Actual365Fixed()
    )
    curve.enableExtrapolation()
    for tenor, quoted in spreads.items():
        cds = ql.MakeCreditDefaultSwap(ql.Period(tenor), quoted, dateGenerationRule=ql.DateGeneration.CDS2015)
        cds.setPricingEngine(
            ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(curve), recovery, peer.curve("USD-SOFR"))
        )
        assert cds.NPV() == pytest.approx(0, abs=1e-8)


def test_spots_are_found_through_other_pairs():
    crossed = market([make_quote("fx_spot", "EURGBP", "", 0.8)], without=["GBPUSD"])
    assert crossed.spot("GBP") == pytest.approx(1.2 / 0.8)


def test_a_cross_that_disagrees_is_reported():
    assert any(
        "EURGBP at 0.8 is not used" in warning
        for warning in value(quotes=[make_quote("fx_spot", "EURGBP", "", 0.8)]).warnings
    )


def test_the_discount_curve_is_the_overnight_one_the_only_one_or_the_chosen_one():
    assert market([]).discount("EUR")(365) == pytest.approx(math.exp(-0.02))
    assert market([], without=["EUR-ESTR", "EUR-EURIBOR-3M"]).discount("EUR")(365) == pytest.approx(math.exp(-0.024))
    assert market([], curves={"discount": {"EUR": "EUR-EURIBOR-3M"}}).discount("EUR")(365) == pytest.approx(
        math.exp(-0.022)
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("hazard_rate", "X", "1Y", -0.01)], "quote hazard_rate X 1Y: value must be from 0"),
        ([("hazard_rate", "X", "1Y", 0.01), ("hazard_rate", "X", "12M", 0.02)], "hazard_rate X 12M: is given twice"),
        (
            [("hazard_rate", "X", "1Y", 0.01), ("hazard_rate", "X", "2027-06-30", 0.02)],
            "X 1Y and .* 2027-06-30 fall on the same",
        ),
        ([("cds_spread", "X", "1Y", 0.05), ("cds_spread", "X", "2Y", 0.001)], "cds_spread X 2Y .* hazard rate outside"),
        ([("cds_spread", "A", "1Y", 0.05)], "credit curve A: cds_spread A 1Y cannot be mixed"),
        ([("recovery", "A", "", 1.0)], "recovery A: value"),
        ([("fx_spot", "USDEUR", "", 0.9)], "USDEUR: 0.9 conflicts with EURUSD"),
        ([("fx_spot", "CHFUSD", "", 0.0)], "CHFUSD: value must be given and positive"),
        ([("zero_rate", "USD-SOFFR", "1Y", 0.04)], "unknown index 'USD-SOFFR'.*USD-SOFR"),
        ([("zero_rate", "USD-SOFR", "1Y", 4.3)], "4.3% is written 0.043"),
        ([("zero_rate", "USD-SOFR", "2026-06-01", 0.04)], "2026-06-01 must be after as_of"),
        ([("zero_rate", "USD-SOFR", "soon", 0.04)], "point must be a tenor"),
        ([("discount_factor", "USD-SOFR", "1M", 0.09)], "discount_factor USD-SOFR 1M .* implies a forward rate"),
        ([("swap_rate", "USD-SOFR", "1Y", 0.04)], "swap_rate USD-SOFR 1Y cannot be mixed"),
    ],
)
def test_bad_quotes_are_named(rows, message):
    with pytest.raises(Invalid, match=message):
        market([make_quote(*row) for row in rows])
