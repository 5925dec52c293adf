"""Collateral, path by path."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats
from livexva_engine.compiled import F1, F2, FLOAT, INT, kernel


@kernel(
    F2(
        types.UniTuple(F2, 2),
        types.UniTuple(F2, 2),
        F2,
        F1,
        F2,
        F1,
        types.UniTuple(INT, 2),
        types.UniTuple(FLOAT, 2),
        types.UniTuple(FLOAT, 5),
    )
)
def collateralised(
    values: tuple[Floats, Floats],
    earlier_values: tuple[Floats, Floats],
    deflator: Floats,
    unit: Floats,
    earlier_deflator: Floats,
    earlier_unit: Floats,
    calls: tuple[int, int],
    balances: tuple[float, float],
    terms: tuple[float, float, float, float, float],
) -> Floats:
    """Value less collateral, [date, path], where the collateral was called on the value one margin period earlier.

    The call is on the value plus the independent amount, less the threshold, and is met only if it changes the balance
    by at least the minimum transfer. `calls` is the range of dates on which that is so; `balances` stand before it and
    after it.

    Values are the sums of two cubes, each zero past its last row. One unit of the CSA's currency is worth
    unit[date]·deflator[date, path] in the cubes' terms.
    """
    threshold_receive, threshold_post, mta_receive, mta_post, independent_amount = terms
    exposure, zeros = np.empty(deflator.shape), np.zeros(deflator.shape[1])
    balance = np.full(len(zeros), balances[0])
    for k in range(len(exposure)):
        if k >= calls[1]:
            balance[:] = balances[1]
        elif k >= calls[0]:
            one = earlier_values[0][k] if k < len(earlier_values[0]) else zeros
            other = earlier_values[1][k] if k < len(earlier_values[1]) else zeros
            price, scale = earlier_deflator[k], earlier_unit[k]
            for p in range(len(zeros)):
                owed = (one[p] + other[p]) / (scale * price[p]) + independent_amount
                required = max(owed - threshold_receive, 0.0) + min(owed + threshold_post, 0.0)
                call = required - balance[p]
                balance[p] = required if (call >= mta_receive) | (-call >= mta_post) else balance[p]
        one, other = values[0][k] if k < len(values[0]) else zeros, values[1][k] if k < len(values[1]) else zeros
        out, price, scale = exposure[k], deflator[k], unit[k]
        for p in range(len(zeros)):
            out[p] = one[p] + other[p] - balance[p] * scale * price[p]
    return exposure
