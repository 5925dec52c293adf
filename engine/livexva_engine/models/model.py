"""Hull-White rates and lognormal FX, equities and commodities, under the base currency's bank-account measure.

The model is one identity. The value at t of one unit of currency c paid at T, in the base currency and divided by
its bank account, is today's value times the martingale exp(Z - Var(Z)/2), where

    Z = W_c(t) - J_c(t) - B_c(T - t)·X_c(t)

X is the short rate less its mean, J its integral, and W = ∫ σ dW that of the currency's price. Every drift, the quanto
ones too, follows from the mean being 1. So the factors do not depend on curves or spots, and today's prices are met.

For an equity, Z = W_c(t) + W(t). For a commodity, Z is its currency's plus exp(-κ·(T - t))·Y(t), Y reverting at rate κ.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import YEAR
from livexva_engine.models.factors import Factors, duration

NO_DRIVER = -1
Jumps = tuple[tuple[str, float], ...]  # drivers of prices, each with the change in its logarithm


@dataclass(frozen=True, eq=False)
class Model:
    """Currency c's short rate is driver c. Then come the pairs that link the currencies, and the underlyings.

    The methods take numbers or arrays, and return loadings of shape [..., factor].
    """

    factors: Factors
    prices: Floats  # [asset, factor]: the loadings of W
    rates: Ints  # [asset]: the short rate that discounts it, or NO_DRIVER
    reverting: Ints  # [asset]: its Y, or NO_DRIVER
    homes: Ints  # [asset]: the currency that it is priced in, or itself
    scales: Floats  # [driver]: multiplies the loadings of X, J and Y

    @property
    def key(self) -> tuple[object, ...]:
        return *self.factors.key, self.prices.tobytes(), self.rates.tobytes(), self.scales.tobytes()

    def scaled(self, rates: tuple[int, ...], assets: tuple[int, ...], by: float) -> Model:
        """With the volatilities of these currencies' short rates, and of these assets' prices, multiplied.

        Only loadings change, so the paths are the same. A currency's price is that in the base currency, so a cross
        rate's volatility follows from its two sides', with their correlation held.
        """
        prices, scales = self.prices.copy(), self.scales.copy()
        scales[[*rates, *(driver for driver in self.reverting[list(assets)] if driver != NO_DRIVER)]] *= by
        for asset in assets:
            if (home := self.homes[asset]) == asset:
                prices[self.homes == asset] += (by - 1) * self.prices[asset]
            else:
                prices[asset] += (by - 1) * (self.prices[asset] - self.prices[home])
        return replace(self, prices=prices, scales=scales)

    def after_jumps(self, jumps: Jumps) -> Floats:
        """[asset]: what multiplies its value in the base currency."""
        moves = np.zeros(len(self.factors))
        for name, move in jumps:
            if name in self.factors.numbers:  # a pair that links nothing to the base currency prices nothing
                moves[self.factors.numbers[name]] = move
        return np.exp(self.prices @ moves)

    def assets_unlike(self, other: Model) -> frozenset[int]:
        """Those whose values move differently in a model on the same factors."""
        each = np.arange(len(self.prices))
        return frozenset(np.flatnonzero((self.log_unit(each, 1) != other.log_unit(each, 1)).any(axis=1)).tolist())

    @cached_property
    def _drivers(self) -> tuple[Floats, Floats, Floats]:
        """By driver: the loadings of X and of J, and the mean reversion. NO_DRIVER finds zeros in the last row."""
        count, size = len(self.factors.drivers), len(self.factors)
        on_x, on_j = np.eye(count + 1, size), np.eye(count + 1, size, count)
        scales = np.append(self.scales, 0.0)[:, None]
        return (
            scales * on_x,
            scales * on_j,
            np.array([*(driver.mean_reversion for driver in self.factors.drivers), 0.0]),
        )

    def log_bond(self, currency: int | Ints, days: ArrayLike) -> Floats:
        """-J - B·X: a bond with `days` to run, over its own bank account."""
        on_x, on_j, reversion = self._drivers
        return -duration(reversion[currency], np.divide(days, YEAR))[..., None] * on_x[currency] - on_j[currency]

    def log_unit(self, asset: int | Ints, days: ArrayLike) -> Floats:
        """Z, for one unit of a currency or an underlying that is delivered in `days`."""
        (on_x, _, reversion), driver = self._drivers, self.reverting[asset]
        decay = np.exp(-reversion[driver] * np.divide(days, YEAR))[..., None]
        return self.prices[asset] + self.log_bond(self.rates[asset], days) + decay * on_x[driver]

    def log_price(self, asset: int | Ints, currency: int | Ints, days: ArrayLike = 0) -> Floats:
        """The random part of the logarithm of an asset's price in a currency, for delivery in `days`."""
        return self.log_unit(asset, days) - self.log_unit(currency, days)
