"""Paths with real-world drifts and volatilities, on which trades are still priced by the risk-neutral model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.dates.days import YEAR
from livexva_engine.models.factors import Volatility, duration
from livexva_engine.models.model import Model
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.products.prices import Prices

_SHORT_RATE_DAYS = 91  # a shorter rate would carry the curve's every kink


class RealFactor(NamedTuple):
    """What is None stays as it is in pricing."""

    driver: str
    drift: float | None
    volatility: float | None
    quoted: tuple[int, int] | None  # of a price: the asset, and the currency that it is in


def with_volatilities(model: Model, given: Sequence[RealFactor]) -> Model:
    factors = model.factors
    for factor in given:
        if factor.volatility is not None:
            factors = factors.with_volatility(factors.numbers[factor.driver], Volatility((factor.volatility,)))
    return replace(model, factors=factors)


def real_means(pricing: Scenarios, drawn: Scenarios, prices: Prices, given: Sequence[RealFactor]) -> Floats:
    """[date, factor]: what to add to the paths `drawn`, so that with drift μ

        E[r(t)] = r(0) + μ·B(t) for a short rate,    E[S(t)] = S(0)·exp(μ·t) for a price

    A price with a volatility and no drift keeps its risk-neutral mean.
    """
    model, grid, factors = pricing.model, pricing.simulation.grid, pricing.model.factors
    years = grid / YEAR
    means = np.zeros((len(grid), len(factors)))
    neutral, real = (np.array([paths.covariance(day) for day in grid.tolist()]) for paths in (pricing, drawn))
    for factor in given:
        if not factor.quoted and factor.drift is not None:
            rate = factors.numbers[factor.driver]
            growth = prices.unit_value(rate, grid) / prices.unit_value(rate, grid + _SHORT_RATE_DAYS)
            forward = np.log(growth) * YEAR / _SHORT_RATE_DAYS
            wanted = forward[0] + factor.drift * duration(factors.drivers[rate].mean_reversion, years)
            # On a path, r = forward + X - Cov(X, log deflator).
            x = means[:, rate] = np.nan_to_num(wanted - forward + neutral[:, rate] @ model.log_unit(rate, 0))
            means[1:, factors.integral_of(rate)] = np.cumsum(np.diff(years) * (x[1:] + x[:-1]) / 2)
    for factor in given:
        if factor.quoted:
            asset, currency = (model.log_unit(number, 0) for number in factor.quoted)
            price, driver = asset - currency, factors.numbers[factor.driver]
            wanted = neutral @ price @ price / 2
            if factor.drift is not None:
                forward = np.log(prices.unit_value(factor.quoted[0], grid) / prices.unit_value(factor.quoted[1], grid))
                convexity = (neutral @ asset @ asset - neutral @ currency @ currency) / 2
                wanted = forward[0] + factor.drift * years - forward + convexity
            if price[driver]:  # without its quotes, no trade can depend on it
                means[:, driver] = np.nan_to_num(wanted - means @ price - real @ price @ price / 2) / price[driver]
    return means


class RealWorld(Scenarios):
    """The states are those `drawn`, plus the `means`. The model and the covariances, which price, are not changed."""

    def __init__(self, pricing: Scenarios, drawn: Scenarios, means: Floats) -> None:
        self.model, self.simulation, self._pricing = pricing.model, pricing.simulation, pricing
        self._drawn = drawn
        self._means = means
        self.states = drawn.states + means[..., None]

    def covariance(self, day: int) -> Floats:
        return self._pricing.covariance(day)

    def state(self, day: int) -> Floats:
        means = np.array([np.interp(day, self.simulation.grid, mean) for mean in self._means.T])
        return self._drawn.state(day) + means[:, None]
