"""The polynomials on every path, and the adjoint of that."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints, Mask
from livexva_engine.compiled import B2, F1, F2, F3, I1, INT, SINGLE2, SINGLE3, inlined, kernel

_BLOCK = 1024  # paths whose partial sums stay in the nearest cache


@inlined
def _listed(used: Mask) -> tuple[Ints, Ints]:
    """Each date's lags, and how many they are. Lag 0 adds nothing, so it pads an odd count."""
    listed, counts = np.zeros((len(used), used.shape[1] + 1), np.int64), np.zeros(len(used), np.int64)
    for k in range(len(used)):
        for lag in range(used.shape[1]):
            listed[k, counts[k]] = lag * used[k, lag]
            counts[k] += used[k, lag]
    return listed, counts


@kernel(types.void(F2, F2, I1, F3, B2, F3, F3, INT, INT, F2, F1, F1))
def accumulate(
    values: Floats,
    monomials: Floats,
    terms: Ints,
    lags: Floats,
    used: Mask,
    states: Floats,
    grid_states: Floats,
    rate: int,
    integral: int,
    deflator: Floats,
    centre: Floats,
    deviation: Floats,
) -> None:
    """Adds what `polynomial.coefficients` returned to `values` [date, path].

    `states` and `grid_states` are [date, factor, path], with X at `rate` and J at `integral`. `deflator` is
    [date, path]. u is (X - centre)/deviation.
    """
    paths, own = values.shape[1], len(grid_states)
    listed, counts = _listed(used)

    # A block of paths goes through all the dates, so that the earlier states it looks back at are still in the cache.
    u, total = np.empty(_BLOCK), np.empty(_BLOCK)
    for low in range(0, paths, _BLOCK):
        high = min(low + _BLOCK, paths)
        for k in range(len(terms)):
            scale, middle = (1 / deviation[k] if deviation[k] > 0 else 0.0), centre[k]
            x, top = states[k, rate, low:high], (terms[k] - 1) // 4 * 4
            c0, c1, c2, c3 = monomials[k, top], monomials[k, top + 1], monomials[k, top + 2], monomials[k, top + 3]
            for p in range(len(x)):
                u[p] = v = (x[p] - middle) * scale
                total[p] = ((c3 * v + c2) * v + c1) * v + c0
            for n in range(top - 4, -1, -4):  # Horner's rule, four terms to a pass over the paths
                c0, c1, c2, c3 = monomials[k, n], monomials[k, n + 1], monomials[k, n + 2], monomials[k, n + 3]
                for p in range(len(x)):
                    total[p] = (((total[p] * u[p] + c3) * u[p] + c2) * u[p] + c1) * u[p] + c0
            for slot in range(0, counts[k], 2):
                one, two = listed[k, slot], listed[k, slot + 1]
                first = states[k] if one == own else grid_states[one]
                second = states[k] if two == own else grid_states[two]
                x = first[rate, low:high]
                j = first[integral, low:high]
                y = second[rate, low:high]
                i = second[integral, low:high]
                c0, c1, c2, c3 = lags[k, one, 0], lags[k, one, 1], lags[k, one, 2], lags[k, one, 3]
                d0, d1, d2, d3 = lags[k, two, 0], lags[k, two, 1], lags[k, two, 2], lags[k, two, 3]
                for p in range(len(x)):
                    level = c0 * x[p] + c2 * j[p] + d0 * y[p] + d2 * i[p]
                    total[p] += level + (c1 * x[p] + c3 * j[p] + d1 * y[p] + d3 * i[p]) * u[p]
            out, factor = values[k, low:high], deflator[k, low:high]
            for p in range(len(out)):
                out[p] += total[p] * factor[p]


@kernel(types.void(SINGLE2, F2, I1, F3, B2, SINGLE3, SINGLE3, SINGLE2, F1, F1))
def add_moments(
    seeds: Floats,
    on_monomials: Floats,
    terms: Ints,
    on_lags: Floats,
    used: Mask,
    states: Floats,
    grid_states: Floats,
    deflator: Floats,
    centre: Floats,
    deviation: Floats,
) -> None:
    """The adjoint of `accumulate`: adds the slopes of each date's Σ seeds·values in that date's coefficients.

    States are [date, X or J, path]. It is bound by memory, so all that runs over paths is in single precision. Only
    sums over a block are, and flows that offset have done so before they meet those.
    """
    paths, own, zero = seeds.shape[1], len(grid_states), np.float32(0)
    listed, counts = _listed(used)
    u, weight, power = np.empty(_BLOCK, np.float32), np.empty(_BLOCK, np.float32), np.empty(_BLOCK, np.float32)
    for low in range(0, paths, _BLOCK):
        high = min(low + _BLOCK, paths)
        for k in range(min(len(terms), len(seeds))):
            if not terms[k]:
                continue
            scale, middle = np.float32(1 / deviation[k] if deviation[k] > 0 else 0.0), np.float32(centre[k])
            x, seed, factor = states[k, 0, low:high], seeds[k, low:high], deflator[k, low:high]
            for p in range(len(x)):
                u[p] = (x[p] - middle) * scale
                power[p] = weight[p] = seed[p] * factor[p]
            for n in range(0, terms[k], 4):
                s0 = s1 = s2 = s3 = zero
                for p in range(len(x)):
                    first, square = power[p], u[p] * u[p]
                    third = first * square
                    s0, s1, s2, s3 = s0 + first, s1 + first * u[p], s2 + third, s3 + third * u[p]
                    power[p] = third * square
                for m, total in enumerate((s0, s1, s2, s3)):
                    on_monomials[k, n + m] += total
            for lag in listed[k, : counts[k]]:
                past = states[k] if lag == own else grid_states[lag]
                x, j = past[0, low:high], past[1, low:high]
                s0 = s1 = s2 = s3 = zero
                for p in range(len(x)):
                    on_x, on_j = weight[p] * x[p], weight[p] * j[p]
                    s0, s1, s2, s3 = s0 + on_x, s1 + on_x * u[p], s2 + on_j, s3 + on_j * u[p]
                for m, total in enumerate((s0, s1, s2, s3)):
                    on_lags[k, lag, m] += total
