"""Collateral, path by path, and its adjoint."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba import types

from livexva_engine.arrays import Floats
from livexva_engine.compiled import BOOL, F1, F2, FLOAT, INT, SINGLE2, inlined, kernel


class Margining(NamedTuple):
    """A CSA on the paths, as the kernels take it.

    One unit of its currency is worth unit[date]·deflator[date, path] in the cubes' terms, and likewise one margin
    period earlier. `calls` is the range of dates on which calls are made; `balances` stand before it and after it.
    """

    deflator: Floats
    unit: Floats
    earlier_deflator: Floats
    earlier_unit: Floats
    calls: tuple[int, int]
    balances: tuple[float, float]
    terms: tuple[float, float, float, float, float]  # the thresholds, the minimum transfers, the independent amount


_MARGINING = (F2, F1, F2, F1, types.UniTuple(INT, 2), types.UniTuple(FLOAT, 2), types.UniTuple(FLOAT, 5))
_PAIR = types.UniTuple(F2, 2)


@inlined
def _required(owed: float, terms: tuple[float, ...]) -> float:
    return max(owed - terms[0], 0.0) + min(owed + terms[1], 0.0)


@inlined
def _after_call(balance: float, required: float, terms: tuple[float, ...]) -> float:
    return required if (required - balance >= terms[2]) | (balance - required >= terms[3]) else balance


@kernel(*(F2(pair, pair, *_MARGINING) for pair in (_PAIR, types.Tuple((F2, SINGLE2)))))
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
    by at least the minimum transfer. Values are the sums of two cubes, each zero past its last row, as is the result.
    """
    dates, paths = deflator.shape
    if balances[1] == 0:
        dates = max(len(values[0]), len(values[1]), calls[1])
    exposure, zeros, no_more = np.empty((dates, paths)), np.zeros(paths), np.zeros(paths, values[1].dtype)
    balance = np.full(paths, balances[0])
    for k in range(dates):
        if k >= calls[1]:
            balance[:] = balances[1]
        elif k >= calls[0]:
            one = earlier_values[0][k] if k < len(earlier_values[0]) else zeros
            other = earlier_values[1][k] if k < len(earlier_values[1]) else no_more
            price, scale = earlier_deflator[k], earlier_unit[k]
            for p in range(paths):
                owed = (one[p] + other[p]) / (scale * price[p]) + terms[4]
                balance[p] = _after_call(balance[p], _required(owed, terms), terms)
        one, other = values[0][k] if k < len(values[0]) else zeros, values[1][k] if k < len(values[1]) else no_more
        out, price, scale = exposure[k], deflator[k], unit[k]
        for p in range(paths):
            out[p] = one[p] + other[p] - balance[p] * scale * price[p]
    return exposure


@kernel(types.UniTuple(F2, 3)(F2, F2, F1, FLOAT, BOOL, *_MARGINING))
def collateral_seeds(
    values: Floats,
    earlier_values: Floats,
    weights: Floats,
    side: float,
    as_shares: bool,
    deflator: Floats,
    unit: Floats,
    earlier_deflator: Floats,
    earlier_unit: Floats,
    calls: tuple[int, int],
    balances: tuple[float, float],
    terms: tuple[float, float, float, float, float],
) -> tuple[Floats, Floats, Floats]:
    """The slopes of each date's Σ weights·(side·(value - collateral))⁺: in the values and in the earlier values, each
    [date, path]; and [3, date] in log unit, in log earlier_unit and in the opening balance.

    A minimum transfer makes the balance jump. On average it still follows the amount required, and taking that slope is
    nearer the truth than a path's own, which misses the jumps. Until a path's first call, the jump is spread as a ramp
    from half the minimum to one and a half times it.

    With `as_shares`, collateral is the share of the earlier value that is over the threshold (Pykhtin and Rosen).
    """
    dates, paths = deflator.shape
    on_values, on_earlier, on_rest = np.zeros(values.shape), np.zeros(earlier_values.shape), np.zeros((3, dates))
    zeros, spare, balance = np.zeros(paths), np.zeros(paths), np.full(paths, balances[0])
    follows, slopes, called = np.zeros(paths), np.zeros(paths), np.zeros(paths)
    for k in range(dates if balances[1] != 0 else max(len(values), calls[1])):
        earlier = earlier_values[k] if k < len(earlier_values) else zeros
        if k >= calls[1]:
            balance[:], follows[:], slopes[:] = balances[1], 1.0, 0.0
        elif k >= calls[0]:
            price, scale = earlier_deflator[k], earlier_unit[k]
            for p in range(paths):
                per_unit = 1 / (scale * price[p])
                value = earlier[p] * per_unit
                owed = value + terms[4]
                call = _required(owed, terms) - balance[p]
                size, least = abs(call), terms[2] if call >= 0 else terms[3]
                ramp = 1.0 if as_shares else 1.5
                follows[p] = 1.0 if (called[p] != 0) | (size >= 1.5 * least) else ramp if size > least / 2 else 0.0
                share = _required(value, terms) / value if value != 0 else 0.0
                passes = 1.0 if (owed >= terms[0]) | (owed <= -terms[1]) else 0.0
                slopes[p] = follows[p] * (share if as_shares else passes) * per_unit
                called[p] = 1.0 if (size >= least) & (size > 0) else called[p]
                balance[p] = _after_call(balance[p], _required(owed, terms), terms)
        now, price, scale = values[k] if k < len(values) else zeros, deflator[k], unit[k]
        seeds, earlier_seeds = (
            on_values[k] if k < len(values) else spare,
            on_earlier[k] if k < len(on_earlier) else spare,
        )
        on_unit = on_earlier_unit = on_opening = 0.0
        for p in range(paths):
            seeds[p] = side * weights[p] if side * (now[p] - balance[p] * scale * price[p]) > 0 else 0.0
        for p in range(paths):
            on_balance = -seeds[p] * scale * price[p]
            on_unit += on_balance * balance[p]
            on_earlier_unit -= on_balance * slopes[p] * earlier[p]
            on_opening += on_balance * (1 - follows[p])
        for p in range(paths):
            earlier_seeds[p] = -seeds[p] * scale * price[p] * slopes[p]
        on_rest[0, k], on_rest[1, k], on_rest[2, k] = on_unit, on_earlier_unit, on_opening
    return on_values, on_earlier, on_rest
