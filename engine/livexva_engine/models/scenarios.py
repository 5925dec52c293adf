"""The factors on every path, on the grid and between its dates."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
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
        steps = np.array([factors.covariance(start, end) for start, end in pairwise(days)])
        self.states = np.zeros((len(days), len(factors), simulation.paths))  # [grid date, factor, path]
        self._covariances = {0: np.zeros((len(factors), len(factors)))}
        for step, ((start, end), root) in enumerate(zip(pairwise(days), square_root(steps), strict=True)):
            transition = factors.transition(end - start)
            np.matmul(root, normals[step], out=self.states[step + 1])
            self.states[step + 1] += transition @ self.states[step]
            self._covariances[end] = transition @ self._covariances[start] @ transition.T + steps[step]
        self._bridged: dict[int, Floats] = {}  # the least recently used first

    def covariance(self, day: int) -> Floats:
        """Of S(day), of shape [factor, factor]."""
        if day not in self._covariances:
            factors, days = self.model.factors, self.simulation.days
            before = days[bisect_left(days, day) - 1]
            transition = factors.transition(day - before)
            self._covariances[day] = transition @ self._covariances[before] @ transition.T + factors.covariance(
                before, day
            )
        return self._covariances[day]

    def state(self, day: int) -> Floats:
        """S(day), of shape [factor, path], for any day up to the grid's last.

        Between grid dates it is found by halving the interval, drawing each midpoint from its law given both ends. So
        all days have their exact joint law, and none depends on which others were asked for.
        """
        days = self.simulation.days
        after = bisect_left(days, day)
        if days[after] == day:
            return np.asarray(self.states[after])
        state = self._bridged[day] = self._bridged.pop(day) if day in self._bridged else self._bridge(day)
        if len(self._bridged) > max(_BRIDGED_BYTES // state.nbytes, 32):
            del self._bridged[next(iter(self._bridged))]
        return state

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
            total += float(loadings @ with_state)
            for later, other in terms[number + 1 :]:
                total += 2 * float(other @ self.model.factors.transition(later - day) @ with_state)
        return total

    def martingale(self, exponent: Exponent) -> Floats:
        """exp(Z - Var(Z)/2), of shape [path]."""
        z = sum(loadings @ self.state(day) for day, loadings in _by_day(exponent))
        return np.asarray(np.exp(z - self.variance(exponent) / 2))


def _by_day(exponent: Exponent) -> Exponent:
    merged: dict[int, Floats] = defaultdict(float)  # type: ignore[arg-type]
    for day, loadings in exponent:
        merged[day] = merged[day] + loadings
    return sorted(merged.items(), key=lambda term: term[0])
