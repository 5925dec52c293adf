"""Expectations and quantiles over paths."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints
from livexva_engine.exposure.compiled import kernel

PFE_QUANTILE = 0.95
_F2 = types.float64[:, ::1]


@kernel(types.UniTuple(_F2, 2)(_F2, _F2, types.int64[::1], types.int64))
def expected_exposures(first: Floats, second: Floats, edges: Ints, dates: int) -> tuple[Floats, Floats]:
    """The means of (V)⁺ and (-V)⁺ in each batch of paths, each of shape [batch, date], where V = first + second.

    Both are [date, path], and count as zero past their last rows. Batch b is paths edges[b] to edges[b + 1].
    """
    positive, negative = np.zeros((len(edges) - 1, dates)), np.zeros((len(edges) - 1, dates))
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
            positive[batch, k], negative[batch, k] = above / (2 * len(x)), below / (2 * len(x))
    return positive, negative


def upper_quantile(values: Floats) -> Floats:
    """The PFE quantile of each row of [date, path], linear between ranks and not below zero. Reorders `values`."""
    rank, share = divmod(PFE_QUANTILE * (values.shape[1] - 1), 1)
    values.partition(int(rank), axis=1)
    below, above = values[:, int(rank)], values[:, int(rank) + 1 :].min(axis=1)
    return np.maximum(below + share * (above - below), 0.0)
