"""The scenarios on a list of dates, prepared for the fast path."""

from __future__ import annotations

import copy
import math
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import SINGLE, Floats, Ints
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.polynomial import longest_loading
from livexva_engine.exposure.tables import nodes_over
from livexva_engine.models.factors import duration
from livexva_engine.models.intensity import Default, default_tilts
from livexva_engine.models.model import Model
from livexva_engine.models.scenarios import Scenarios

# A coupon is treated as linear in the path while σ·τ^1.5, about the deviation of ε, is below this.
_LINEAR_DEVIATION = 0.025
_MARGIN_PERIODS_KEPT = 6
_TILT_BYTES = 128 * 2**20


class CurrencyPaths(NamedTuple):
    """One currency's inputs to the polynomial kernels, which give the shapes."""

    mean_reversion: float
    scale: float  # of the loadings on X and J
    centre: Floats
    deviation: Floats
    reach: Floats
    mean: Floats
    beta: Floats
    last_day: float  # a later flow needs more terms than the kernel has
    longest_coupon: float  # days


class Timeline:
    def __init__(self, scenarios: Scenarios, days: Ints, grid: Timeline | None = None) -> None:
        """`grid` is that of the grid's own dates, if these are others and will have an adjoint."""
        self.scenarios, self.days, self._grid = scenarios, days, grid
        self._nodes: dict[int, Floats] = {}
        self._singles: dict[int, tuple[Floats, Floats]] = {}
        on_grid = np.array_equal(days, scenarios.simulation.grid)
        self.states = scenarios.states if on_grid else np.array([scenarios.state(day) for day in days.tolist()])
        self.covariances = np.array([scenarios.covariance(day) for day in days.tolist()])  # [date, factor, factor]
        self._currencies: dict[int, CurrencyPaths] = {}
        self._deflators: dict[int, Floats] = {}
        self._scaled: dict[object, Timeline] = {}
        self._unscaled: Timeline | None = None
        self._differs: frozenset[int] = frozenset()  # the assets in which it does from that

    def under(self, model: Model) -> Timeline:
        """With scaled volatilities. It shares the states, and all that the scaling does not touch."""
        if model.key not in self._scaled:
            other = self._scaled[model.key] = copy.copy(self)
            other.scenarios, other._currencies, other._deflators = self.scenarios.under(model), {}, {}
            other._singles = {}
            # Without `_scaled`, which would make a cycle and keep old paths in memory until the next collection.
            other._scaled, other._unscaled = {}, copy.copy(self)
            other._unscaled._scaled, other._differs = {}, model.assets_unlike(self.scenarios.model)
        return self._scaled[model.key]

    def deflator(self, currency: int) -> Floats:
        """exp(U - Var(U)/2), where U = W - J, of shape [date, path]."""
        if self._unscaled and currency not in self._differs:
            return self._unscaled.deflator(currency)
        if currency not in self._deflators:
            loadings = self.scenarios.model.log_unit(currency, 0)
            exponent = loadings @ self.states
            exponent -= (self.covariances @ loadings @ loadings / 2)[:, None]
            self._deflators[currency] = np.exp(exponent, out=exponent)
        return self._deflators[currency]

    def nodes(self, currency: int) -> Floats:
        """Those of tables in its short rate: [date, node]."""
        if currency not in self._nodes:
            self._nodes[currency] = nodes_over(self.states[:, currency])
        return self._nodes[currency]

    @property
    def grid(self) -> Timeline:
        return self._grid or self

    def single(self, currency: int) -> tuple[Floats, Floats]:
        """In single precision: its X and J [date, 2, path], and its deflator."""
        if currency not in self._singles:
            rows = [currency, self.scenarios.model.factors.integral_of(currency)]
            states = np.ascontiguousarray(self.states[:, rows], SINGLE)
            self._singles[currency] = states, self.deflator(currency).astype(SINGLE)
        return self._singles[currency]

    def currency(self, number: int) -> CurrencyPaths:
        if self._unscaled and number not in self._differs:
            return self._unscaled.currency(number)
        if number not in self._currencies:
            self._currencies[number] = self._prepare(number)
        return self._currencies[number]

    def _prepare(self, number: int) -> CurrencyPaths:
        model, now = self.scenarios.model, self.covariances
        driver, log_deflator = model.factors.drivers[number], model.log_unit(number, 0)
        a, with_deflator = driver.mean_reversion, now @ log_deflator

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
        if self._unscaled:  # or a flow might change method, and the gap between the two would pass for vega
            last_day, longest_coupon = self._unscaled.currency(number)[-2:]
        return CurrencyPaths(a, model.scales[number], centre, deviation, reach, mean, beta, last_day, longest_coupon)

    def _lag_covariances(self, number: int, loadings: Floats) -> Floats:
        """Of loadings·S on each date with the currency's X and J on each grid date and on that date: [date, lag, 2]."""
        factors, grid, now = self.scenarios.model.factors, self.scenarios.simulation.grid, self.covariances
        states, reversion = [number, factors.integral_of(number)], np.array([d.mean_reversion for d in factors.drivers])
        on_grid = np.array([self.scenarios.covariance(day)[:, states] for day in grid.tolist()])
        gap = (self.days[:, None] - grid) / YEAR
        decay, accrued = np.exp(-reversion[number] * np.abs(gap)), duration(reversion[number], np.abs(gap))
        # Carry whichever state is earlier forward to the other's date: each driver decays, and J gains B·X.
        earlier = loadings @ on_grid + (loadings[states[1]] * accrued)[..., None] * on_grid[:, number]
        for driver in np.flatnonzero(loadings[: len(reversion)] * reversion):
            earlier += (loadings[driver] * np.expm1(-reversion[driver] * np.abs(gap)))[..., None] * on_grid[:, driver]
        own = (now @ loadings)[:, None, states]
        later = np.stack([decay * own[..., 0], own[..., 1] + accrued * own[..., 0]], axis=-1)
        return np.ascontiguousarray(np.concatenate([np.where(gap[..., None] >= 0, earlier, later), own], axis=1))


class Timelines:
    """The grid, the grid moved back by each margin period in use, and what else is worth keeping with the paths."""

    def __init__(self, scenarios: Scenarios) -> None:
        self.scenarios = scenarios
        self._grid = Timeline(scenarios, scenarios.simulation.grid)
        self._earlier: dict[int, Timeline] = {}  # the least recently used first
        self._tilts: dict[Default, Floats] = {}  # likewise
        self._redrawn: dict[object, Scenarios] = {}

    def tilts(self, default: Default) -> Floats:
        key = default._replace(jumps=())
        tilts = self._tilts[key] = self._tilts.pop(key) if key in self._tilts else default_tilts(self.scenarios, key)
        if len(self._tilts) > max(_TILT_BYTES // tilts.nbytes, 3):
            del self._tilts[next(iter(self._tilts))]
        return tilts

    def redrawn(self, model: Model) -> Scenarios:
        """From the same random numbers, with other volatilities."""
        if model.key == self.scenarios.model.key:
            return self.scenarios
        if model.key not in self._redrawn:
            self._redrawn = {model.key: Scenarios(model, self.scenarios.simulation)}
        return self._redrawn[model.key]

    def back(self, days: int) -> Timeline:
        """No date is before today."""
        if not days:
            return self._grid
        kept = self._earlier.pop(days) if days in self._earlier else None
        self._earlier[days] = kept or Timeline(self.scenarios, np.maximum(self._grid.days - days, 0), self._grid)
        if len(self._earlier) > _MARGIN_PERIODS_KEPT:
            del self._earlier[next(iter(self._earlier))]
        return self._earlier[days]


def _days_of(mean_reversion: float, durations: Floats) -> Floats:
    """The inverse of B; infinite where B never gets that far."""
    if mean_reversion == 0:
        return durations * YEAR
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.minimum(mean_reversion * durations, 1.0)) / mean_reversion * YEAR
