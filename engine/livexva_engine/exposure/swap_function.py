"""A swap that has not started, and the option on it, as functions of its short rate."""

from __future__ import annotations

import math

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.exposure.swap_option import SwapOption
from livexva_engine.models.factors import duration
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.pacing import cached_property
from livexva_engine.products.prices import PricedFlows

_SEARCH = np.linspace(-12, 12, 25)  # standard deviations in which the exercise boundary is looked for


class SwapFunction:
    """On `expiry` the swap is D·Σ vᵢ·exp(-sᵢ·u - sᵢ²/2), with D the deflator, u the standardised short rate, vᵢ a
    flow's value today and sᵢ = Bᵢ·sd(X)."""

    def __init__(self, scenarios: Scenarios, priced: PricedFlows, expiry: int) -> None:
        flows, self._scenarios, self._expiry = priced.flows, scenarios, expiry
        self._currency = int(flows["currency"][0])
        self._a = scenarios.model.factors.drivers[self._currency].mean_reversion
        pay, start, end = (duration(self._a, (flows[name] - expiry) / YEAR) for name in ("pay", "start", "end"))
        # Most flows share their loading with another, and a floating leg's nearly cancel.
        self._durations, merged = np.unique(np.round(np.append(pay, pay + start - end), 12), return_inverse=True)
        self._values = np.bincount(merged, np.append(priced.fixed, priced.floating)).astype(float)
        self._log_deflator = scenarios.model.log_unit(self._currency, 0)
        self._scale = scenarios.model.scales[self._currency]
        self._loadings: Floats = np.asarray(self._durations * self._scale * self._deviation(expiry))

    def _deviation(self, day: int) -> float:
        return math.sqrt(self._scenarios.covariance(day)[self._currency, self._currency])

    def _standardised(self, path: PlainPath, date: int) -> Floats:
        day, number = int(path.days[date]), self._currency
        centre = self._scenarios.covariance(day)[number] @ self._log_deflator
        return (path.state(date)[number] - centre) / (self._deviation(day) or 1.0)

    def _terms(self, u: Floats) -> Floats:
        return self._values * np.exp(-self._loadings * (u[:, None] + self._loadings / 2))

    def _swap(self, u: Floats) -> Floats:
        return self._terms(u).sum(axis=1)

    def swap_value(self, path: PlainPath, date: int) -> Floats:
        """On the date of its expiry, of shape [path]."""
        return path.deflator(self._currency, date) * path.function_of(self._standardised(path, date), self._swap)

    @cached_property
    def _boundaries(self) -> tuple[bool, Floats, Floats]:
        """Whether exercise pays at the lowest rates; each u at which that changes; and 1 where it starts to."""
        values = self._swap(_SEARCH)
        changes = np.flatnonzero((values[:-1] > 0) != (values[1:] > 0))
        roots = _SEARCH[changes] + values[changes] / (values[changes] - values[changes + 1])
        for _ in range(4):  # Newton's method, from a start that is already within a fraction of the bracket
            terms = self._terms(roots)
            roots = np.clip(
                roots + terms.sum(axis=1) / (terms @ self._loadings), _SEARCH[changes], _SEARCH[changes + 1]
            )
        return values[0] > 0, roots, np.where(values[changes] > 0, -1.0, 1.0)

    def option(self, days: Ints) -> SwapOption:
        """The right to enter it, on days before its expiry.

        Under flow i's measure u + sᵢ is standard normal on every date, and its values now and at expiry have the
        correlation ρ.
        """
        covariances = np.array([self._scenarios.covariance(day)[self._currency] for day in days.tolist()])
        years, now = (self._expiry - days) / YEAR, np.sqrt(covariances[:, self._currency])
        decay, then = np.exp(-self._a * years), self._deviation(self._expiry)
        loadings = (duration(self._a, years)[:, None] + np.outer(decay, self._durations)) * self._scale * now[:, None]
        rho = decay * now / then if then else np.zeros(len(days))
        spread, (pays_at_first, roots, signs) = np.sqrt(np.maximum(1 - rho**2, 1e-16)), self._boundaries
        means = rho[:, None] * loadings - self._loadings
        offsets = (means[:, None] - roots[:, None]) / spread[:, None, None]
        standard = covariances @ self._log_deflator, np.where(now > 0, now, 1.0)
        return SwapOption(self._values, loadings, float(pays_at_first), signs, rho / spread, offsets, *standard)

    def option_today(self) -> float:
        return float(self.option(np.zeros(1, np.int64)).at(0, np.zeros(1))[0])
