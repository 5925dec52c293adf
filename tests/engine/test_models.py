"""The scenarios' law, and calibration."""

import math

import numpy as np
import pytest
import QuantLib as ql
from scipy.stats import qmc

from livexva import make_quote
from livexva_engine.book.book import state_of
from livexva_engine.book.run import value_book
from livexva_engine.errors import Invalid, Unmet
from livexva_engine.models.draws import _directions
from livexva_engine.models.scenarios import Scenarios
from tests.engine import quantlib_market as peer
from tests.support import SETTINGS, fx_forward, small_book, swap, value

CALIBRATED_EUR = {"rates": {"EUR": {"volatility": None}}}


def scenarios(**settings):
    environment = state_of(small_book(**settings)).environment
    return Scenarios(environment.model, environment.simulation)


def test_sobol_directions_are_joe_and_kuos():
    points = qmc.Sobol(128, scramble=False, bits=32).random_base2(10)
    np.testing.assert_array_equal(_directions(128, 10) / 2**32, points[2 ** np.arange(1, 11) - 1])


@pytest.mark.parametrize("a", [0.0, 0.04, 1.5])
def test_short_rate_and_its_integral_have_hull_white_variances(a):
    covariance = scenarios(model={"rates": {"USD": {"mean_reversion": a}}}).covariance(2920)
    b, b2 = ((1 - math.exp(-k * a * 8)) / (k * a) if a else 8 for k in (1, 2))
    integral = (8 - 2 * b + b2) / a**2 if a else 8**3 / 3
    np.testing.assert_allclose(
        covariance[np.ix_([0, 5], [0, 5])], 1e-4 * np.array([[b2, b**2 / 2], [b**2 / 2, integral]]), rtol=1e-10
    )


def test_paths_have_the_exact_joint_law_on_and_between_coarse_dates():
    paths = scenarios(simulation={"paths": 65536, "grid": "3x4Y"})
    days = [1461, 1700, 1714, 4383]
    sample = np.cov(np.concatenate([paths.state(day) for day in days]))
    factors = paths.model.factors
    blocks = [
        [
            factors.transition(max(i - j, 0)) @ factors.covariance(0, min(i, j)) @ factors.transition(max(j - i, 0)).T
            for j in days
        ]
        for i in days
    ]
    exact = np.block(blocks)
    assert np.abs((sample - exact) / np.sqrt(np.outer(np.diag(exact), np.diag(exact)))).max() < 0.02
    fortnight = paths.state(1714) - factors.transition(14) @ paths.state(1700)
    np.testing.assert_allclose(fortnight.var(axis=1), np.diag(factors.covariance(0, 14)), rtol=0.03)


def test_deflated_bonds_and_fx_are_martingales_on_a_coarse_grid():
    deals = [
        fx_forward(trade_id=name, netting_set=name, currency=ccy, notional2=1, end="2046-06-29")
        for name, ccy in (("A1", "EUR"), ("A2", "GBP"))
    ]
    deals.append(fx_forward(netting_set="B1", currency="USD", currency2="EUR", notional2=1, end="2046-06-29"))
    for held in value(deals, simulation={"paths": 65536, "grid": "3x6Y"}).netting_sets.values():
        assert held.profile.epe == pytest.approx([held.npv] * 4, rel=3e-3)


def test_a_singular_correlation_matrix_works():
    same = {"mean_reversion": 0.04, "volatility": 0.01}
    correlations = dict.fromkeys(SETTINGS["model"]["correlations"]) | {"rates.USD:rates.GBP": 1.0}
    paths = scenarios(model={"rates": {"GBP": same}, "correlations": correlations})
    for day in (365, 400):
        np.testing.assert_allclose(paths.state(day)[2], paths.state(day)[0], atol=1e-7)
        assert paths.state(day)[0].std() > 0.009


def test_a_matrix_that_is_not_positive_semi_definite_is_refused_by_its_factors():
    with pytest.raises(Invalid, match=r"of rates\.EUR, rates\.GBP, rates\.USD is not positive semi-definite"):
        scenarios(model={"correlations": {"rates.USD:rates.GBP": 0.9, "rates.EUR:rates.GBP": -0.9}})


def test_paths_that_would_not_fit_in_memory_are_refused():
    factors = 3 + 3 + 2  # the short rates, their integrals and the FX rates
    with pytest.raises(Invalid, match=f"settings: paths × dates × factors is {2**22 * 31 * factors:,}, and may be"):
        scenarios(simulation={"paths": 2**22, "grid": "30x1M"})


def test_without_volatility_exposure_is_the_forward_value():
    still = {"rates": {name: {"volatility": 0} for name in ("USD", "EUR", "GBP")}, "fx": {"EURUSD": {"volatility": 0}}}
    held = value([fx_forward(notional2=1e7)], model=still).netting_sets["A1"]
    assert held.profile.epe[:14] == pytest.approx([held.npv] * 14)
    assert held.profile.pfe[8] == pytest.approx(held.npv * math.exp(0.04))
    assert held.cva_standard_error == pytest.approx(0, abs=1e-6)


@pytest.mark.usefixtures("quantlib")
def test_calibration_recovers_the_volatility_behind_quantlibs_swaptions():
    index, quotes = peer.index("EUR-EURIBOR-6M"), []
    model = ql.Gsr(
        peer.curve("EUR-ESTR"),
        [peer.day("2028-06-30")],
        *([ql.makeQuoteHandle(x) for x in xs] for xs in ([0.006, 0.011], [0.03])),
    )
    for expiry, tenor in (("2Y", "5Y"), ("2Y", "10Y"), ("5Y", "5Y")):
        exercise = ql.TARGET().advance(peer.TODAY, ql.Period(expiry))
        terms = {
            "effectiveDate": ql.TARGET().advance(exercise, 2, ql.Days),
            "discountingTermStructure": peer.curve("EUR-ESTR"),
        }
        swaption = ql.Swaption(
            ql.MakeVanillaSwap(ql.Period(tenor), index, None, ql.Period("0D"), **terms), ql.EuropeanExercise(exercise)
        )
        swaption.setPricingEngine(ql.Gaussian1dSwaptionEngine(model, 256))
        implied = swaption.impliedVolatility(
            swaption.NPV(), peer.curve("EUR-ESTR"), 0.01, 1e-10, 100, 1e-7, 1.0, ql.Normal
        )
        quotes.append(make_quote("swaption_vol", "EUR", f"{expiry}x{tenor}", implied))
    report = value(quotes=quotes, model=CALIBRATED_EUR).market
    assert report.volatilities["rates.EUR"].value == pytest.approx([0.006, 0.011], rel=1e-3)
    assert [fit.error for fit in report.calibration] == pytest.approx([0] * 3, abs=3e-6)


def test_simulated_fx_options_return_the_quoted_volatilities():
    quotes = {"1Y": 0.08, "3Y": 0.1, "8Y": 0.13}
    for tenor, end, row in (("1Y", "2027-07-01", 1), ("8Y", "2034-07-03", 8)):
        years = row + (row // 4) / 365
        forward = 1.2 * math.exp(0.02 * years)
        book = small_book(
            [fx_forward(notional2=1e7 * forward, end=end)],
            [make_quote("fx_vol", "USDEUR", *item) for item in quotes.items()],
            model={"fx": {"EURUSD": None}},
            simulation={"paths": 65536, "grid": "8x1Y"},
        )
        risk = value_book(book)
        black = 1e7 * ql.blackFormula(
            ql.Option.Call, forward, forward, quotes[tenor] * math.sqrt(years), math.exp(-0.04 * years)
        )
        assert risk.netting_sets["A1"].profile.epe[row] == pytest.approx(black, rel=3e-3)
        assert [fit.error for fit in risk.market.calibration] == pytest.approx([0] * 3, abs=1e-12)


def test_quotes_that_no_volatility_can_fit_are_reported():
    quotes = [make_quote("swaption_vol", "EUR", "1Yx5Y", 0.02), make_quote("swaption_vol", "EUR", "2Yx5Y", 0.004)]
    risk = value(quotes=quotes, model=CALIBRATED_EUR)
    assert risk.market.volatilities["rates.EUR"].value[1] == pytest.approx(0, abs=1e-8)
    assert any("rates.EUR misses 1 of its 2 quotes" in warning and "2Yx5Y" in warning for warning in risk.warnings)


@pytest.mark.parametrize(
    ("deal", "model", "message"),
    [
        (swap(currency="JPY"), {}, r"JPY has no model: add \[model.rates.JPY\]"),
        (swap(currency="EUR"), CALIBRATED_EUR, "no swaption_vol quotes for EUR"),
        (fx_forward(), {"fx": {"EURUSD": {"volatility": None}}}, "no fx_vol quotes for EURUSD"),
    ],
)
def test_a_trade_without_a_model_is_refused(deal, model, message):
    with pytest.raises(Unmet, match=f"trade T: .*{message}"):
        value([deal], model=model)
