"""Correlated Gaussian factors with exact transitions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from livexva_engine.arrays import Floats, Ints
from livexva_engine.compiled import F1, F2, F3, INT, kernel
from livexva_engine.dates.days import LONGEST, YEAR

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


def duration(mean_reversion: ArrayLike, years: ArrayLike) -> Floats:
    """B(τ) = (1 - exp(-a·τ))/a, which is τ when a is 0."""
    a = np.where(np.equal(mean_reversion, 0), 1e-30, mean_reversion)
    return np.asarray(-np.expm1(-a * years) / a)


class Volatility(NamedTuple):
    """Piecewise constant: values[i] holds up to day ends[i], and the last value for ever."""

    values: tuple[float, ...]
    ends: tuple[int, ...] = ()

    def at(self, days: Floats) -> Floats:
        if len(self.values) == 1:
            return np.full(len(days), self.values[0])
        return np.asarray(self.values)[np.searchsorted(self.ends[:-1], days)]


class Driver(NamedTuple):
    """dX = -a·X dt + σ(t) dW, from X(0) = 0."""

    name: str  # such as "rates.USD"
    mean_reversion: float
    volatility: Volatility


class Factors:
    """The drivers, followed by the time integrals J = ∫ X dt of the first `integrated` of them. All have mean zero."""

    def __init__(self, drivers: Sequence[Driver], correlation: Floats, integrated: int) -> None:
        self.drivers, self.correlation, self.integrated = tuple(drivers), correlation, integrated
        self._source = np.array([*range(len(drivers)), *range(integrated)])  # each factor's driver
        self._reversion = np.array([driver.mean_reversion for driver in drivers])
        self._source_correlation = correlation[np.ix_(self._source, self._source)]
        self._steps = np.array(sorted({day for driver in drivers for day in driver.volatility.ends[:-1]}), float)

    def __len__(self) -> int:
        return len(self._source)

    @property
    def key(self) -> tuple[object, ...]:
        """Equal for factors that have the same law."""
        return self.drivers, self.correlation.tobytes(), self.integrated

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Of the drivers, by name."""
        return {driver.name: number for number, driver in enumerate(self.drivers)}

    def integral_of(self, driver: int) -> int:
        return len(self.drivers) + driver

    def with_volatility(self, driver: int, volatility: Volatility) -> Factors:
        drivers = list(self.drivers)
        drivers[driver] = drivers[driver]._replace(volatility=volatility)
        return Factors(drivers, self.correlation, self.integrated)

    def transition(self, days: float) -> Floats:
        """Φ, of shape [factor, factor], such that E[S(t + days) | S(t)] = Φ·S(t)."""
        matrix = np.diag(np.append(np.exp(-self._reversion * days / YEAR), np.ones(self.integrated)))
        rates = np.arange(self.integrated)
        matrix[len(self.drivers) + rates, rates] = duration(self._reversion[rates], days / YEAR)
        return matrix

    def covariance(self, start: float, end: float) -> Floats:
        """Of S(end) given S(start), of shape [factor, factor]: ρᵢⱼ·∫ σᵢ(u)·kᵢ(end - u)·σⱼ(u)·kⱼ(end - u) du.

        k(τ) is exp(-a·τ) for a driver and B(τ) for its integral. Gauss-Legendre on pieces of at most a year is exact to
        rounding here, and unlike the closed forms does not cancel as a goes to 0.
        """
        steps = self._steps[(self._steps > start) & (self._steps < end)]
        edges = np.sort(np.concatenate([np.arange(start, end, YEAR), steps, [end]]))
        half = np.diff(edges)[:, None] / 2
        days = (edges[:-1, None] + half * (_NODES + 1)).ravel()
        left, reversion = (end - days) / YEAR, self._reversion[:, None]
        kernels = np.concatenate([np.exp(-reversion * left), duration(reversion[: self.integrated], left)])
        loadings = kernels * np.array([driver.volatility.at(days) for driver in self.drivers])[self._source]
        overlap = (loadings * (half * _WEIGHTS / YEAR).ravel()) @ loadings.T
        return np.asarray(overlap * self._source_correlation)

    def variances(self, days: Ints, loadings: Floats) -> Floats:
        """Of Σ loadings·S(day) for each row, from `days` [row, term] and `loadings` [row, term, factor]."""
        days, loadings = np.ascontiguousarray(days, np.int64), np.ascontiguousarray(loadings)
        return _variances(days, loadings, self._reversion, self.correlation, *self._pieces, _NODES, _WEIGHTS)

    def piece_of(self, start: int, end: int) -> int | None:
        """Which stretch of constant volatilities holds the interval, if one does."""
        piece = int(self._steps.searchsorted(start, "right"))
        return piece if piece == self._steps.searchsorted(end) else None

    @cached_property
    def _pieces(self) -> tuple[Floats, Floats]:
        """The days on which pieces of at most a year start, and the volatilities [piece, driver] in them."""
        starts = np.union1d(np.arange(0, LONGEST, YEAR), self._steps)
        return starts, np.array([driver.volatility.at(starts + 0.5) for driver in self.drivers]).T.copy()


@kernel(F1(INT[:, ::1], F3, F1, F2, F1, F2, F1, F1))
def _variances(
    days: Ints,
    loadings: Floats,
    reversion: Floats,
    correlation: Floats,
    starts: Floats,
    volatilities: Floats,
    nodes: Floats,
    weights: Floats,
) -> Floats:
    """Goes back in time, carrying the loadings on the state along, and integrates their instantaneous variance."""
    drivers, result = len(reversion), np.zeros(len(days))
    carried, diffusion = np.zeros(2 * drivers), np.zeros(drivers)  # on X, then on J
    for row in range(len(days)):
        carried[:] = 0.0
        day = float(days[row].max())
        while day > 0:
            piece = np.searchsorted(starts, day) - 1
            earlier = starts[piece]
            for term in range(days.shape[1]):
                if days[row, term] == day:
                    for factor in range(loadings.shape[2]):
                        carried[factor] += loadings[row, term, factor]
                elif earlier < days[row, term] < day:
                    earlier = float(days[row, term])
            years = (day - earlier) / YEAR
            for node in range(len(nodes) + 1):  # the last is the piece's start
                back = years * (nodes[node] + 1) / 2 if node < len(nodes) else years
                for i in range(drivers):
                    diffusion[i] = 0.0
                    if carried[i] != 0 or carried[drivers + i] != 0:
                        accrued = -math.expm1(-reversion[i] * back) / reversion[i] if reversion[i] else back
                        diffusion[i] = carried[i] * (1 - reversion[i] * accrued) + carried[drivers + i] * accrued
                for i in range(drivers):
                    if node == len(nodes):
                        carried[i] = diffusion[i]
                    elif diffusion[i] != 0:
                        scale = weights[node] * years / 2 * diffusion[i] * volatilities[piece, i]
                        for j in range(drivers):
                            result[row] += scale * correlation[i, j] * diffusion[j] * volatilities[piece, j]
            day = earlier
    return result


def square_root(covariance: Floats) -> Floats:
    """A lower-triangular L with L·Lᵀ = C, for a stack [..., n, n] of matrices that may be singular."""
    root = np.zeros_like(covariance)
    for column in range(covariance.shape[-1]):
        known = root[..., column:, :column] @ root[..., column, :column, None]
        rest = covariance[..., column:, column] - known[..., 0]
        pivot = rest[..., :1]
        alive = pivot > 1e-11 * covariance[..., column, column, None]
        root[..., column:, column] = np.where(alive, rest / np.sqrt(np.where(alive, pivot, 1.0)), 0.0)
    return root
