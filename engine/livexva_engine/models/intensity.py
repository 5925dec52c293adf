"""A CIR default intensity, shifted to fit a credit curve and correlated with the market (Brigo and Pallavicini, 2007).

    λ(t) = y(t) + ψ(t),    dy = κ·(θ - y)·dt + σ·√y·dW

With M(t) = exp(-∫y)/E[exp(-∫y)] and f = E[M·y], the shift that fits a curve with hazard rate h is ψ = h - f. A path's
density of default is then the curve's times

    1 + (M - 1) + M·(y - f)/h

The last two terms are the path's *tilts*. So an expectation given default is a weighted one on the market's own paths.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numba import types

from livexva_engine.arrays import SINGLE, Floats
from livexva_engine.compiled import F1, F2, F3, FLOAT, SINGLE2, inlined, kernel
from livexva_engine.dates.days import YEAR
from livexva_engine.models.draws import credit_normals
from livexva_engine.models.factors import duration
from livexva_engine.models.model import Jumps
from livexva_engine.models.scenarios import Scenarios

_QUADRATIC_UP_TO = 1.5  # variance over squared mean; Andersen's own choice


class Intensity(NamedTuple):
    mean_reversion: float
    volatility: float
    initial: float
    long_run: float
    correlations: tuple[tuple[str, float], ...] = ()  # with the market's drivers

    def moments(self, years: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Four arrays like `years`, a, b, c and d: so long after y, the mean is a + b·y and the variance c + d·y."""
        decay = np.exp(-self.mean_reversion * years)
        spread = self.volatility**2 * duration(self.mean_reversion, years)
        return self.long_run * (1 - decay), decay, self.long_run * (1 - decay) * spread / 2, decay * spread

    def log_survival(self, years: Floats) -> Floats:
        """log E[exp(-∫y)], in closed form. The volatility must not be zero."""
        a, variance = self.mean_reversion, self.volatility**2
        root = math.sqrt(a * a + 2 * variance)
        faded = -np.expm1(-root * years)
        gap = -2 * variance / (a + root)  # a - root, without the cancellation
        level = 2 * a * self.long_run / variance * (gap * years / 2 - np.log1p(gap * faded / (2 * root)))
        return level - self.initial * 2 * faded / (2 * root + gap * faded)


class Default(NamedTuple):
    """How one party's default depends on the market."""

    jumps: Jumps = ()
    intensity: Intensity | None = None
    hazards: tuple[float, ...] = ()  # with an intensity: the curve's, by date
    survivor: Intensity | None = None  # the other party's, if the default counts only while it is alive
    between: float | None = None  # the two's correlation; None if the market is all that they share

    @property
    def tilts_paths(self) -> bool:
        return bool(self.intensity or self.survivor)


@inlined
def _exponential_step(mean: float, variance: float, shock: float) -> float:
    """A mass at zero and an exponential tail, with this mean and variance."""
    alive, above = 2 * mean * mean / (variance + mean * mean), math.erfc(shock / math.sqrt(2)) / 2
    return mean / alive * math.log(alive / above) if above < alive else 0.0


@kernel(types.UniTuple(SINGLE2, 2)(F3, F2, F2, F2, F1, F1, FLOAT, types.UniTuple(F1, 4)))
def _simulate(
    states: Floats,
    on_start: Floats,
    on_end: Floats,
    noise: Floats,
    on_noise: Floats,
    years: Floats,
    initial: float,
    moments: tuple[Floats, Floats, Floats, Floats],
) -> tuple[Floats, Floats]:
    """M and M·(y - f), each [date, path], by Andersen's quadratic-exponential steps, which keep y's mean and variance.

    A step's shock is `on_start` and `on_end` [step, driver] times the states at its ends, plus `on_noise` [step] times
    `noise`. The expectations are the paths' own means, so the curve is met exactly.
    """
    dates, paths = len(states), states.shape[2]
    survival, excess = np.ones((dates, paths), SINGLE), np.zeros((dates, paths), SINGLE)
    y, later, alive, shocks = np.full(paths, initial), np.empty(paths), np.ones(paths), np.empty(paths)
    scale = 1.0
    for k in range(dates - 1):
        own, share = noise[k], on_noise[k]
        for p in range(paths):
            shocks[p] = share * own[p]
        for driver in np.flatnonzero(on_end[k]):
            start, end, back, forth = states[k, driver], states[k + 1, driver], on_start[k, driver], on_end[k, driver]
            for p in range(paths):
                shocks[p] += back * start[p] + forth * end[p]
        level, decay, least, slope = moments[0][k], moments[1][k], moments[2][k], moments[3][k]
        for p in range(paths):  # (a + b·shock)², with a² + b² the mean
            mean, shock = level + decay * y[p], shocks[p]
            square = math.sqrt(max(mean * mean - (least + slope * y[p]) / 2, 0.0))
            rest = max(mean - square, 0.0)
            later[p] = max(square + (2 * math.sqrt(square * rest) + rest * shock) * shock, 0.0)
        if least >= _QUADRATIC_UP_TO * level * level and slope > 0:  # the ratio is highest where y is 0
            for p in range(paths):
                mean, variance = level + decay * y[p], least + slope * y[p]
                if variance > _QUADRATIC_UP_TO * mean * mean:
                    later[p] = _exponential_step(mean, variance, shocks[p])
        total, moment, half = 0.0, 0.0, years[k] / 2
        for p in range(paths):
            x = (y[p] + later[p]) * half
            alive[p] *= scale / (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x / 120)))))  # exp(-x)
            y[p] = later[p]
            total += alive[p]
            moment += alive[p] * later[p]
        scale, forward, survives, exceeds = paths / total, moment / total, survival[k + 1], excess[k + 1]
        for p in range(paths):
            survives[p] = alive[p] * scale
            exceeds[p] = alive[p] * scale * (y[p] - forward)
    return survival, excess


class _Driven:
    """An intensity, with its Brownian motion regressed on those of the market's drivers."""

    def __init__(self, scenarios: Scenarios, intensity: Intensity) -> None:
        factors, self._scenarios, self._intensity = scenarios.model.factors, scenarios, intensity
        count = len(factors.drivers)
        given = dict(intensity.correlations)
        covariances = scenarios.step_covariances[:, :count, :count]
        deviations = np.sqrt(np.einsum("kii->ki", covariances))
        moves = deviations.any(axis=0)
        self.correlations = moves * [given.get(driver.name, 0.0) for driver in factors.drivers]
        self.betas = np.linalg.lstsq(factors.correlation * np.outer(moves, moves), self.correlations, 1e-9)[0]
        self.betas[np.abs(self.betas) < 1e-12] = 0.0
        self._years = np.diff(scenarios.simulation.grid) / YEAR
        self._on_end = np.divide(self.betas, deviations, out=np.zeros_like(deviations), where=deviations > 0)
        self._decay = np.exp(-np.outer(self._years, [driver.mean_reversion for driver in factors.drivers]))
        explained = np.einsum("ki,kij,kj->k", self._on_end, covariances, self._on_end)
        self._on_noise = np.sqrt(np.maximum(1 - explained, 0.0))

    @property
    def unexplained(self) -> float:
        return max(1 - float(self.betas @ self.correlations), 0.0)

    def simulate(self, noise: Floats, with_market: bool) -> tuple[Floats, Floats]:
        on_end, own = self._on_end * with_market, self._intensity
        shocks = self._scenarios.states, -self._decay * on_end, on_end, noise, self._on_noise
        return _simulate(*shocks, self._years, own.initial, own.moments(self._years))


def default_tilts(scenarios: Scenarios, default: Default) -> Floats:
    """[2, date, path], in single precision.

    The tilts of an intensity that has only its own noise are independent of the market. Taking them away, less their
    means, changes no expectation and removes most of that noise: with no correlation, all of it.
    """
    simulation = scenarios.simulation
    own, other = (one and _Driven(scenarios, one) for one in (default.intensity, default.survivor))
    noise = credit_normals(simulation, 0)
    other_noise = credit_normals(simulation, bool(other))
    if own and other and default.between is not None and (rest := math.sqrt(own.unexplained * other.unexplained)):
        shared = min(max((default.between - own.betas @ other.correlations) / rest, -1.0), 1.0)
        other_noise = shared * noise + math.sqrt(1 - shared**2) * other_noise

    def tilts(with_market: bool) -> tuple[Floats, Floats]:
        shape = len(simulation.days), simulation.paths
        pair = own.simulate(noise, with_market) if own else (np.ones(shape, SINGLE), np.zeros(shape, SINGLE))
        if other:
            alive = other.simulate(other_noise, with_market)[0]
            pair = pair[0] * alive, pair[1] * alive
        return pair

    result = np.empty((2, len(simulation.days), simulation.paths), SINGLE)
    for out, whole, control, mean in zip(result, tilts(True), tilts(False), (1, 0), strict=True):
        np.subtract(whole, control, out=out)
        if other:
            out += control.mean(axis=1, keepdims=True) - mean
    if own:
        hazards = np.array(default.hazards, SINGLE)[:, None]
        result[1] *= np.divide(1, hazards, out=np.zeros_like(hazards), where=hazards > 1e-12)
    return result
