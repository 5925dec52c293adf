"""The fast path: all of a currency's linear flows on one date are one short polynomial in its short rate.

With u the short rate standardised under the date's forward measure, and D the currency's deflator, a flow whose value
today is v is worth v·D·exp(-s·u - s²/2), where s = B·sd(X). That exponential generates the Hermite polynomials, so

    Σ flows = D·Σₙ mₙ·(-sd)ⁿ·Heₙ(u),    mₙ = Σ v·Bⁿ/n!

and the cost is flows + paths × dates rather than their product.

A coupon that has fixed, or begun to compound, also depends on the path. Its exponent is q·u + ε, with ε small and
independent of u, and it is valued as v·D·(exp(q·u - q²/2) + ε·(1 + q·u)). Its fixing takes the mean of the state given
the two neighbouring grid dates, so ε is linear in grid states, and all such coupons add up to a few coefficients.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints, Mask, Records
from livexva_engine.compiled import B2, F1, F2, F3, FLOAT, I1, INT, inlined, kernel
from livexva_engine.dates.days import YEAR
from livexva_engine.products.flows import FLOWS

MAX_TERMS = 40
TOLERANCE = 1e-10  # of a flow's value, on the most extreme path
_HERMITE = np.eye(MAX_TERMS)  # [n, m]: the coefficient of uᵐ in Heₙ = u·Heₙ₋₁ - (n - 1)·Heₙ₋₂
for _n in range(2, MAX_TERMS):
    _HERMITE[_n] = np.roll(_HERMITE[_n - 1], 1) - (_n - 1) * _HERMITE[_n - 2]
_RECIPROCAL = 1 / np.arange(1.0, MAX_TERMS + 1)


def longest_loading(reach: Floats) -> Floats:
    """The largest s for which MAX_TERMS terms meet the tolerance, where |u| ≤ reach."""
    return np.exp((math.log(TOLERANCE) - reach**2 / 4 + math.lgamma(MAX_TERMS + 1) / 2) / MAX_TERMS)


@inlined
def _terms(loading: float, reach: float) -> int:
    """How many terms meet the tolerance, by Cramér's bound |Heₙ(u)| < 1.09·√n!·exp(u²/4)."""
    bound, count = 1.09 * math.exp(reach * reach / 4), 0
    while bound > TOLERANCE and count < MAX_TERMS:
        count += 1
        bound *= abs(loading) / math.sqrt(count)
    return count


@inlined
def _duration(a: float, days: int) -> float:
    return days / YEAR if a == 0 else -math.expm1(-a * days / YEAR) / a


@inlined
def _sum_powers(slopes: Floats, count: int, base: float) -> float:
    """Σ slopes[n]·baseⁿ/n!, the adjoint of `_add_powers`."""
    total = 0.0
    for n in range(count - 1, -1, -1):
        total = slopes[n] + total * base * _RECIPROCAL[n]
    return total


@inlined
def _add_powers(series: Floats, count: int, value: float, base: float) -> None:
    """series[n] += value·baseⁿ/n!"""
    for n in range(count):
        series[n] += value
        value *= base * _RECIPROCAL[n]


def state_weights(t: Any, step: Any, integral: bool) -> tuple[Any, Any, Any, Any]:
    """The mean of J, or of X, a share t of the way through a step of so many years, as weights on X and J at its start
    and at its end. The mean of J is the cubic that meets all four, and that of X is its slope."""
    if integral:
        return step * t * (1 - t) ** 2, 1 - t * t * (3 - 2 * t), step * t * t * (t - 1), t * t * (3 - 2 * t)
    return (1 - t) * (1 - 3 * t), -6 * t * (1 - t) / step, t * (3 * t - 2), 6 * t * (1 - t) / step


_state_weights = inlined(state_weights)


@inlined
def _add_state(weights: Floats, grid: Ints, day: int, scale: float, integral: bool) -> int:
    """Adds scale·J(day), or scale·X(day), to `weights` [grid date, X or J]; returns the first grid date it uses."""
    left = min(int(np.searchsorted(grid, day, side="right")) - 1, len(grid) - 2)
    length = grid[left + 1] - grid[left]
    shares = _state_weights((day - grid[left]) / length, length / YEAR, integral)
    for number in range(4):
        weights[left + number // 2, number % 2] += scale * shares[number]
    return left


@inlined
def _unfixed_loading(flow: Any, a: float, day: int) -> float:
    span = _duration(a, max(flow["start"], 0) - day) - _duration(a, flow["end"] - day)
    return _duration(a, flow["pay"] - day) + flow["power"] * span


@inlined
def _open_coupon(weights: Floats, flow: Any, grid: Ints, a: float) -> int:
    """log G is Σ weights·state: J(end) - J(start), or the short rate at the fixing times the period's duration.

    This sets the weights that are known at the start, and returns the first of their two grid dates.
    """
    start, fixing, power = max(flow["start"], 0), max(flow["fixing"], 0), float(flow["power"])
    if flow["overnight"]:
        return _add_state(weights, grid, start, -power, True)
    span = _duration(a, flow["end"] - fixing) - _duration(a, start - fixing)
    return _add_state(weights, grid, fixing, power * span, False)


@inlined
def _coupon_on(
    day: int, weights: Floats, flow: Any, grid: Ints, a: float, first: int, last: int, mean: Floats, beta: Floats
) -> tuple[int, float, float, float]:
    """Brings the weights on to a later day; the last row, on its own state, is set while the coupon compounds.

    Returns their last grid date, the coupon's loading on X, and the mean of Σ weights·state and its slope in u.
    """
    own, power = len(grid), float(flow["power"])
    if weights[own, 1] != 0 and day >= flow["end"]:
        last, weights[own, 1] = _add_state(weights, grid, flow["end"], power, True) + 1, 0.0
    rest = power * _duration(a, flow["end"] - day) if weights[own, 1] != 0 else 0.0
    offset, slope = weights[own, 1] * mean[own, 1], weights[own, 1] * beta[own, 1]
    for lag in range(first, last + 1):
        for state in range(2):
            offset += weights[lag, state] * mean[lag, state]
            slope += weights[lag, state] * beta[lag, state]
    return last, rest - _duration(a, flow["pay"] - day), offset, slope


@inlined
def _slots(lag: int, last: int, k: int, days: Ints, grid: Ints) -> tuple[int, int]:
    """Its row in the weights, and in the coefficients. Past `last` is the date's own, which may be a grid date."""
    if lag <= last:
        return lag, lag
    return len(grid), k if k < len(grid) and days[k] == grid[k] else len(grid)


@inlined
def _fill_shift(shift: Floats, a: float, days: int) -> float:
    """Seen so many days earlier, every B becomes B(step) + decay·B, which is a binomial shift of the moments."""
    shift[:] = 0.0
    _add_powers(shift, len(shift), 1.0, _duration(a, days))
    return math.exp(-a * days / YEAR)


@inlined
def _terms_by_date(flows: Records, days: Ints, linger: int, a: float, deviation: Floats, reach: Floats) -> Ints:
    horizon, terms = 0, np.empty(len(days), np.int64)
    for i in range(len(flows)):
        horizon = max(horizon, flows[i]["pay"], flows[i]["end"])
    for k in range(len(days)):
        terms[k] = max(3, _terms(_duration(a, max(horizon - days[k], linger)) * deviation[k], reach[k]))
    return terms


_SETTING = (I1, INT, I1, FLOAT, FLOAT, F1, F1, F3, F3)  # from `days` to `beta`


@kernel(types.Tuple((F2, I1, F3, B2))(FLOWS, F1, F1, *_SETTING))
def coefficients(
    flows: Records,
    fixed: Floats,
    floating: Floats,
    days: Ints,
    linger: int,
    grid: Ints,
    a: float,
    scale: float,
    deviation: Floats,
    reach: Floats,
    mean: Floats,
    beta: Floats,
) -> tuple[Floats, Ints, Floats, Mask]:
    """The polynomials of one currency's flows on each of `days`. A flow counts until `linger` days after it is due.

    `fixed` and `floating` [flow] are values today, and the result is linear in them. `scale` multiplies X and J.
    `deviation` and `reach` [date] are sd(X) and the largest |u|. `mean` and `beta` [date, lag, X or J] are each state's
    mean under the date's forward measure and its regression on u; the lags are the grid's dates, then the date itself.

    Returns monomial coefficients [date, power] and how many of them count [date]; then the coefficients of X, X·u, J
    and J·u [date, lag, 4], and which lags count [date, lag].
    """
    dates, own, deviation = len(days), len(grid), scale * deviation
    terms = _terms_by_date(flows, days, linger, a, deviation, reach)
    width = terms.max()
    moments, hermite = np.zeros((dates, width)), np.zeros((dates, MAX_TERMS))
    lags, used, weights = np.zeros((dates, own + 1, 4)), np.zeros((dates, own + 1), np.bool_), np.zeros((own + 1, 2))

    for i in range(len(flows)):
        flow, value = flows[i], floating[i]
        live = np.searchsorted(days, flow["pay"] + linger)
        if live:
            _add_powers(moments[live - 1], width, fixed[i], _duration(a, flow["pay"] - days[live - 1]))
        if value == 0:
            continue
        unfixed = min(np.searchsorted(days, max(flow["fixing"], 0), side="right"), live)
        if unfixed:
            _add_powers(moments[unfixed - 1], width, value, _unfixed_loading(flow, a, days[unfixed - 1]))
        if unfixed == live:
            continue
        first = _open_coupon(weights, flow, grid, a)
        last, weights[own, 1] = first + 1, flow["power"] * flow["overnight"]
        for k in range(unfixed, live):
            last, loading, offset, slope = _coupon_on(days[k], weights, flow, grid, a, first, last, mean[k], beta[k])
            offset, slope = scale * offset, scale * slope
            q = loading * deviation[k] + slope
            count = _terms(q, reach[k])
            terms[k] = max(terms[k], count)
            _add_powers(hermite[k], count, value, q)
            # ε = Σ weights·state - offset - slope·u, and u² = He₂ + 1.
            hermite[k, 0] -= value * (offset + slope * q)
            hermite[k, 1] -= value * (slope + offset * q)
            hermite[k, 2] -= value * slope * q
            for lag in range(first, last + 2):
                source, slot = _slots(lag, last, k, days, grid)
                for state in range(2):
                    weight = scale * value * weights[source, state]
                    if weight != 0:
                        lags[k, slot, 2 * state] += weight
                        lags[k, slot, 2 * state + 1] += weight * q
                        used[k, slot] = slot > 0  # every state starts at zero
        weights[first : last + 1] = 0.0

    monomials, shift = np.zeros((dates, MAX_TERMS)), np.empty(width)
    for k in range(dates - 1, -1, -1):
        power = 1.0
        for n in range(terms[k]):
            coefficient = hermite[k, n] + (moments[k, n] * power if n < width else 0.0)
            power *= -deviation[k]
            for m in range(n, -1, -2):
                monomials[k, m] += coefficient * _HERMITE[n, m]
        if k:
            decay, power = _fill_shift(shift, a, days[k] - days[k - 1]), 1.0
            for n in range(width):
                for m in range(width - n):
                    moments[k - 1, n + m] += moments[k, n] * power * shift[m]
                power *= decay
    return monomials, terms, lags, used


@kernel(F2(FLOWS, F1, F2, I1, F3, *_SETTING))
def flow_slopes(
    flows: Records,
    floating: Floats,
    on_monomials: Floats,
    terms: Ints,
    on_lags: Floats,
    days: Ints,
    linger: int,
    grid: Ints,
    a: float,
    scale: float,
    deviation: Floats,
    reach: Floats,
    mean: Floats,
    beta: Floats,
) -> Floats:
    """The adjoint of `coefficients`: from a sum's slopes in them, those in `fixed` and `floating`, [2, flow]."""
    dates, own, deviation = len(days), len(grid), scale * deviation
    width = _terms_by_date(flows, days, linger, a, deviation, reach).max()
    on_moments, on_hermite, shift = np.zeros((dates, width)), np.zeros((dates, MAX_TERMS)), np.empty(width)
    for k in range(dates):
        if k:
            decay, power = _fill_shift(shift, a, days[k] - days[k - 1]), 1.0
            for n in range(width):
                for m in range(width - n):
                    on_moments[k, n] += on_moments[k - 1, n + m] * power * shift[m]
                power *= decay
        power = 1.0
        for n in range(terms[k]):
            for m in range(n, -1, -2):
                on_hermite[k, n] += on_monomials[k, m] * _HERMITE[n, m]
            if n < width:
                on_moments[k, n] += on_hermite[k, n] * power
            power *= -deviation[k]

    slopes, weights = np.zeros((2, len(flows))), np.zeros((own + 1, 2))
    for i in range(len(flows)):
        flow, total = flows[i], 0.0
        live = np.searchsorted(days, flow["pay"] + linger)
        if live:
            slopes[0, i] = _sum_powers(on_moments[live - 1], width, _duration(a, flow["pay"] - days[live - 1]))
        if floating[i] == 0:
            continue
        unfixed = min(np.searchsorted(days, max(flow["fixing"], 0), side="right"), live)
        if unfixed:
            slopes[1, i] = _sum_powers(on_moments[unfixed - 1], width, _unfixed_loading(flow, a, days[unfixed - 1]))
        if unfixed == live:
            continue
        first = _open_coupon(weights, flow, grid, a)
        last, weights[own, 1] = first + 1, flow["power"] * flow["overnight"]
        for k in range(unfixed, live):
            last, loading, offset, slope = _coupon_on(days[k], weights, flow, grid, a, first, last, mean[k], beta[k])
            offset, slope, on = scale * offset, scale * slope, on_hermite[k]
            q = loading * deviation[k] + slope
            total += _sum_powers(on, _terms(q, reach[k]), q)
            total -= on[0] * (offset + slope * q) + on[1] * (slope + offset * q) + on[2] * slope * q
            for lag in range(first, last + 2):
                source, slot = _slots(lag, last, k, days, grid)
                for state in range(2):
                    weight = scale * weights[source, state]
                    total += weight * (on_lags[k, slot, 2 * state] + q * on_lags[k, slot, 2 * state + 1])
        weights[first : last + 1] = 0.0
        slopes[1, i] += total
    return slopes
