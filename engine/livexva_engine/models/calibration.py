"""Piecewise-constant volatilities that fit at-the-money quotes, one expiry after another."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from livexva_engine.arrays import Floats
from livexva_engine.dates.conventions import Index
from livexva_engine.dates.days import YEAR, parse_tenor
from livexva_engine.errors import Invalid, Unmet, about
from livexva_engine.market.market import Market
from livexva_engine.market.quotes import Quote
from livexva_engine.market.rates import pillars_of
from livexva_engine.models.factors import Factors, Volatility, duration

_ITERATIONS = 50


class Fit(NamedTuple):
    quote: Quote
    model: float  # the volatility that the model's price implies


class Calibration(NamedTuple):
    volatility: Volatility
    fits: tuple[Fit, ...] = ()


def exercise_boundary(values: Floats, loadings: Floats) -> float:
    """The u at which a swap, Σ vᵢ·exp(-sᵢ·u - sᵢ²/2), is worth nothing."""
    u = 0.0
    for _ in range(_ITERATIONS):
        terms = values * np.exp(-loadings * (u + loadings / 2))
        step = float(terms.sum() / (terms @ loadings))
        u += max(-2.0, min(step, 2.0))
        if abs(step) < 1e-7:  # the price is stationary in u, so its error is the square of this
            return u
    raise Invalid("the swaption's exercise boundary was not found")


class _Swaption:
    """An at-the-money payer swaption, priced exactly in Hull-White.

    With u the standardised short rate at expiry, the swap is Σ vᵢ·exp(-sᵢ·u - sᵢ²/2), where vᵢ is a flow's value today
    and sᵢ = Bᵢ·sd(X). The option is worth Σ vᵢ·Φ(-u* - sᵢ), with u* the exercise boundary.
    """

    def __init__(self, market: Market, index: Index, quote: Quote, mean_reversion: float) -> None:
        frame = market.frame
        expiry, tenor = (parse_tenor("point", part) for part in quote.point.split("x"))
        expiry_day = frame.conventions.calendar(index.calendar).adjust(expiry.after(frame.as_of), "following")
        fixed, floating = frame.conventions.standard_swap(index, expiry_day, tenor)
        self.quote, self.expiry = quote, frame.future(expiry_day)
        frame.future(int(floating.end[-1]))
        discount = market.discount(index.currency)
        projection = market.curve(index.name)
        start, end, pay, fixed_pay = (days - frame.as_of for days in (*floating[:3], fixed.pay))
        annuities = fixed.accrual * discount(fixed_pay)
        grown = projection(start) / projection(end) * discount(pay)
        strike = (grown - discount(pay)).sum() / annuities.sum()
        self._values = np.concatenate([grown, -discount(pay), -strike * annuities])
        b_start, b_end, b_pay, b_fixed = (
            duration(mean_reversion, (days - self.expiry) / YEAR) for days in (start, end, pay, fixed_pay)
        )
        self._durations = np.concatenate([b_pay + b_start - b_end, b_pay, b_fixed])
        self._price_per_volatility = annuities.sum() * math.sqrt(self.expiry / YEAR / (2 * math.pi))

    def volatility_per_deviation(self, deviation: float) -> float:
        """The implied normal volatility over sd(X), which is nearly constant."""
        deviation = max(deviation, 1e-6)
        loadings = self._durations * deviation
        price = self._values @ ndtr(-exercise_boundary(self._values, loadings) - loadings)
        return float(price / self._price_per_volatility / deviation)


def _swaption_index(market: Market, currency: str) -> Index:
    conventions = market.frame.conventions
    usual = conventions.swaption_index(currency)
    discount = market.discount_name(currency)
    name = usual if usual in market.curves else discount
    if name not in conventions.indices:
        raise Unmet(f"the swaption_vol quotes of {currency} need the curve of an index, and {name} is not one")
    return conventions.indices[name]


def calibrate_to_swaptions(market: Market, currency: str, quotes: list[Quote], mean_reversion: float) -> Calibration:
    """Each expiry's variance is the least-squares fit to its quotes, or the least that earlier expiries allow."""
    index = _swaption_index(market, currency)
    by_expiry = defaultdict(list)
    for quote in sorted(quotes, key=lambda quote: parse_tenor("point", quote.point.partition("x")[2])):
        with about(str(quote)):
            swaption = _Swaption(market, index, quote, mean_reversion)
        by_expiry[swaption.expiry].append(swaption)
    values, fits, variance, before = [], list[Fit](), 0.0, 0
    for expiry, swaptions in sorted(by_expiry.items()):
        years = (expiry - before) / YEAR
        inherited = variance * math.exp(-2 * mean_reversion * years)
        with about(str(swaptions[0].quote)):
            deviation, implied = _fit_deviation(swaptions, math.sqrt(inherited))
        variance, before = deviation**2, expiry
        values.append(math.sqrt(max(variance - inherited, 0.0) / duration(2 * mean_reversion, years)))
        fits += map(Fit, (swaption.quote for swaption in swaptions), implied.tolist())
    return Calibration(Volatility(tuple(values), tuple(sorted(by_expiry))), tuple(fits))


def _fit_deviation(swaptions: list[_Swaption], lowest: float) -> tuple[float, Floats]:
    targets = np.array([swaption.quote.value for swaption in swaptions])
    deviation = lowest
    for _ in range(_ITERATIONS):
        slopes = np.array([swaption.volatility_per_deviation(deviation) for swaption in swaptions])
        before = deviation
        deviation = max(float(slopes @ targets / (slopes @ slopes)), lowest)
        if abs(deviation - before) < 1e-10:
            return deviation, slopes * deviation
        if deviation > 1:
            break
    raise Invalid("no Hull-White volatility fits this expiry")


def calibrate_spot(
    market: Market, factors: Factors, driver: int, log_price: Floats, quotes: list[Quote]
) -> Calibration:
    """Fits the driver of a lognormal price, whose logarithm is `log_price`·S(t), to its Black volatilities.

    The variance includes that of the rates. It is a quadratic in each new piece of volatility, of which the larger root
    is taken; where the rates and earlier pieces already exceed a quote, the piece that comes nearest.
    """
    unit = factors.with_volatility(driver, Volatility((1.0,)))
    own = np.arange(len(factors)) == driver
    mine, others = log_price * own, log_price * ~own
    pillars = pillars_of(market.frame, quotes)
    values, fits = [], []
    covariance = np.zeros((len(factors), len(factors)))
    before = 0
    for expiry, quote in pillars:
        transition = unit.transition(expiry - before)
        step = unit.covariance(before, expiry)
        covariance = transition @ covariance @ transition.T
        a, half_b = mine @ step @ mine, mine @ step @ others
        c = log_price @ covariance @ log_price + others @ step @ others - quote.value**2 * expiry / YEAR
        values.append(max(float(math.sqrt(max(half_b**2 - a * c, 0.0)) - half_b) / float(a), 0.0))
        scale = np.where(own, values[-1], 1.0)
        covariance, before = covariance + step * np.outer(scale, scale), expiry
        fits.append(Fit(quote, math.sqrt(max(log_price @ covariance @ log_price, 0.0) * YEAR / expiry)))
    return Calibration(Volatility(tuple(values), tuple(day for day, _ in pillars)), tuple(fits))
