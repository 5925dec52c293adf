"""Expectations and quantiles over paths."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints
from livexva_engine.compiled import F1, F2, I1, INT, kernel

PFE_QUANTILE = 0.95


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


def upper_quantile(values: Floats) -> Floats:
    """The PFE quantile of each row of [date, path], linear between ranks and not below zero. Reorders `values`."""
    rank, share = divmod(PFE_QUANTILE * (values.shape[1] - 1), 1)
    values.partition(int(rank), axis=1)
    below, above = values[:, int(rank)], values[:, int(rank) + 1 :].min(axis=1)
    return np.maximum(below + share * (above - below), 0.0)
