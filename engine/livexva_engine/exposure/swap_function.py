"""A swap that has not started, and the option on it, as functions of its short rate."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from livexva_engine.arrays import Floats
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.models.factors import duration
from livexva_engine.models.scenarios import Scenarios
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

    def _terms(self, u: Floats, loadings: Floats) -> Floats:
        return self._values * np.exp(-loadings * (u[:, None] + loadings / 2))

    def _swap(self, u: Floats) -> Floats:
        return self._terms(u, self._loadings).sum(axis=1)

    def swap_value(self, path: PlainPath, date: int) -> Floats:
        """On the date of its expiry, of shape [path]."""
        return path.deflator(self._currency, date) * path.function_of(self._standardised(path, date), self._swap)

    @cached_property
    def _boundaries(self) -> tuple[bool, list[tuple[float, float]]]:
        """Whether exercise pays at the lowest rates; then each u at which that changes, with 1 if it starts to."""
        values = self._swap(_SEARCH)
        changes = np.flatnonzero((values[:-1] > 0) != (values[1:] > 0))
        roots = _SEARCH[changes] + values[changes] / (values[changes] - values[changes + 1])
        for _ in range(4):  # Newton's method, from a start that is already within a fraction of the bracket
            terms = self._terms(roots, self._loadings)
            roots = np.clip(
                roots + terms.sum(axis=1) / (terms @ self._loadings), _SEARCH[changes], _SEARCH[changes + 1]
            )
        return values[0] > 0, list(zip(roots.tolist(), np.where(values[changes] > 0, -1.0, 1.0).tolist(), strict=True))

    def _option(self, u: Floats, day: int) -> Floats:
        """Σ vᵢ·exp(-sᵢ·u - sᵢ²/2)·P(exercise), the probability being under the measure of flow i (Jamshidian).

        There u + sᵢ is standard normal on every date, and its values now and at expiry have the correlation ρ.
        """
        years, now, then = (self._expiry - day) / YEAR, self._deviation(day), self._deviation(self._expiry)
        decay = math.exp(-self._a * years)
        loadings = (duration(self._a, years) + decay * self._durations) * self._scale * now
        rho = decay * now / then if then else 0.0
        mean, spread = rho * (u[:, None] + loadings) - self._loadings, math.sqrt(max(1 - rho**2, 1e-16))
        pays_at_first, boundaries = self._boundaries
        probability = pays_at_first + sum(sign * ndtr((mean - root) / spread) for root, sign in boundaries)
        return (self._terms(u, loadings) * probability).sum(axis=1)

    def option_value(self, path: PlainPath, date: int) -> Floats:
        """Of the right to enter it, on a date before its expiry, of shape [path]."""
        day = int(path.days[date])
        option = path.function_of(self._standardised(path, date), lambda u: self._option(u, day))
        return path.deflator(self._currency, date) * np.maximum(option, 0.0)

    def option_today(self) -> float:
        return float(self._option(np.zeros(1), 0)[0])
