"""PFE's measure and quantile, and the measures beside it."""

from datetime import timedelta

import numpy as np
import pytest
from scipy.stats import norm

import livexva
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from livexva_engine.errors import Refusal
from tests.engine.by_hand import STILL, years_of
from tests.support import AS_OF, equity, fx_forward, small_book, swap, swaption, trade, value, value_with_assets

YEARLY = {"paths": 16384, "grid": "4x3M,4x1Y"}
EUROS = trade(type="payments", payments="2031-06-29:EUR:1e6")


@pytest.mark.parametrize(
    ("pfe", "drift", "volatility"),
    [
        ({"quantile": 0.99}, 0.02, 0.09),
        ({"drifts": {"fx.EURUSD": -0.03}}, -0.03, 0.09),
        ({"volatilities": {"fx.EURUSD": 0.2}}, 0.02, 0.2),
        ({"drifts": {"fx.USDEUR": 0.05}, "volatilities": {"fx.EURUSD": 0.2}}, -0.05 + 0.2**2, 0.2),
    ],
)
def test_a_lognormal_holding(pfe, drift, volatility):
    held = value([EUROS], pfe=pfe, model=STILL, simulation=YEARLY).netting_sets["A1"]
    t, quantile = years_of(held.profile)[:-1], pfe.get("quantile", 0.95)
    mean, deviation, z = 1.2e6 * np.exp(drift * t - 0.02 * (5 - t)), volatility * np.sqrt(t), norm.ppf(quantile)
    assert held.profile.pfe[:-1] == pytest.approx(mean * np.exp(z * deviation - deviation**2 / 2), rel=6e-3)
    beyond = mean * norm.cdf(deviation - z) / (1 - quantile)
    assert held.profile.expected_shortfall[:-1] == pytest.approx(beyond, rel=8e-3)
    assert held.effective_epe == pytest.approx(np.maximum.accumulate(mean)[1:5] @ np.diff(t[:5]), rel=1e-3)
    assert (held.peak_pfe, held.peak_expected_shortfall) == (
        max(held.profile.pfe),
        max(held.profile.expected_shortfall),
    )


def test_a_rate_drifts_from_todays_level():
    """A bond is A·exp(-B·r) in the pricing model, and r is normal in the real world."""
    bond, (a, sigma, real) = trade(type="payments", payments="2036-06-30:USD:1e6"), (0.04, 0.01, 0.016)
    pfe = {"drifts": {"rates.USD": 0.005}, "volatilities": {"rates.USD": real}}
    held = value([bond], pfe=pfe, simulation=YEARLY).netting_sets["A1"]
    t = years_of(held.profile)
    left, spread = 3653 / 365 - t, -np.expm1(-2 * a * t) / (2 * a)
    rise = 0.005 * -np.expm1(-a * t) / a - norm.ppf(0.95) * real * np.sqrt(spread)
    b = -np.expm1(-a * left) / a
    expected = 1e6 * np.exp(-0.04 * left - b * rise - b**2 * sigma**2 * spread / 2)
    assert held.profile.pfe == pytest.approx(expected, rel=4e-3)


def test_an_option_is_priced_at_the_pricing_volatility():
    pfe = {"drifts": {"equity.SPX": 0.07}, "volatilities": {"equity.SPX": 0.0}}
    call = equity(option="call", expiry="2031-06-30")
    held = value_with_assets([call], pfe=pfe, model=STILL, simulation=YEARLY | {"paths": 64}).netting_sets["A1"]
    t = years_of(held.profile)[:-1]
    left = 1826 / 365 - t
    forward, deviation = 6000 * np.exp(0.07 * t + 0.025 * left), 0.2 * np.sqrt(left)
    d = np.log(forward / 6200) / deviation + deviation / 2
    expected = 1000 * np.exp(-0.04 * left) * (forward * norm.cdf(d) - 6200 * norm.cdf(d - deviation))
    assert held.profile.pfe[:-1] == pytest.approx(expected, rel=1e-6)


def test_pricing_stays_risk_neutral_and_limits_do_not():
    def risk(**pfe):
        book = small_book([swap(), fx_forward(trade_id="F"), swaption(trade_id="O", exercise="bermudan")], pfe=pfe)
        book.netting_sets[0].csa, book.netting_sets[0].initial_margin = "CSA_TWO_WAY", "CSA_POST_ONLY"
        book.limits.add(limit_id="L", scope="A", metric="peak_pfe", amount=1e6)
        return value_book(book, GetRiskRequest())

    plain, same, wild = (risk(volatilities=x) for x in ({}, {"fx.EURUSD": 0.09}, {"fx.EURUSD": 0.3}))
    assert (wild.total.cva, wild.total.npv, wild.capital) == (plain.total.cva, plain.total.npv, plain.capital)
    assert same.limits["L"].value == pytest.approx(plain.limits["L"].value, rel=1e-9)
    assert wild.limits["L"].value == wild.total.peak_pfe > 1.5 * plain.total.peak_pfe


def test_value_plus_add_on():
    held = value([swap(rate=0.03, end="2033-07-02")]).netting_sets["A1"]
    assert held.value_plus_add_on == pytest.approx(held.npv + 0.015 * 1e7)


def test_estimates_from_a_history(tmp_path):
    random, days = np.random.default_rng(3), [AS_OF - timedelta(n) for n in range(7300, -5, -1) if n % 7 > 1]
    steps = np.diff([day.toordinal() for day in days], prepend=days[0].toordinal()) / 365
    shocks = np.cumsum(np.sqrt(steps) * random.standard_normal((2, len(days))), axis=1)
    rows = zip(days, np.exp(0.12 * shocks[0]), 0.03 + 0.007 * shocks[1], strict=True)
    (tmp_path / "past.csv").write_text("date,fx.EURUSD,rates.USD\n" + "".join(f"{d},{x},{r}\n" for d, x, r in rows))
    livexva.write_book(tmp_path, small_book([swap()]))
    with (tmp_path / "settings.toml").open("a") as file:
        file.write('[pfe]\nhistory = "past.csv"\ndrifts = { "rates.USD" = 0.0 }\n')
    pfe, last = livexva.read_book(tmp_path).settings.pfe, sum(day <= AS_OF for day in days) - 1
    assert dict(pfe.volatilities) == pytest.approx({"fx.EURUSD": 0.12, "rates.USD": 0.007}, rel=0.03)
    growth = 0.12 * shocks[0, last] / steps[: last + 1].sum() + pfe.volatilities["fx.EURUSD"] ** 2 / 2
    assert dict(pfe.drifts) == pytest.approx({"fx.EURUSD": growth, "rates.USD": 0.0})

    (tmp_path / "past.csv").write_text("date,rates.USD\n2026-01-05,4.3\n")
    with pytest.raises(livexva.FileError, match=r"past.csv, row 2.*rates.USD '4.3' could be 4.3%"):
        livexva.read_book(tmp_path)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"pfe": {"quantile": 95}}, "pfe.quantile must be"),
        ({"pfe": {"drifts": {"equity.SPX": 0.07}}}, "pfe.drifts 'equity.SPX': unknown factor"),
        ({"pfe": {"drifts": {"fx.EURGBP": 0.07}}}, "unknown factor 'fx.EURGBP'"),
        ({"pfe": {"drifts": {"fx.EURUSD": "Infinity"}}}, "pfe.drifts 'fx.EURUSD': the value must be"),
        ({"pfe": {"volatilities": {"rates.USD": -0.01}}}, "pfe.volatilities 'rates.USD': the value must be"),
        ({"pfe": {"volatilities": {"rates.USD": 0.01}}, "model": STILL}, "rates.USD.*still in pricing"),
    ],
)
def test_refusals(settings, message):
    with pytest.raises(Refusal, match=message):
        value([swap()], **settings)
