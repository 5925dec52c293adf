"""Hull-White in each currency and lognormal FX, under the base currency's bank-account measure.

The model is one identity. The value at t of one unit of currency c paid at T, in the base currency and divided by
its bank account, is today's value times the martingale exp(Z - Var(Z)/2), where

    Z = W_c(t) - J_c(t) - B_c(T - t)·X_c(t)

X is the short rate less its mean, J its integral, and W = ∫ σ dW that of the currency's price. Every drift, the quanto
ones too, follows from the mean being 1. So the factors do not depend on curves or spots, and today's prices are met.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.dates.days import YEAR
from livexva_engine.errors import Unmet, about
from livexva_engine.market.fx import Route, routes_to
from livexva_engine.market.market import Market
from livexva_engine.market.quotes import Subject
from livexva_engine.models.calibration import Calibration, calibrate_rates, calibrate_spot
from livexva_engine.models.factors import Driver, Factors, Volatility, duration
from livexva_engine.models.spec import DriverSpec, ModelSpec

_STILL = Volatility((0.0,))
_POOR_FIT = 0.1  # relative to the quote


@dataclass(frozen=True, eq=False)
class Model:
    """Currency c's short rate is driver c. Each but the base then has a driver for the pair that links it."""

    factors: Factors
    prices: Floats  # [currency, factor]: the loadings of W_c

    @property
    def key(self) -> tuple[object, ...]:
        return *self.factors.key, self.prices.tobytes()

    def log_bond(self, currency: int, days: float) -> Floats:
        """The loadings of -J - B·X, of shape [factor]: a bond with `days` to run, over its own bank account."""
        loadings = np.zeros(len(self.factors))
        loadings[currency] = -duration(self.factors.drivers[currency].mean_reversion, days / YEAR)
        loadings[self.factors.integral_of(currency)] = -1.0
        return loadings

    def log_unit(self, currency: int, days: float) -> Floats:
        """The loadings of Z, of shape [factor], for one unit of a currency that is paid in `days`."""
        return np.asarray(self.prices[currency] + self.log_bond(currency, days))


class FittedModel:
    """The model for one market. A currency whose quotes are missing is left still, and refused if a trade needs it."""

    def __init__(self, spec: ModelSpec, market: Market, before: FittedModel | None = None) -> None:
        self._spec, self._market = spec, market
        self._gaps: dict[str, Unmet] = {}  # by currency
        self.calibrations: dict[str, Calibration] = {}  # by driver
        currencies, self._routes = market.frame.currencies, self._link_currencies()
        links = [self._routes[name][-1][0] if name in self._routes else "" for name in currencies[1:]]
        drivers = [self._rate_driver(currency, before) for currency in currencies]
        drivers += [Driver(f"fx.{pair}", 0.0, _STILL) for pair in links]
        factors = Factors(drivers, spec.correlation(driver.name for driver in drivers), len(currencies))
        prices = np.zeros((len(currencies), len(factors)))
        for number, currency in enumerate(currencies):
            for pair, sign in self._routes.get(currency, []):
                prices[number, len(currencies) + links.index(pair)] = sign
        self.model = Model(factors, prices)
        for driver, pair in enumerate(links, len(currencies)):
            if pair:
                self.model = Model(
                    self.model.factors.with_volatility(driver, self._fx_volatility(driver, pair)), prices
                )

    def _link_currencies(self) -> dict[str, Route]:
        """Through the settings' pairs, then through quoted ones, those against the base currency first."""
        frame, pairs = self._market.frame, list(self._spec.fx)
        quoted = sorted(
            self._market.quotes.names("fx_vol"), key=lambda pair: frame.base_currency not in (pair[:3], pair[3:])
        )
        for pair in quoted:
            if {pair[:3], pair[3:]} <= set(frame.currencies) and pair[3:] not in routes_to(pair[:3], pairs):
                pairs.append(pair)
        return routes_to(frame.base_currency, pairs)

    def _rate_driver(self, currency: str, before: FittedModel | None) -> Driver:
        name, market = f"rates.{currency}", self._market
        if currency not in self._spec.rates:
            self._gaps[currency] = Unmet(f"{currency} has no model: add [model.rates.{currency}] to the settings")
            return Driver(name, 0.0, _STILL)
        mean_reversion, given = self._spec.rates[currency]
        if given is not None:
            return Driver(name, mean_reversion, Volatility((given,)))
        moved = Subject("swaption_vol", currency) in market.moved or any(
            family == "curve" and market.frame.curve_currency(curve) == currency for family, curve in market.moved
        )
        try:
            with about(f"calibrating {name}"):
                kept = before.calibrations.get(name) if before and not moved else None
                self.calibrations[name] = kept or calibrate_rates(market, currency, mean_reversion)
        except Unmet as gap:
            self._gaps[currency] = gap
            return Driver(name, mean_reversion, _STILL)
        return Driver(name, mean_reversion, self.calibrations[name].volatility)

    def _fx_volatility(self, driver: int, pair: str) -> Volatility:
        if (given := self._spec.fx.get(pair, DriverSpec()).volatility) is not None:
            return Volatility((given,))
        currencies, quotes = self._market.frame.currencies, self._market.quotes.of("fx_vol", pair)
        gap = self._gaps.get(pair[:3]) or self._gaps.get(pair[3:])
        if gap or not quotes:
            self._gaps[pair] = gap or Unmet(f"model.fx.{pair} has no volatility, and there are no fx_vol quotes for it")
            return _STILL
        first, second = (self.model.log_unit(currencies.index(name), 0) for name in (pair[:3], pair[3:]))
        with about(f"calibrating fx.{pair}"):
            fitted = calibrate_spot(self._market, self.model.factors, driver, first - second, quotes)
        self.calibrations[f"fx.{pair}"] = fitted
        return fitted.volatility

    def is_current_for(self, market: Market) -> bool:
        """Whether `market`, which follows this model's, changes nothing that the model was built from."""
        calibrated = any(spec.volatility is None for spec in self._spec.rates.values())
        families = ("fx_vol", "swaption_vol", "curve") if calibrated else ("fx_vol",)
        return not any(subject.family in families for subject in market.moved)

    def is_modelled(self, driver: str) -> bool:
        """Whether a driver has its volatility, and is not just holding a place."""
        name = driver.partition(".")[2]
        return bool(name) and name not in self._gaps

    def check(self, currency: str) -> None:
        base = self._market.frame.base_currency
        if currency not in self._routes:
            raise Unmet(
                f"{currency} has no FX model: add [model.fx.{currency}{base}] to the settings, or fx_vol quotes"
            )
        for name in (base, currency, *(pair for pair, _ in self._routes[currency])):
            if name in self._gaps:
                raise Unmet(*self._gaps[name].problems)

    def warnings(self) -> list[str]:
        notes = []
        for name, calibration in self.calibrations.items():
            poor = [fit for fit in calibration.fits if abs(fit.model - fit.quote.value) > _POOR_FIT * fit.quote.value]
            if poor:
                quote, model = max(poor, key=lambda fit: abs(fit.model - fit.quote.value))
                notes.append(
                    f"{name} misses {len(poor)} of its {len(calibration.fits)} quotes by more than {_POOR_FIT:.0%}, "
                    f"most of all {quote}: {model:.4g} for {quote.value:.4g}"
                )
        return notes
