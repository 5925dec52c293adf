"""The scenarios on a list of dates, prepared for the fast path."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.polynomial import longest_loading
from livexva_engine.models.factors import duration
from livexva_engine.models.scenarios import Scenarios

# A coupon is treated as linear in the path while σ·τ^1.5, about the deviation of ε, is below this.
_LINEAR_DEVIATION = 0.025


class CurrencyPaths(NamedTuple):
    """One currency's inputs to the polynomial kernels, which give the shapes."""

    mean_reversion: float
    deflator: Floats  # exp(U - Var(U)/2), where U = W - J
    centre: Floats
    deviation: Floats
    reach: Floats
    mean: Floats
    beta: Floats
    last_day: float  # a later flow needs more terms than the kernel has
    longest_coupon: float  # days


class Timeline:
    def __init__(self, scenarios: Scenarios, days: Ints) -> None:
        self.scenarios, self.days = scenarios, days
        on_grid = np.array_equal(days, scenarios.simulation.grid)
        self.states = scenarios.states if on_grid else np.array([scenarios.state(day) for day in days.tolist()])
        self._currencies: dict[int, CurrencyPaths] = {}

    @cached_property
    def _covariances(self) -> tuple[Floats, Floats]:
        """Of the factors on these dates, and on the grid's, each of shape [date, factor, factor]."""
        covariance = self.scenarios.covariance
        on_grid = np.array([covariance(day) for day in self.scenarios.simulation.days])
        return np.array([covariance(day) for day in self.days.tolist()]), on_grid

    def currency(self, number: int) -> CurrencyPaths:
        if number not in self._currencies:
            self._currencies[number] = self._prepare(number)
        return self._currencies[number]

    def _prepare(self, number: int) -> CurrencyPaths:
        model, now = self.scenarios.model, self._covariances[0]
        driver, log_deflator = model.factors.drivers[number], model.log_unit(number, 0)
        a, with_deflator = driver.mean_reversion, now @ log_deflator
        deflator = log_deflator @ self.states
        deflator -= (with_deflator @ log_deflator / 2)[:, None]
        np.exp(deflator, out=deflator)

        # Under a date's forward measure, a Gaussian's mean is its covariance with the log deflator.
        centre, deviation = with_deflator[:, number].copy(), np.sqrt(now[:, number, number])
        scale = np.divide(1.0, deviation, out=np.zeros_like(deviation), where=deviation > 0)
        rates = self.states[:, number]
        reach = np.maximum(rates.max(axis=1) - centre, centre - rates.min(axis=1)) * scale
        mean = self._lag_covariances(number, log_deflator)
        beta = self._lag_covariances(number, np.eye(len(log_deflator))[number]) * scale[:, None, None]

        random = deviation > 0
        last_day = (self.days[random] + _days_of(a, longest_loading(reach[random]) * scale[random])).min(
            initial=math.inf
        )
        largest = max(*driver.volatility.values, 1e-12)
        longest_coupon = YEAR * min((_LINEAR_DEVIATION / largest) ** (2 / 3), 0.5 / max(deviation.max(), 1e-12))
        return CurrencyPaths(a, deflator, centre, deviation, reach, mean, beta, last_day, longest_coupon)

    def _lag_covariances(self, number: int, loadings: Floats) -> Floats:
        """Of loadings·S on each date with the currency's X and J on each grid date and on that date: [date, lag, 2].

        The loadings on mean-reverting factors must be the currency's own.
        """
        factors, (now, on_grid) = self.scenarios.model.factors, self._covariances
        x, j, a = number, factors.integral_of(number), factors.drivers[number].mean_reversion
        gap = (self.days[:, None] - self.scenarios.simulation.grid) / YEAR
        decay, accrued = np.exp(-a * np.abs(gap)), duration(a, np.abs(gap))
        # Carry whichever state is earlier forward to the other's date: X decays, and J gains B·X.
        on_x = loadings[x] * (decay - 1) + loadings[j] * accrued
        earlier = (on_grid @ loadings)[:, [x, j]] + on_x[..., None] * on_grid[:, x, [x, j]]
        own = (now @ loadings)[:, None, [x, j]]
        later = np.stack([decay * own[..., 0], own[..., 1] + accrued * own[..., 0]], axis=-1)
        return np.ascontiguousarray(np.concatenate([np.where(gap[..., None] >= 0, earlier, later), own], axis=1))


def _days_of(mean_reversion: float, durations: Floats) -> Floats:
    """The inverse of B; infinite where B never gets that far."""
    if mean_reversion == 0:
        return durations * YEAR
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.minimum(mean_reversion * durations, 1.0)) / mean_reversion * YEAR
