"""The factors on every path, on the grid and between its dates."""

from __future__ import annotations

import copy
from bisect import bisect_left
from itertools import pairwise

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.models.draws import Simulation, day_normals, step_normals
from livexva_engine.models.factors import square_root
from livexva_engine.models.model import Model

_USUAL_MARGIN_PERIOD = 14  # days; a step is split there first, so that the commonest look-back takes one draw
_BRIDGED_BYTES = 256 * 2**20


class Scenarios:
    def __init__(self, model: Model, simulation: Simulation) -> None:
        self.model, self.simulation = model, simulation
        factors, days = model.factors, simulation.days
        normals = step_normals(simulation, len(factors.drivers), len(factors))
        steps = self.step_covariances = np.array([factors.covariance(start, end) for start, end in pairwise(days)])
        self.states = np.zeros((len(days), len(factors), simulation.paths))  # [grid date, factor, path]
        self._covariances = {0: np.zeros((len(factors), len(factors)))}
        for step, ((start, end), root) in enumerate(zip(pairwise(days), square_root(steps), strict=True)):
            transition = factors.transition(end - start)
            np.matmul(root, normals[step], out=self.states[step + 1])
            self.states[step + 1] += transition @ self.states[step]
            self._covariances[end] = transition @ self._covariances[start] @ transition.T + steps[step]
        self._bridged: dict[int, Floats] = {}  # the least recently used first
        self._bridges: dict[tuple[int, int, int], tuple[Floats, Floats, Floats]] = {}

    def under(self, model: Model) -> Scenarios:
        """The same paths, for a model with other loadings on the same factors."""
        other = copy.copy(self)
        other.model = model
        return other

    def covariance(self, day: int) -> Floats:
        """Of S(day), of shape [factor, factor]."""
        if day not in self._covariances:
            factors, days = self.model.factors, self.simulation.days
            before = days[bisect_left(days, day) - 1]
            transition = factors.transition(day - before)
            carried = transition @ self._covariances[before] @ transition.T
            self._covariances[day] = carried + factors.covariance(before, day)
        return self._covariances[day]

    def state(self, day: int) -> Floats:
        """S(day), of shape [factor, path], for any day.

        Between grid dates it is found by splitting the interval again and again, drawing each split from its law given
        both ends. So all days have their exact joint law, and none depends on which others were asked for. Past the
        grid, the paths go on in yearly steps.
        """
        days = self.simulation.days
        after = bisect_left(days, day)
        if after < len(days) and days[after] == day:
            return self.states[after]
        state = self._bridged[day] = self._bridged.pop(day) if day in self._bridged else self._draw(day, after)
        if len(self._bridged) > max(_BRIDGED_BYTES // state.nbytes, 32):
            del self._bridged[next(iter(self._bridged))]
        return state

    def _draw(self, day: int, after: int) -> Floats:
        factors, days = self.model.factors, self.simulation.days
        normals = day_normals(self.simulation, day, len(factors))
        if after < len(days):
            left, right = days[after - 1], days[after]
        else:
            left = day - 1 - (day - 1 - days[-1]) % 365
            if day == (right := left + 365):
                return factors.transition(365) @ self.state(left) + square_root(factors.covariance(left, day)) @ normals
        middle = right - _USUAL_MARGIN_PERIOD if right - left > _USUAL_MARGIN_PERIOD else (left + right) // 2
        while middle != day:
            left, right = (left, middle) if day < middle else (middle, right)
            middle = (left + right) // 2
        piece = factors.piece_of(left, right)
        key = day - left, right - day, -day if piece is None else piece
        if key not in self._bridges:
            self._bridges[key] = self._bridge(left, day, right)
        on_left, on_right, root = self._bridges[key]
        return on_left @ self.state(left) + on_right @ self.state(right) + root @ normals

    def _bridge(self, left: int, day: int, right: int) -> tuple[Floats, Floats, Floats]:
        """S(day) is the first times S(left), plus the second times S(right), plus the third times new normals."""
        factors = self.model.factors
        there, onward = factors.transition(day - left), factors.transition(right - day)
        first, whole = factors.covariance(left, day), factors.covariance(left, right)
        scale = np.sqrt(np.where(np.diag(whole) > 0, np.diag(whole), 1.0))
        inverse = np.linalg.pinv(whole / np.outer(scale, scale), rtol=1e-11, hermitian=True) / np.outer(scale, scale)
        gain = first @ onward.T @ inverse
        return there - gain @ onward @ there, gain, square_root(first - gain @ onward @ first)

    def martingale(self, days: Ints, loadings: Floats) -> Floats:
        """exp(Z - Var(Z)/2), of shape [path], where Z = Σ loadings·S(day), from `days` [term] and [term, factor]."""
        z = sum(loadings[days == day].sum(axis=0) @ self.state(day) for day in np.unique(days).tolist())
        return np.exp(z - self.model.factors.variances(days[None], loadings[None]) / 2)

    def deflator(self, currency: int, day: int) -> Floats:
        """The value of one unit paid on `day`, over its value today, of shape [path]."""
        return self.martingale(np.array([day]), self.model.log_unit(currency, 0)[None])
