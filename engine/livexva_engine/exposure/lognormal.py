"""Kernels for values that are not polynomials in one state: lognormal amounts, and options on them.

A row is one amount or option on one date. Its exponent is a constant plus loadings on that date's state (slot 0) and on
states of the grid (the other slots). Nothing here calls the maths library, so every loop over paths vectorises.
"""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints
from livexva_engine.compiled import F1, F2, F3, FLOAT, I1, INT, inlined, kernel

_ROWS = (F2, F3, F3, I1, INT[:, ::1])  # values, states, grid states, each row's date, and its slots' grid dates


@inlined
def _exp(x: float) -> float:
    """To 1e-13, for |x| up to 40, beyond which it is held: a Taylor series at x/128, squared seven times."""
    y = min(max(x, -40.0), 40.0) / 128
    even = 1 + y * y * (1 / 2 + y * y * (1 / 24 + y * y * (1 / 720 + y * y * (1 / 40320 + y * y / 3628800))))
    odd = 1 + y * y * (1 / 6 + y * y * (1 / 120 + y * y * (1 / 5040 + y * y * (1 / 362880 + y * y / 39916800))))
    result = even + y * odd
    for _ in range(7):
        result *= result
    return result


@inlined
def _tail(d: float) -> float:
    """Φ(-|d|)·exp(d²/2), by Hart's rational approximation 5666, which gives Φ to 1e-14."""
    x = min(abs(d), 40.0)
    top = ((0.0352624965998911 * x + 0.700383064443688) * x + 6.37396220353165) * x + 33.912866078383
    top = ((top * x + 112.079291497871) * x + 221.213596169931) * x + 220.206867912376
    bottom = ((0.0883883476483184 * x + 1.75566716318264) * x + 16.064177579207) * x + 86.7807322029461
    bottom = (((bottom * x + 296.564248779674) * x + 637.333633378831) * x + 793.826512519948) * x + 440.413735824752
    return top / bottom


@inlined
def _fill(z: Floats, constant: float, loadings: Floats, state: Floats, grid_states: Floats, slots: Ints) -> None:
    z[:] = constant
    for slot in range(len(loadings)):
        for factor in range(loadings.shape[1]):
            weight, source = loadings[slot, factor], state[factor]
            if weight != 0:
                if slot:
                    source = grid_states[slots[slot], factor]
                for p in range(len(z)):
                    z[p] += weight * source[p]


@kernel(types.void(*_ROWS, F1, F1, F3))
def add_amounts(
    values: Floats,
    states: Floats,
    grid_states: Floats,
    dates: Ints,
    slots: Ints,
    sizes: Floats,
    constants: Floats,
    loadings: Floats,
) -> None:
    """Adds size·exp(exponent) for each row. `loadings` is [row, slot, factor]."""
    z = np.empty(values.shape[1])
    for row in range(len(dates)):
        _fill(z, constants[row], loadings[row], states[dates[row]], grid_states, slots[row])
        out, size = values[dates[row]], sizes[row]
        for p in range(len(z)):
            out[p] += size * _exp(z[p])


@kernel(types.void(*_ROWS, F1, F1, F3, F1, F3, F1))
def add_options(
    values: Floats,
    states: Floats,
    grid_states: Floats,
    dates: Ints,
    slots: Ints,
    sizes: Floats,
    constants: Floats,
    loadings: Floats,
    ratio_constants: Floats,
    ratio_loadings: Floats,
    deviations: Floats,
) -> None:
    """Adds B·(R·Φ(d₁) - Φ(d₂)) for each row, where B = size·exp(exponent) is paid, and R = exp(ratio's exponent) is
    what is received over that. Both tails share one density, since R·φ(d₁) = φ(d₂)."""
    z, log_ratio = np.empty(values.shape[1]), np.empty(values.shape[1])
    for row in range(len(dates)):
        _fill(z, constants[row], loadings[row], states[dates[row]], grid_states, slots[row])
        _fill(log_ratio, ratio_constants[row], ratio_loadings[row], states[dates[row]], grid_states, slots[row])
        out, size, deviation, scale = values[dates[row]], sizes[row], deviations[row], 1 / deviations[row]
        for p in range(len(z)):
            d2 = log_ratio[p] * scale - deviation / 2
            d1, density, ratio = d2 + deviation, _exp(-d2 * d2 / 2), _exp(log_ratio[p])
            received, paid = density * _tail(d1), density * _tail(d2)
            payoff = (ratio - received if d1 > 0 else received) - (1 - paid if d2 > 0 else paid)
            out[p] += size * _exp(z[p]) * payoff


@kernel(F2(F2, F1, F2, FLOAT, F1, F1, F3, F1, F1))
def swap_option_tables(
    nodes: Floats,
    values: Floats,
    loadings: Floats,
    pays_at_first: float,
    signs: Floats,
    slopes: Floats,
    offsets: Floats,
    centres: Floats,
    deviations: Floats,
) -> Floats:
    """`SwapOption.at` each date's `nodes` [date, node]."""
    tables, u, probability = np.zeros(nodes.shape), np.empty(nodes.shape[1]), np.empty(nodes.shape[1])
    for k in range(len(nodes)):
        for n in range(len(u)):
            u[n] = (nodes[k, n] - centres[k]) / deviations[k]
        table, slope = tables[k], slopes[k]
        for flow in range(len(values)):
            probability[:] = pays_at_first
            for boundary in range(len(signs)):
                sign, offset = signs[boundary], offsets[k, boundary, flow]
                for n in range(len(u)):
                    d = slope * u[n] + offset
                    tail = _exp(-d * d / 2) * _tail(d)
                    probability[n] += sign * (1 - tail if d > 0 else tail)
            value, loading = values[flow], loadings[k, flow]
            for n in range(len(u)):
                table[n] += value * _exp(-loading * (u[n] + loading / 2)) * probability[n]
    return tables
