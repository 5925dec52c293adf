"""Expectations and quantiles over paths."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints
from livexva_engine.compiled import F1, F2, FLOAT, I1, INT, SINGLE2, SINGLE3, kernel


@kernel(types.Tuple((F2, F1))(F2, F2, I1, INT))
def expected_exposures(first: Floats, second: Floats, edges: Ints, dates: int) -> tuple[Floats, Floats]:
    """The means of (V)⁺ [batch, date] and of (-V)⁺ [date], where V = first + second.

    Both are [date, path], and count as zero past their last rows. Batch b is paths edges[b] to edges[b + 1].
    """
    positive, negative = np.zeros((len(edges) - 1, dates)), np.zeros(dates)
    zeros = np.zeros(edges[-1])
    for k in range(max(len(first), len(second))):
        one, other = first[k] if k < len(first) else zeros, second[k] if k < len(second) else zeros
        for batch in range(len(edges) - 1):
            x, y = one[edges[batch] : edges[batch + 1]], other[edges[batch] : edges[batch + 1]]
            above, below = 0.0, 0.0
            for p in range(len(x)):
                value = x[p] + y[p]
                above += abs(value) + value
                below += abs(value) - value
            positive[batch, k] = above / (2 * len(x))
            negative[k] += below / (2 * len(x) * len(positive))
    return positive, negative


@kernel(types.UniTuple(F2, 2)(F2, F2, FLOAT, SINGLE2, SINGLE3, I1, INT))
def one_side(
    first: Floats, second: Floats, sign: float, margin: Floats, tilts: Floats, edges: Ints, dates: int
) -> tuple[Floats, Floats]:
    """The mean of E·(1 + both tilts) [batch, date], and those of E times each tilt [2, date].

    E = (sign·(first + second) - margin)⁺, and `tilts` is [2, date, path]. Each counts as zero past its last date.
    """
    means, tilted = np.zeros((len(edges) - 1, dates)), np.zeros((2, dates))
    zeros, none = np.zeros(edges[-1]), np.zeros(edges[-1], np.float32)
    for k in range(max(len(first), len(second))):
        one, other = first[k] if k < len(first) else zeros, second[k] if k < len(second) else zeros
        held, is_tilted = margin[k] if k < len(margin) else none, k < tilts.shape[1]
        survival, density = tilts[0, k] if is_tilted else none, tilts[1, k] if is_tilted else none
        for batch in range(len(edges) - 1):
            low, high = edges[batch], edges[batch + 1]
            x, y, cover, u, v = one[low:high], other[low:high], held[low:high], survival[low:high], density[low:high]
            plain = on_survival = on_density = 0.0
            for p in range(len(x)):
                value = sign * (x[p] + y[p]) - cover[p]
                twice = abs(value) + value
                plain, on_survival, on_density = plain + twice, on_survival + twice * u[p], on_density + twice * v[p]
            means[batch, k] = (plain + on_survival + on_density) / (2 * len(x))
            tilted[0, k] += on_survival / (2 * len(x) * len(means))
            tilted[1, k] += on_density / (2 * len(x) * len(means))
    return means, tilted


def upper_tail(values: Floats, quantile: float) -> tuple[Floats, Floats]:
    """Of the positive part of each row of [date, path]: its quantile, linear between ranks, and its mean beyond that.
    Reorders `values`."""
    paths = values.shape[1]
    rank, share = divmod(quantile * (paths - 1), 1)
    values.partition(int(rank), axis=1)
    below, above = values[:, int(rank)], values[:, int(rank) + 1 :]
    level = np.maximum(below + share * (above.min(axis=1) - below), 0.0)
    return level, level + np.maximum(above - level[:, None], 0.0).sum(axis=1) / max((1 - quantile) * paths, 1.0)
