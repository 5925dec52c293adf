"""Collateral, path by path, and its adjoint."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numba import types

from livexva_engine.arrays import SINGLE, Floats, Ints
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
_ZERO = np.float32(0)


@inlined
def _required(owed: float, terms: tuple[float, ...]) -> float:
    return max(owed - terms[0], 0.0) + min(owed + terms[1], 0.0)


@inlined
def _after_call(balance: float, required: float, terms: tuple[float, ...]) -> float:
    return required if (required - balance >= terms[2]) | (balance - required >= terms[3]) else balance


@kernel(F2(_PAIR, _PAIR, *_MARGINING))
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
    exposure, zeros = np.empty((dates, paths)), np.zeros(paths)
    balance = np.full(paths, balances[0])
    for k in range(dates):
        if k >= calls[1]:
            balance[:] = balances[1]
        elif k >= calls[0]:
            one = earlier_values[0][k] if k < len(earlier_values[0]) else zeros
            other = earlier_values[1][k] if k < len(earlier_values[1]) else zeros
            price, scale = earlier_deflator[k], earlier_unit[k]
            for p in range(paths):
                owed = (one[p] + other[p]) / (scale * price[p]) + terms[4]
                balance[p] = _after_call(balance[p], _required(owed, terms), terms)
        one, other = values[0][k] if k < len(values[0]) else zeros, values[1][k] if k < len(values[1]) else zeros
        out, price, scale = exposure[k], deflator[k], unit[k]
        for p in range(paths):
            out[p] = one[p] + other[p] - balance[p] * scale * price[p]
    return exposure


@kernel(
    types.Tuple((SINGLE2, SINGLE2, F2))(
        F2, F2, SINGLE2, SINGLE2, SINGLE2, FLOAT, BOOL, types.UniTuple(FLOAT, 3), *_MARGINING
    )
)
def collateral_seeds(
    values: Floats,
    earlier_values: Floats,
    path_weights: Floats,
    margin: Floats,
    margin_slopes: Floats,
    side: float,
    as_shares: bool,
    probe: tuple[float, float, float],
    deflator: Floats,
    unit: Floats,
    earlier_deflator: Floats,
    earlier_unit: Floats,
    calls: tuple[int, int],
    balances: tuple[float, float],
    terms: tuple[float, float, float, float, float],
) -> tuple[Floats, Floats, Floats]:
    """The slopes of each date's Σ weights·(side·(value - collateral) - margin)⁺: in the values and in the earlier
    values, each [date, path]; and [3, date] in log unit, log earlier_unit and the opening balance. The last row of
    `path_weights` serves the later dates. Initial margin follows the move over the margin period, by its slopes: a
    payment in that period is known at its start, so leaving it out of the move changes no covariance.

    A minimum transfer makes the balance jump, which a path's own slope misses. So each path is also run with all its
    values a step higher and a step lower, and the slope in the earlier value is what that leaves once the slope in the
    value is taken out. `probe` is the step, or 0, and the opening balance of those two runs.

    With `as_shares`, collateral is the share of the earlier value that is over the threshold (Pykhtin and Rosen).
    """
    dates, paths = deflator.shape
    on_values, on_earlier = np.empty(values.shape, SINGLE), np.zeros(earlier_values.shape, SINGLE)
    zeros, seeds, earlier_seeds, step = np.zeros(paths), np.zeros(paths), np.zeros(paths), probe[0]
    on_rest = np.zeros((3, dates))
    balance, higher, lower = np.full(paths, balances[0]), np.full(paths, probe[1]), np.full(paths, probe[2])
    none = np.zeros(paths, SINGLE)
    called, passes = np.zeros(paths), np.zeros(paths)  # whether there has been a call; ∂balance/∂earlier value
    per_unit = np.empty(paths)
    for k in range(dates if balances[1] != 0 else max(len(values), calls[1])):
        now, earlier = values[k] if k < len(values) else zeros, earlier_values[k] if k < len(earlier_values) else zeros
        price, scale, earlier_price, earlier_scale = deflator[k], unit[k], earlier_deflator[k], earlier_unit[k]
        weights, cover = path_weights[min(k, len(path_weights) - 1)], margin[k] if k < len(margin) else none
        is_calling = calls[0] <= k < calls[1]
        for p in range(paths):
            per_unit[p] = 1 / (earlier_scale * earlier_price[p])
        if k >= calls[1]:
            balance[:], called[:], passes[:] = balances[1], 1.0, 0.0
        elif is_calling:
            for p in range(paths):
                owed, before = earlier[p] * per_unit[p] + terms[4], balance[p]
                balance[p] = _after_call(before, _required(owed, terms), terms)
                called[p] = 1.0 if (step == 0) | (balance[p] != before) else called[p]
                passes[p] = called[p] if (owed >= terms[0]) | (owed <= -terms[1]) else 0.0
            for p in range(paths if as_shares else 0):
                value = earlier[p] * per_unit[p]
                passes[p] = called[p] * _required(value, terms) / value if value != 0 else 0.0
        for p in range(paths):
            seeds[p] = side * weights[p] if side * (now[p] - balance[p] * scale * price[p]) > cover[p] else 0.0
            earlier_seeds[p] = -seeds[p] * passes[p]
        for p in range(paths if step > 0 and is_calling and not as_shares else 0):
            owed = earlier[p] * per_unit[p] + terms[4]
            value = (now[p] - side * cover[p]) / (scale * price[p])
            up = _after_call(higher[p], _required(owed + step, terms), terms)
            down = _after_call(lower[p], _required(owed - step, terms), terms)
            has_called = 1.0 if (up != higher[p]) | (down != lower[p]) else called[p]
            rise = max(side * (value + step - up), 0.0) - max(side * (value - step - down), 0.0)
            higher[p], lower[p], called[p] = up, down, has_called
            earlier_seeds[p] = has_called * (weights[p] * rise / (2 * step) - seeds[p])
        on_unit = on_earlier_unit = on_opening = 0.0
        for p in range(paths):
            worth = scale * price[p]
            seed = earlier_seeds[p] * worth * per_unit[p]
            on_unit -= seeds[p] * worth * balance[p]
            on_earlier_unit -= seed * earlier[p]
            on_opening -= seeds[p] * worth * (1 - called[p])
            earlier_seeds[p] = seed
        on_rest[0, k], on_rest[1, k], on_rest[2, k] = on_unit, on_earlier_unit, on_opening
        on_margin, slopes = 0.0, margin_slopes[k] if k < min(len(margin), len(values)) else none
        for p in range(paths if k < len(margin) else 0):
            on_margin -= side * seeds[p] * cover[p]
        if k < len(values):
            out = on_values[k]
            for p in range(paths):
                out[p] = seeds[p] + on_margin * slopes[p]
        if k < len(on_earlier):
            out = on_earlier[k]
            for p in range(paths):
                out[p] = earlier_seeds[p] - on_margin * slopes[p]
    return on_values, on_earlier, on_rest


@inlined
def _row(moves: Floats, spans: Ints, k: int, none: Any) -> Floats:
    return moves[spans[0] + k] if k < spans[1] else none


@inlined
def _call(balance: Floats, earlier: Floats, per_unit: Floats, terms: tuple[float, ...], room: Floats) -> None:
    """Makes a date's call. `room` [7, path] takes what `_moved_call` needs: how far the value is past a threshold, the
    band between the thresholds from there, the changes that would reach each minimum transfer, and how the balance
    would differ with a call and without."""
    past, low, high, to_receive, to_post = room[0], room[1], room[2], room[3], room[4]
    if_called, if_not = room[5], room[6]
    for p in range(len(balance)):
        owed = earlier[p] * per_unit[p] + terms[4]
        within = min(max(owed, -terms[1]), terms[0])
        past[p], low[p], high[p] = owed - within, -terms[1] - within, terms[0] - within
    for p in range(len(balance)):
        before, required = balance[p], _required(earlier[p] * per_unit[p] + terms[4], terms)
        balance[p] = after = _after_call(before, required, terms)
        to_receive[p], to_post[p] = terms[2] - (required - before), (before - required) - terms[3]
        if_called[p], if_not[p] = required - after, before - after


@inlined
def _moved_call(extra: Floats, one: Floats, other: Floats, per_unit: Floats, room: Floats) -> None:
    """The same call, on a value that is higher by one + other. `extra` is how much higher the balance is."""
    past, low, high, to_receive, to_post = room[0], room[1], room[2], room[3], room[4]
    if_called, if_not = room[5], room[6]
    for p in range(len(extra)):
        more = (one[p] + other[p]) * per_unit[p]
        required = more - min(max(past[p] + more, low[p]), high[p])
        is_called = (required - extra[p] >= to_receive[p]) | (required - extra[p] <= to_post[p])
        called, left = required + if_called[p], extra[p] + if_not[p]
        extra[p] = called if is_called else left


@kernel(
    types.Tuple((F1, F2))(
        F2, F2, types.UniTuple(SINGLE2, 2), INT[:, :, :, ::1], F1, SINGLE2, SINGLE2, SINGLE2, FLOAT, BOOL, *_MARGINING
    )
)
def moved_exposures(
    values: Floats,
    earlier_values: Floats,
    moves: tuple[Floats, Floats],
    spans: Ints,
    openings: Floats,
    path_weights: Floats,
    margin: Floats,
    margin_slopes: Floats,
    side: float,
    has_csa: bool,
    deflator: Floats,
    unit: Floats,
    earlier_deflator: Floats,
    earlier_unit: Floats,
    calls: tuple[int, int],
    balances: tuple[float, float],
    terms: tuple[float, float, float, float, float],
) -> tuple[Floats, Floats]:
    """Σ weights·(side·(value - collateral) - margin)⁺ [date], and its change under each move [move, date]. A date's
    initial margin is scaled as a whole, by its slopes.

    A move is the sum of some rows of each of `moves`: `spans` [move, which, layer] is the first and how many.
    `openings` [move] is its opening balance. Only differences from the unmoved paths are followed, so single precision
    is ample however small the move. A date is done for all moves while it is in the cache.
    """
    count, dates, paths, sign = len(spans), len(unit), values.shape[1], np.float32(side)
    profile, changes, zeros, none = np.zeros(dates), np.zeros((count, dates)), np.zeros(paths), np.zeros(paths, SINGLE)
    balance, per_unit, extras = np.full(paths, balances[0]), np.zeros(paths), np.zeros((count, paths), SINGLE)
    room, single_per_unit = np.empty((7, paths), SINGLE), np.empty(paths, SINGLE)
    worth, above, below = np.empty(paths, SINGLE), np.empty(paths, SINGLE), np.empty(paths, SINGLE)
    for m in range(count):
        extras[m] = openings[m] - balances[0]
    for k in range(dates if balances[1] != 0 else max(len(values), calls[1] * has_csa)):
        now, earlier = values[k] if k < len(values) else zeros, earlier_values[k] if k < len(earlier_values) else zeros
        weights, cover = path_weights[min(k, len(path_weights) - 1)], margin[k] if k < len(margin) else none
        price, scale, is_calling, total = deflator[k] if has_csa else zeros, unit[k], calls[0] <= k < calls[1], 0.0
        if k == calls[1]:
            balance[:], extras[:] = balances[1], 0.0
        elif is_calling:
            earlier_price, earlier_scale = earlier_deflator[k], earlier_unit[k]
            for p in range(paths):
                single_per_unit[p] = per_unit[p] = 1 / (earlier_scale * earlier_price[p])
            _call(balance, earlier, per_unit, terms, room)
        for p in range(paths):
            owed = side * (now[p] - balance[p] * scale * price[p]) - cover[p]
            worth[p], above[p], below[p] = scale * price[p], -max(owed, 0.0), min(owed, 0.0)
            total += weights[p] * (abs(owed) + owed)
        profile[k] = total / 2
        for m in range(count):
            if not has_csa and k >= spans[m, :, 0, 1].max():
                continue
            one, other = _row(moves[0], spans[m, 0, 0], k, none), _row(moves[1], spans[m, 1, 0], k, none)
            was, other_was = _row(moves[0], spans[m, 0, 1], k, none), _row(moves[1], spans[m, 1, 1], k, none)
            extra, growth, change = extras[m], _ZERO, _ZERO
            if is_calling:
                _moved_call(extra, was, other_was, single_per_unit, room)
            # (owed + more)⁺ - owed⁺, in a form that keeps a small change's precision.
            if k < len(margin):
                slopes = margin_slopes[k]
                for p in range(paths):
                    growth += slopes[p] * (one[p] + other[p] - was[p] - other_was[p])
                for p in range(paths):
                    more = sign * (one[p] + other[p] - extra[p] * worth[p]) - growth * cover[p]
                    change += weights[p] * max(more + below[p], above[p])
            else:
                for p in range(paths):
                    change += weights[p] * max(sign * (one[p] + other[p] - extra[p] * worth[p]) + below[p], above[p])
            changes[m, k] = change
    return profile, changes
