"""The factors on every path, on the grid and between its dates."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.models.draws import Simulation, day_normals, step_normals
from livexva_engine.models.factors import square_root
from livexva_engine.models.model import Model

Exponent = list[tuple[int, Floats]]  # Z = Σ loadings·S(day), as pairs of a day and loadings of shape [factor]
_BRIDGED_BYTES = 256 * 2**20


class Scenarios:
    def __init__(self, model: Model, simulation: Simulation) -> None:
        self.model, self.simulation = model, simulation
        factors, days = model.factors, simulation.days
        normals = step_normals(simulation, len(factors.drivers), len(factors))
        roots = square_root(np.array([factors.covariance(start, end) for start, end in pairwise(days)]))
        self.states = np.zeros((len(days), len(factors), simulation.paths))  # [grid date, factor, path]
        for step, (start, end) in enumerate(pairwise(days)):
            np.matmul(roots[step], normals[step], out=self.states[step + 1])
            self.states[step + 1] += factors.transition(end - start) @ self.states[step]
        self._bridged = lru_cache(max(_BRIDGED_BYTES // self.states[0].nbytes, 32))(self._bridge)
        self.covariance = cache(self._covariance)

    def _covariance(self, day: int) -> Floats:
        """Of S(day), of shape [factor, factor]."""
        factors, days = self.model.factors, self.simulation.days
        if day == 0:
            return np.zeros((len(factors), len(factors)))
        before = days[bisect_left(days, day) - 1]
        transition = factors.transition(day - before)
        return np.asarray(transition @ self.covariance(before) @ transition.T + factors.covariance(before, day))

    def state(self, day: int) -> Floats:
        """S(day), of shape [factor, path], for any day up to the grid's last.

        Between grid dates it is found by halving the interval, drawing each midpoint from its law given both ends. So
        all days have their exact joint law, and none depends on which others were asked for.
        """
        days = self.simulation.days
        after = bisect_left(days, day)
        return self.states[after] if days[after] == day else self._bridged(day)

    def _bridge(self, day: int) -> Floats:
        factors, days = self.model.factors, self.simulation.days
        after = bisect_left(days, day)
        left, right = days[after - 1], days[after]
        while (middle := (left + right) // 2) != day:
            left, right = (left, middle) if day < middle else (middle, right)
        there, onward = factors.transition(day - left), factors.transition(right - day)
        first, whole = factors.covariance(left, day), factors.covariance(left, right)
        scale = np.sqrt(np.where(np.diag(whole) > 0, np.diag(whole), 1.0))
        inverse = np.linalg.pinv(whole / np.outer(scale, scale), rtol=1e-11, hermitian=True) / np.outer(scale, scale)
        gain = first @ onward.T @ inverse
        noise = square_root(first - gain @ onward @ first) @ day_normals(self.simulation, day, len(factors))
        return np.asarray((there - gain @ onward @ there) @ self.state(left) + gain @ self.state(right) + noise)

    def variance(self, exponent: Exponent) -> float:
        total, terms = 0.0, _by_day(exponent)
        for number, (day, loadings) in enumerate(terms):
            with_state = self.covariance(day) @ loadings
            total += loadings @ with_state
            for later, other in terms[number + 1 :]:
                total += 2 * other @ self.model.factors.transition(later - day) @ with_state
        return float(total)

    def martingale(self, exponent: Exponent) -> Floats:
        """exp(Z - Var(Z)/2), of shape [path]."""
        z = sum(loadings @ self.state(day) for day, loadings in _by_day(exponent))
        return np.asarray(np.exp(z - self.variance(exponent) / 2))


def _by_day(exponent: Exponent) -> Exponent:
    merged: dict[int, Floats] = defaultdict(float)  # type: ignore[arg-type]
    for day, loadings in exponent:
        merged[day] = merged[day] + loadings
    return sorted(merged.items(), key=lambda term: term[0])
