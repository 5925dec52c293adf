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

from livexva_engine.arrays import Floats, Ints, Records
from livexva_engine.compiled import F1, F2, F3, FLOAT, I1, INT, inlined, kernel
from livexva_engine.dates.days import YEAR
from livexva_engine.products.flows import FLOWS

MAX_TERMS = 40
TOLERANCE = 1e-10  # of a flow's value, on the most extreme path
_BLOCK = 1024  # paths whose partial sums stay in the nearest cache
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


@kernel(types.Tuple((F2, I1, F3))(FLOWS, F1, F1, I1, INT, I1, FLOAT, F1, F1, F3, F3))
def coefficients(
    flows: Records,
    fixed: Floats,
    floating: Floats,
    days: Ints,
    linger: int,
    grid: Ints,
    a: float,
    deviation: Floats,
    reach: Floats,
    mean: Floats,
    beta: Floats,
) -> tuple[Floats, Ints, Floats]:
    """The polynomials of one currency's flows on each of `days`. A flow counts until `linger` days after it is due.

    `fixed` and `floating` [flow] are values today. `deviation` and `reach` [date] are sd(X) and the largest |u|.
    `mean` and `beta` [date, lag, X or J] are each state's mean under the date's forward measure and its regression on
    u; the lags are the grid's dates, then the date itself.

    Returns monomial coefficients [date, power], how many of them count [date], and [date, lag, 4]: the coefficients of
    X, X·u, J and J·u.
    """
    dates, own = len(days), len(grid)
    horizon = 0
    for i in range(len(flows)):
        horizon = max(horizon, flows[i]["pay"], flows[i]["end"])
    terms = np.full(dates, 3)
    for k in range(dates):
        terms[k] = max(3, _terms(_duration(a, max(horizon - days[k], linger)) * deviation[k], reach[k]))
    width = terms.max()
    moments, hermite = np.zeros((dates, width)), np.zeros((dates, MAX_TERMS))
    lags, weights = np.zeros((dates, own + 1, 4)), np.zeros((own + 1, 2))

    for i in range(len(flows)):
        flow = flows[i]
        pay, start, end, power = flow["pay"], max(flow["start"], 0), flow["end"], float(flow["power"])
        live = np.searchsorted(days, pay + linger)
        if live == 0:
            continue
        _add_powers(moments[live - 1], width, fixed[i], _duration(a, pay - days[live - 1]))
        value = floating[i]
        if value == 0:
            continue
        fixing = max(flow["fixing"], 0)
        unfixed = min(np.searchsorted(days, fixing, side="right"), live)
        if unfixed:
            day = days[unfixed - 1]
            loading = _duration(a, pay - day) + power * (_duration(a, start - day) - _duration(a, end - day))
            _add_powers(moments[unfixed - 1], width, value, loading)
        if unfixed == live:
            continue

        # log G is Σ weights·state: J(end) - J(start), or the short rate at the fixing times the period's duration.
        if flow["overnight"]:
            first = _add_state(weights, grid, start, -power, True)
        else:
            span = _duration(a, end - fixing) - _duration(a, start - fixing)
            first = _add_state(weights, grid, fixing, power * span, False)
        last, compounding = first + 1, flow["overnight"]
        for k in range(unfixed, live):
            if compounding and days[k] >= end:
                last, compounding = _add_state(weights, grid, end, power, True) + 1, False
            rest = power * _duration(a, end - days[k]) if compounding else 0.0
            weights[own, 1] = power if compounding else 0.0
            offset, slope = weights[own, 1] * mean[k, own, 1], weights[own, 1] * beta[k, own, 1]
            for lag in range(first, last + 1):
                for state in range(2):
                    offset += weights[lag, state] * mean[k, lag, state]
                    slope += weights[lag, state] * beta[k, lag, state]
            q = (rest - _duration(a, pay - days[k])) * deviation[k] + slope
            count = _terms(q, reach[k])
            terms[k] = max(terms[k], count)
            _add_powers(hermite[k], count, value, q)
            # ε = Σ weights·state - offset - slope·u, and u² = He₂ + 1.
            hermite[k, 0] -= value * (offset + slope * q)
            hermite[k, 1] -= value * (slope + offset * q)
            hermite[k, 2] -= value * slope * q
            for lag in range(first, last + 2):
                slot = own if lag > last else lag
                for state in range(2):
                    lags[k, slot, 2 * state] += value * weights[slot, state]
                    lags[k, slot, 2 * state + 1] += value * weights[slot, state] * q
        weights[first : last + 1] = 0.0

    # Seen from the date before, every B becomes B(step) + exp(-a·step)·B, which is a binomial shift of the moments.
    monomials, shift = np.zeros((dates, MAX_TERMS)), np.empty(width)
    for k in range(dates - 1, -1, -1):
        if k < own and days[k] == grid[k]:  # the date is its own last lag
            lags[k, k] += lags[k, own]
            lags[k, own] = 0.0
        scale = 1.0
        for n in range(terms[k]):
            coefficient = hermite[k, n] + (moments[k, n] * scale if n < width else 0.0)
            scale *= -deviation[k]
            for m in range(n, -1, -2):
                monomials[k, m] += coefficient * _HERMITE[n, m]
        if k:
            shift[:] = 0.0
            _add_powers(shift, width, 1.0, _duration(a, days[k] - days[k - 1]))
            decay, scale = math.exp(-a * (days[k] - days[k - 1]) / YEAR), 1.0
            for n in range(width):
                for m in range(width - n):
                    moments[k - 1, n + m] += moments[k, n] * scale * shift[m]
                scale *= decay
    return monomials, terms, lags


@kernel(types.void(F2, F2, I1, F3, F3, F3, INT, INT, F2, F1, F1))
def accumulate(
    values: Floats,
    monomials: Floats,
    terms: Ints,
    lags: Floats,
    states: Floats,
    grid_states: Floats,
    rate: int,
    integral: int,
    deflator: Floats,
    centre: Floats,
    deviation: Floats,
) -> None:
    """Adds what `coefficients` returned to `values` [date, path].

    `states` and `grid_states` are [date, factor, path], with X at `rate` and J at `integral`. `deflator` is
    [date, path]. u is (X - centre)/deviation.
    """
    paths, own = values.shape[1], len(grid_states)
    used, counts = np.zeros((len(terms), own + 2), np.int64), np.zeros(len(terms), np.int64)
    for k in range(len(terms)):
        for lag in range(1, own + 1):  # every state starts at zero, so lag 0 adds nothing and can pad an odd count
            if lags[k, lag, 0] != 0 or lags[k, lag, 1] != 0 or lags[k, lag, 2] != 0 or lags[k, lag, 3] != 0:
                used[k, counts[k]] = lag
                counts[k] += 1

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
                one, two = used[k, slot], used[k, slot + 1]
                first, second = (
                    states[k] if one == own else grid_states[one],
                    states[k] if two == own else grid_states[two],
                )
                x, j, y, i = (
                    first[rate, low:high],
                    first[integral, low:high],
                    second[rate, low:high],
                    second[integral, low:high],
                )
                c0, c1, c2, c3 = lags[k, one, 0], lags[k, one, 1], lags[k, one, 2], lags[k, one, 3]
                d0, d1, d2, d3 = lags[k, two, 0], lags[k, two, 1], lags[k, two, 2], lags[k, two, 3]
                for p in range(len(x)):
                    level = c0 * x[p] + c2 * j[p] + d0 * y[p] + d2 * i[p]
                    total[p] += level + (c1 * x[p] + c3 * j[p] + d1 * y[p] + d3 * i[p]) * u[p]
            out, factor = values[k, low:high], deflator[k, low:high]
            for p in range(len(out)):
                out[p] += total[p] * factor[p]
