"""Initial margin on each date and path, by regression (Anfuso and others, 2017).

    IM = Φ⁻¹(quantile)·√E[move² | V]

The move is the value's over the margin period, with what was paid in it; V is the value at its start.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import types

from livexva_engine.arrays import SINGLE, Floats, Ints
from livexva_engine.compiled import F1, F2, FLOAT, SINGLE2, inlined, kernel
from livexva_engine.exposure.agreement import Csa

_LEAST_VARIANCE = 0.01  # of the date's mean, where the fit would go below zero
_ROUNDING = 1e-12  # a spread of values below this share of their size is no spread
NO_ROWS: Floats = np.zeros((0, 0), SINGLE)


class InitialMargin(NamedTuple):
    """Arrays are [date, path] in single precision, in a cube's terms, up to the last live date."""

    covers: tuple[bool, bool]  # by side
    amounts: Floats
    slopes: Floats  # of the logarithm of the date's mean amount, in each path's move

    def on(self, side: int) -> Floats:
        return self.amounts if self.covers[side] else NO_ROWS


@inlined
def _fit(sums: Floats, targets: Floats) -> tuple[float, float, float]:
    """Solves the normal equations of a quadratic by elimination, dropping a term that the others explain."""
    first, second = sums[1] / sums[0], sums[2] / sums[0]
    linear, cross, square = sums[2] - first * sums[1], sums[3] - first * sums[2], sums[4] - second * sums[2]
    on_linear, on_square = targets[1] - first * targets[0], targets[2] - second * targets[0]
    b = c = 0.0
    if linear > 1e-9 * sums[0]:
        rest = square - cross * cross / linear
        if rest > 1e-9 * sums[0]:
            c = (on_square - cross / linear * on_linear) / rest
        b = (on_linear - c * cross) / linear
    return targets[0] / sums[0] - b * first - c * second, b, c


@kernel(types.Tuple((SINGLE2, SINGLE2, F1))(types.UniTuple(F2, 2), types.UniTuple(F2, 2), F1, FLOAT))
def _regress(
    later: tuple[Floats, Floats], earlier: tuple[Floats, Floats], scales: Floats, least: float
) -> tuple[Floats, Floats, Floats]:
    """The amounts, their slopes and their means. Values are the sums of two cubes, and `scales` is [date].

    The fit is a quadratic in the standardised value u, weighted by 1/(1 + u²)² so that a few far paths cannot bend it.
    """
    dates, paths = max(len(later[0]), len(later[1])), later[0].shape[1]
    amounts, slopes = np.zeros((dates, paths), SINGLE), np.zeros((dates, paths), SINGLE)
    zeros, value, move, means = np.zeros(paths), np.empty(paths), np.empty(paths), np.zeros(len(scales))
    for k in range(1, dates):
        one, other = later[0][k] if k < len(later[0]) else zeros, later[1][k] if k < len(later[1]) else zeros
        was = earlier[0][k] if k < len(earlier[0]) else zeros
        other_was = earlier[1][k] if k < len(earlier[1]) else zeros
        mean = drift = spread = variance = 0.0
        for p in range(paths):
            value[p] = was[p] + other_was[p]
            move[p] = one[p] + other[p] - value[p]
            mean += value[p] / paths
            drift += move[p] / paths
        for p in range(paths):
            value[p] -= mean
            move[p] -= drift
            spread += value[p] * value[p] / paths
            variance += move[p] * move[p] / paths
        if variance <= (_ROUNDING * mean) ** 2:
            continue
        per_unit = 1 / math.sqrt(spread) if spread > (_ROUNDING * mean) ** 2 else 0.0
        s0 = s1 = s2 = s3 = s4 = t0 = t1 = t2 = 0.0
        for p in range(paths):
            u = value[p] * per_unit
            square = u * u
            weight = 1 / ((1 + square) * (1 + square))
            target, curved = weight * move[p] * move[p], weight * square
            s0, s1, s2, s3, s4 = s0 + weight, s1 + weight * u, s2 + curved, s3 + curved * u, s4 + curved * square
            t0, t1, t2 = t0 + target, t1 + target * u, t2 + target * square
        a, b, c = _fit(np.array([s0, s1, s2, s3, s4]), np.array([t0, t1, t2]))
        out, slope, total, size, floor = amounts[k], slopes[k], 0.0, 0.0, least * variance
        for p in range(paths):
            u = value[p] * per_unit
            deviation = math.sqrt(max(a + (b + c * u) * u, floor))
            out[p], value[p] = scales[k] * deviation, move[p] / deviation
            total, size = total + deviation, size + value[p] * move[p]
        for p in range(paths):
            slope[p] = value[p] / size
        means[k] = scales[k] * total / paths
    if dates > 1:
        amounts[0] = means[0] = means[1]
    return amounts, slopes, means


def initial_margin(
    csa: Csa | None, grid: Ints, layers: Sequence[Floats], more: Sequence[Floats]
) -> tuple[InitialMargin | None, Floats | None]:
    """Of two cubes' layers together, and its discounted mean [date]. Today's is that of the first date.

    A date within the first margin period has a shorter move, which is scaled up by the square root of time.
    """
    if not (csa and csa.initial_margin):
        return None, None
    scales = csa.initial_margin.deviations * np.sqrt(csa.look_back / grid.clip(1, csa.look_back))
    amounts, slopes, means = _regress((layers[2], more[2]), (layers[1], more[1]), scales, _LEAST_VARIANCE)
    return InitialMargin(csa.initial_margin.covers, amounts, slopes), means
