"""The polynomial kernel against the plain path."""

import numpy as np
import pytest

from livexva_engine.exposure.cube import Simulator
from livexva_engine.exposure.linear import add_flows
from livexva_engine.exposure.plain import plain_values
from livexva_engine.exposure.profiles import upper_quantile
from livexva_engine.exposure.timeline import Timeline
from tests.support import fx_forward, history, small_book, state_of, swap, trade, xccy_swap

EURIBOR = {"currency": "EUR", "index": "EUR-EURIBOR-6M", "rate": 0.024}
DEALS = {
    "sofr": swap(start="2025-10-15", end="2031-10-15", spread=0.001),
    "pay-lag": swap(start="2026-06-29", end="2030-06-29", payment_lag=20),
    "euribor": swap(**EURIBOR, start="2026-02-17", end="2032-02-17", notional_steps="2029-02-17:3e6"),
    "xccy": xccy_swap(currency="GBP", rate="", index="GBP-SONIA", start="2026-02-17"),
    "fra": trade(type="fra", side="pay", notional=1e7, start="2028-07-03", end="2029-01-03", **EURIBOR),
    "zero-coupon": swap(end="2033-07-02", float_frequency="term", fixed_frequency="term"),
    "ndf": fx_forward(type="ndf", fixing_date="2028-02-10"),
}


def both_paths(deal, days=None, **settings):
    state = state_of(small_book([deal], history(), **settings))
    simulator, (resolved,) = Simulator(state.environment), state.portfolios["A1"].trades
    timeline = simulator.timeline if days is None else Timeline(simulator.timeline.scenarios, np.array(days))
    plain = plain_values(timeline.scenarios, simulator.prices, [resolved], timeline.days.tolist())
    fast = np.zeros_like(plain)
    add_flows(fast, timeline, simulator.prices.price(resolved.flows))
    return fast, plain


@pytest.mark.parametrize(("a", "sigma"), [(0.03, 0.01), (0.0, 0.015), (-0.02, 0.01), (2.0, 0.03), (0.0, 0.04)])
def test_fixed_flows_agree_on_every_path(a, sigma):
    deal = xccy_swap(index2="", rate2=0.04, end="2071-08-17", fixed_frequency="1Y")
    rates = {name: {"mean_reversion": a, "volatility": sigma} for name in ("USD", "EUR")}
    fast, plain = both_paths(deal, model={"rates": rates}, simulation={"grid": "2x1M,15x3Y"})
    np.testing.assert_allclose(fast, plain, rtol=1e-8, atol=1e-8 * 1e7)


@pytest.mark.parametrize("name", DEALS)
@pytest.mark.parametrize("days", [None, [0, 5, 100, 351, 716, 1083, 1500]], ids=["grid", "between"])
def test_profiles_agree(name, days):
    fast, plain = both_paths(DEALS[name], days, simulation={"paths": 8192})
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


@pytest.mark.parametrize("paths", [8, 21, 4096])
def test_quantile_is_numpys(paths):
    values = np.random.default_rng(1).normal(size=(5, paths)) + np.array([[0], [1], [-9], [2], [0]])
    np.testing.assert_allclose(upper_quantile(values.copy()), np.maximum(np.quantile(values, 0.95, axis=1), 0))
