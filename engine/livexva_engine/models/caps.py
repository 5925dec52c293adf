"""A Hull-White volatility that fits at-the-money caps, one maturity after another."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from livexva_engine.dates.conventions import Index
from livexva_engine.dates.days import YEAR, parse_tenor
from livexva_engine.errors import Invalid, about
from livexva_engine.market.curve import in_pillar_order
from livexva_engine.market.market import Market
from livexva_engine.market.quotes import Quote
from livexva_engine.models.black import black
from livexva_engine.models.calibration import Calibration, Fit
from livexva_engine.models.factors import Driver, Factors, Volatility, duration

_HIGHEST = 0.3


class _Cap:
    """On the floating leg of the index's standard swap, struck at its par rate. On a term rate it leaves out the first
    period, as the market does. A compounded rate's quoted volatility acts for a third of its own period."""

    def __init__(self, market: Market, index: Index, quote: Quote, mean_reversion: float) -> None:
        frame = market.frame
        calendar = frame.conventions.calendar(index.calendar)
        _, floating = frame.conventions.standard_swap(index, frame.as_of, parse_tenor("point", quote.point))
        frame.future(int(floating.end[-1]))
        start, end, pay = (days[1 if index.tenor else 0 :] - frame.as_of for days in floating[:3])
        if not len(start):
            raise Invalid("the cap has no period after its first")
        accrual = (end - start) / index.basis
        discount = market.discount(index.currency)(pay)
        growth = market.curve(index.name)(start) / market.curve(index.name)(end)
        self._annuities, forwards = accrual * discount, (growth - 1) / accrual
        strike = self._annuities @ forwards / self._annuities.sum()
        self._moneyness = forwards - strike
        self._legs = (growth * discount, (1 + strike * accrual) * discount)
        self._reversion = mean_reversion
        self._loadings = np.zeros((len(start), 2, 2))
        if index.tenor:
            fixing = calendar.advance(start + frame.as_of, -index.fixing_lag) - frame.as_of
            self._days = np.stack([fixing, fixing], axis=1)
            self._years = fixing / YEAR
            b_start, b_end = (duration(mean_reversion, (day - fixing) / YEAR) for day in (start, end))
            self._loadings[:, 0, 0] = b_end - b_start
        else:
            self._days = np.stack([start, end], axis=1)
            self._years = (start + (end - start) / 3) / YEAR
            self._loadings[:, :, 1] = -1, 1
        self.expiry = int(self._days.max())

    def quoted_price(self, volatility: float) -> float:
        """Per unit of notional, by Bachelier's formula: Σ τ·P·s·(d·Φ(d) + φ(d)), with s = σ·√T and d = (F - K)/s."""
        deviation = np.maximum(volatility * np.sqrt(self._years), 1e-12)
        d = self._moneyness / deviation
        return float(self._annuities @ (deviation * (d * ndtr(d) + np.exp(-(d**2) / 2) / math.sqrt(2 * math.pi))))

    def model_price(self, volatility: Volatility) -> float:
        """Each caplet exchanges 1 + K·τ for the index's growth, which is lognormal, so Black's formula is exact."""
        rate = Factors([Driver("", self._reversion, volatility)], np.eye(1), 1)
        return float(black(*self._legs, rate.variances(self._days, self._loadings)).sum())


def _solve(price: Callable[[float], float], target: float) -> float:
    """The volatility that gives a price, or zero if even that gives more."""
    from scipy.optimize import brentq  # slow to import, and many books need no solver

    if price(0.0) >= target:
        return 0.0
    if price(_HIGHEST) < target:
        raise Invalid(f"needs a volatility above {_HIGHEST:g}")
    return brentq(lambda volatility: price(volatility) - target, 0.0, _HIGHEST, xtol=1e-13)


def calibrate_to_caps(market: Market, index: Index, quotes: list[Quote], mean_reversion: float) -> Calibration:
    caps = {}
    for quote in quotes:
        with about(str(quote)):
            caps[quote] = _Cap(market, index, quote, mean_reversion)

    def extend(fitted: Calibration, quote: Quote) -> Calibration:
        cap = caps[quote]
        values, ends = fitted.volatility
        ends = (*ends, cap.expiry)
        piece = _solve(lambda trial: cap.model_price(Volatility((*values, trial), ends)), cap.quoted_price(quote.value))
        volatility = Volatility((*values, piece), ends)
        implied = _solve(cap.quoted_price, cap.model_price(volatility))
        return Calibration(volatility, (*fitted.fits, Fit(quote, implied)))

    fitted = Calibration(Volatility(()))
    for _, quote in in_pillar_order((cap.expiry, quote) for quote, cap in caps.items()):
        with about(str(quote)):
            fitted = extend(fitted, quote)
    return fitted
