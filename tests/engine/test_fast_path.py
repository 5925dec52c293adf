"""The polynomial kernel against the plain path."""

import numpy as np
import pytest

from livexva_engine.book.book import state_of
from livexva_engine.exposure import lognormal
from livexva_engine.exposure.fast import FastPath
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.exposure.profiles import upper_tail
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.timeline import Timeline
from livexva_engine.exposure.valuation import value_trades
from livexva_engine.models.black import black
from tests.support import (
    MANY_ASSETS,
    asset_quotes,
    cap,
    commodity,
    equity,
    fx_forward,
    fx_option,
    history,
    small_book,
    swap,
    swaption,
    trade,
    xccy_swap,
)

EURIBOR = {"currency": "EUR", "index": "EUR-EURIBOR-6M", "rate": 0.024}
DEALS = {
    "sofr": swap(start="2025-10-15", end="2031-10-15", spread=0.001),
    "pay-lag": swap(start="2026-06-29", end="2030-06-29", payment_lag=20),
    "euribor": swap(**EURIBOR, start="2026-02-17", end="2032-02-17", notional_steps="2029-02-17:3e6"),
    "xccy": xccy_swap(currency="GBP", rate="", index="GBP-SONIA", start="2026-02-17"),
    "fra": trade(type="fra", side="pay", notional=1e7, start="2028-07-03", end="2029-01-03", **EURIBOR),
    "zero-coupon": swap(end="2033-07-02", float_frequency="term", fixed_frequency="term"),
    "ndf": fx_forward(type="ndf", fixing_date="2028-02-10"),
    "resetting": xccy_swap(resetting_currency="USD"),
    "cap": cap(start="2026-02-17"),
    "overnight-collar": cap(
        type="collar", currency="USD", index="USD-SOFR", start="2026-02-17", strike=0.05, strike2=0.03
    ),
    "fx-option": fx_option(currency="GBP", currency2="EUR", notional2=1.1e7),
    "equity-forward": equity(type="equity_forward", option="", expiry="", end="2029-03-15"),
    "commodity-option": commodity(),
    "commodity-swap": commodity(
        type="commodity_swap", side="pay", option="", expiry="", start="2026-08-14", end="2027-02-14"
    ),
    "swaption": swaption(),
    "bermudan": swaption(exercise="bermudan", settlement="cash"),
    "breakable": swap(optional_breaks="2027-08-10;2029-08-10", mandatory_break="2030-08-12"),
}


def both_paths(deal, days=None, linger=0, **settings):
    state = state_of(small_book([deal], [*history(), *asset_quotes()], **settings))
    simulator, (resolved,) = Simulator(state.environment), state.portfolios["A1"].trades
    scenarios = simulator.timelines.scenarios
    timeline = Timeline(scenarios, scenarios.simulation.grid if days is None else np.array(days))
    paths = FastPath(timeline, linger), PlainPath(scenarios, timeline.days, linger)
    return [value_trades([path], simulator.prices, [resolved]).layers[0] for path in paths]


@pytest.mark.parametrize(("a", "sigma"), [(0.03, 0.01), (0.0, 0.015), (-0.02, 0.01), (2.0, 0.03), (0.0, 0.04)])
def test_fixed_flows_agree_on_every_path(a, sigma):
    deal = xccy_swap(index2="", rate2=0.04, end="2071-08-17", fixed_frequency="1Y")
    rates = {name: {"mean_reversion": a, "volatility": sigma} for name in ("USD", "EUR")}
    fast, plain = both_paths(deal, model={"rates": rates}, simulation={"grid": "2x1M,15x3Y"})
    np.testing.assert_allclose(fast, plain, rtol=1e-8, atol=1e-8 * 1e7)


@pytest.mark.parametrize("name", DEALS)
@pytest.mark.parametrize(
    ("days", "linger"), [(None, 0), ([0, 5, 100, 351, 716, 1000, 1500], 28)], ids=["grid", "between"]
)
def test_profiles_agree(name, days, linger):
    fast, plain = both_paths(DEALS[name], days, linger, simulation={"paths": 8192}, **MANY_ASSETS)
    peak = np.abs(plain).mean(axis=1).max()
    for side in (1, -1):
        assert (
            np.abs(np.maximum(side * fast, 0).mean(axis=1) - np.maximum(side * plain, 0).mean(axis=1)).max()
            < 1e-3 * peak
        )
    # What the grid states do not tell of a half-year rate has a variance of at most σ²·step/12.
    assert (fast - plain).std(axis=1).max() < 1.2e7 * 0.5 * 0.008 * np.sqrt(0.5 / 12) * 1.1


@pytest.mark.parametrize(
    "deal",
    [swap(start="2026-07-14", end="2028-07-14", payment_lag=15), swap(**EURIBOR, start="2026-07-16", end="2028-01-13")],
)
def test_open_coupons_agree_on_every_path_when_the_grid_is_fine(deal):
    """Then only ε²/2 is left, and ε is a few times σ·τ^1.5 at most."""
    fast, plain = both_paths(deal, simulation={"paths": 64, "grid": "400x2D"})
    assert np.abs(fast - plain).max() < 2.5e-4 * 1e7
    assert np.abs(plain).max() > 1e-2 * 1e7


def test_a_basis_swap_agrees_less_well_as_little_but_its_fixings_is_random():
    terms = {
        "currency": "EUR",
        "index": "EUR-ESTR",
        "index2": "EUR-EURIBOR-6M",
        "float_frequency": "6M",
        "spread": 0.004,
    }
    deal = trade(type="basis_swap", side="pay", notional=1e7, start="2026-09-16", end="2036-09-16", **terms)
    fast, plain = (np.maximum(values, 0).mean(axis=1) for values in both_paths(deal, simulation={"paths": 8192}))
    assert np.abs(fast - plain).max() < 1e7 * 0.5 * 0.008 * np.sqrt(0.5 / 12) * 0.4 * 1.2  # E|gap|/2 bounds it


def test_the_option_kernel_is_blacks_formula():
    z, one = np.linspace(-12, 12, 999)[None, None], np.ones(1)
    for deviation in (1e-9, 0.01, 0.3, 3.0):
        values, where = np.zeros((1, 999)), (z, z, np.zeros(1, int), np.zeros((1, 1), int))
        lognormal.add_options(
            values, *where, one, 0 * one, np.full((1, 1, 1), 0.5), 0.1 * one, np.ones((1, 1, 1)), deviation * one
        )
        received, paid = np.exp(1.5 * z[0] + 0.1), np.exp(0.5 * z[0])
        np.testing.assert_allclose(
            values / (received + paid), black(received, paid, deviation**2) / (received + paid), 0, 1e-12
        )


@pytest.mark.parametrize("paths", [8, 21, 4096])
def test_quantile_is_numpys(paths):
    values = np.random.default_rng(1).normal(size=(5, paths)) + np.array([[0], [1], [-9], [2], [0]])
    np.testing.assert_allclose(upper_tail(values.copy(), 0.95)[0], np.maximum(np.quantile(values, 0.95, axis=1), 0))
