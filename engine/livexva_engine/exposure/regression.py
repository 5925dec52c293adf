"""Conditional expectations by least squares, for Longstaff and Schwartz's method."""

from __future__ import annotations

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.compiled import F1, F2, INT, inlined, kernel

_FEWEST_TO_HEDGE = 256  # paths; with fewer, a hedge from half of them adds noise
_REACH = 2.5  # standard deviations that the knots span; the fit is linear beyond


@inlined
def _solve(system: Floats) -> Floats:
    """Normal equations [n, n + 1], by Gauss-Jordan. A ridge gives a knot that no path reaches a value of 0, and holds
    back, by the weight of one path, the other slopes that few paths support."""
    size, system = len(system), system.copy()
    for i in range(size):
        system[i, i] += 1e-6 if i < size // 2 - 1 else 1.0
    for i in range(size):
        for j in range(size):
            if j != i and system[j, i] != 0:
                factor = system[j, i] / system[i, i]
                for k in range(i, size + 1):
                    system[j, k] -= factor * system[i, k]
    return system[:, size] / np.diag(system)


@inlined
def _basis(first: float, second: float, hedge: float, knots: int) -> tuple[int, tuple[float, ...]]:
    """The knot on the left, and the six functions that are not zero there."""
    position = (first + _REACH) / (2 * _REACH) * (knots - 1)
    left = min(max(int(position), 0), knots - 2)
    share = position - left
    held = min(max(share, 0.0), 1.0)
    return left, (1 - share, share, second, second * first, (1 - held) * hedge, held * hedge)


@kernel(F2(F1, F1, F1, F1, F1, INT))
def _fit(targets: Floats, weights: Floats, first: Floats, second: Floats, hedge: Floats, knots: int) -> Floats:
    """Weighted least squares of targets/weights. Returns the fit times the weights, in its two parts: [2, path].

    Each half of the paths takes the hedge that was fitted on the other, or the hedge's luck would not average zero.
    """
    paths, size = len(first), 2 * knots + 2
    sums = np.zeros((2, knots - 1, 6, 8))  # by half and by span between knots
    for p in range(paths):
        left, basis = _basis(first[p], second[p], hedge[p], knots)
        half, w = 2 * p // paths, weights[p]
        row = (w * basis[0], w * basis[1], w * basis[2], w * basis[3], w * basis[4], w * basis[5], targets[p], 0.0)
        for i in range(6):
            for j in range(8):
                sums[half, left, i, j] += basis[i] * row[j]
    systems = np.zeros((2, size, size + 1))
    for half in range(2):
        for left in range(knots - 1):
            columns = (left, left + 1, 2 * knots, 2 * knots + 1, knots + left, knots + left + 1, size)
            for i in range(6):
                for j in range(7):
                    systems[half, columns[i], columns[j]] += sums[half, left, i, j]

    whole = _solve(systems[0] + systems[1])
    halves = (_solve(systems[1]), _solve(systems[0]))
    fitted = np.empty((2, paths))
    for p in range(paths):
        left, basis = _basis(first[p], second[p], hedge[p], knots)
        value = basis[0] * whole[left] + basis[1] * whole[left + 1] + basis[2] * whole[-2] + basis[3] * whole[-1]
        other = halves[2 * p // paths]
        fitted[0, p] = weights[p] * value
        fitted[1, p] = weights[p] * (basis[4] * other[knots + left] + basis[5] * other[knots + left + 1])
    return fitted


def _standardised(state: Floats) -> Floats:
    centred = state - state.mean()
    spread = np.sqrt(centred @ centred / len(state))
    return centred / spread if spread > 1e-12 else 0 * centred


def expected_value(deflated: Floats, deflator: Floats, states: list[Floats], gain: Floats) -> tuple[Floats, Floats]:
    """The value, over the bank account, of what is later worth `deflated`, given one or two states; and how much of
    `deflated` is only the luck of a hedge. All are [path].

    The fit is in the currency of `deflator`, under its forward measure. It is piecewise linear in the first state, with
    about as many knots as the cube root of the paths, and bilinear in the two. `gain` is what a forward contract goes
    on to make. Its mean is zero, so fitting a position in it takes out most of the noise, and the foresight that
    would overvalue the right (Potters, Bouchaud and Sestovic's hedged Monte Carlo).
    """
    knots, nothing = int(np.clip(len(deflated) ** (1 / 3) - 3, 2, 32)), np.zeros(len(deflated))
    second, hedge = _standardised(states[1]) if states[1:] else nothing, gain / deflator
    spread = np.sqrt(hedge @ hedge / len(hedge))
    hedge = hedge / spread if spread > 1e-12 and len(hedge) >= _FEWEST_TO_HEDGE else nothing
    value, luck = _fit(deflated, deflator, _standardised(states[0]), second, hedge, knots)
    return value, luck


def controlled_mean(samples: Floats, controls: Floats, means: Floats) -> float:
    """The mean of `samples` [path], less the error that it shares with `controls` [control, path] of known means."""
    if len(samples) < _FEWEST_TO_HEDGE:
        return float(samples.mean())
    centred = controls - controls.mean(axis=1, keepdims=True)
    slopes = np.linalg.lstsq(centred @ centred.T, centred @ samples, rcond=1e-8)[0]
    return float(samples.mean() - slopes @ (controls.mean(axis=1) - means))
