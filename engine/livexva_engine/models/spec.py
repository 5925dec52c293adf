"""The model's settings, checked."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from livexva.v1 import settings_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.dates.conventions import currency_code, currency_pair
from livexva_engine.errors import Invalid, about, between, check_id, decimal_rate, unknown
from livexva_engine.market.fx import routes_to
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.models.model import Jumps

_WIPED_OUT = 1e-9  # what is left of a share that falls to nothing, since prices are held as logarithms


class DriverSpec(NamedTuple):
    mean_reversion: float = 0.0
    volatility: float | None = None  # None: calibrated
    calibrate_to: str = ""  # for rates


class CreditSpec(NamedTuple):
    name: str
    mean_reversion: float
    volatility: float
    initial: float | None  # None: from the credit curve
    long_run: float | None
    jumps: Jumps
    correlations: tuple[tuple[str, float], ...] = ()  # with the market's drivers


class ModelSpec:
    """Pairs are held in alphabetical order, so that the way round they were written changes no path."""

    def __init__(self, settings: pb.ModelSettings) -> None:
        self.rates: dict[str, DriverSpec] = {}
        self.fx: dict[str, DriverSpec] = {}
        self.underlyings: dict[str, DriverSpec] = {}  # by factor
        self.credit: dict[str, CreditSpec] = {}  # by counterparty or credit curve
        self._correlations: dict[frozenset[str], float] = {}
        for currency, rates in sorted(settings.rates.items()):
            with about(f"model.rates.{currency}"):
                if not rates.HasField("mean_reversion"):
                    raise Invalid("mean_reversion is required")
                self.rates[currency_code("the name", currency)] = DriverSpec(
                    between("mean_reversion", rates.mean_reversion, -0.05, 5),
                    _volatility(rates, 0.1),
                    rates.calibrate_to,
                )
        for name, fx in sorted(settings.fx.items()):
            with about(f"model.fx.{name}"):
                self._add_pair(name, DriverSpec(between("mean_reversion", fx.mean_reversion, 0, 5), _volatility(fx, 2)))
        for family in ("equity", "commodity"):
            for name, model in sorted(getattr(settings, family).items()):
                with about(f"model.{family}.{name}"):
                    if currency_code("currency", model.currency) not in self.rates:
                        raise Invalid(f"{model.currency} has no model: add [model.rates.{model.currency}]")
                    reversion = between("mean_reversion", getattr(model, "mean_reversion", 0.0), 0, 5)
                    self.underlyings[f"{family}.{name}"] = DriverSpec(reversion, _volatility(model, 3))
        for name, credit in sorted(settings.credit.items()):
            with about(f"model.credit.{name}"):
                self.credit[name] = self._credit(check_id("the name", name), credit)
        for key, value in sorted(settings.correlations.items()):
            with about(f"model.correlations {key!r}"):
                self._add_correlation(key, value)
        self._link_credit()

    def _credit(self, name: str, model: pb.CreditModel) -> CreditSpec:
        jumps: dict[str, float] = {}
        for key, size in sorted(model.jumps.items()):
            with about(f"jumps {key!r}"):
                if not key.startswith(("fx.", "equity.")):
                    raise Invalid('only an FX rate or an equity can jump, like "fx.EURUSD" or "equity.ACME"')
                factor, sign = self._factor(key)
                between("the value", size, -0.99 if key.startswith("fx.") else -1, 9, " (a fall of 30% is -0.3)")
                if factor in jumps:
                    raise Invalid(f"{factor} is given twice")
                jumps[factor] = sign * math.log(max(1 + size, _WIPED_OUT))
        if any(field.name != "jumps" for field, _ in model.ListFields()) or not jumps:
            for field in ("mean_reversion", "volatility"):
                if not model.HasField(field):
                    raise Invalid(f"{field} is required")
        initial, long_run = (
            decimal_rate(field, getattr(model, field), 0, 5) if model.HasField(field) else None
            for field in ("initial", "long_run")
        )
        return CreditSpec(
            name=name,
            mean_reversion=between("mean_reversion", model.mean_reversion, 0, 20),
            volatility=decimal_rate("volatility", model.volatility, 0, 3),
            initial=initial,
            long_run=long_run,
            jumps=tuple((factor, size) for factor, size in jumps.items() if size),
        )

    def _add_pair(self, name: str, spec: DriverSpec) -> None:
        first, second = currency_pair("the name", name)
        for currency in (first, second):
            if currency not in self.rates:
                raise Invalid(f"{currency} has no model: add [model.rates.{currency}]")
        if route := routes_to(first, self.fx).get(second):
            raise Invalid(f"{name} is already determined by {' and '.join(pair for pair, _ in route)}")
        self.fx[sorted_pair(first, second)] = spec

    def _factor(self, name: str) -> tuple[str, int]:
        """Its name as held, and -1 if that moves the other way."""
        family, _, rest = name.strip().partition(".")
        if family == "fx":
            pair = sorted_pair(*currency_pair("an FX factor", rest))
            if pair not in self.fx:
                self._add_pair(rest, DriverSpec())
            return f"fx.{pair}", 1 if pair == rest else -1
        if family == "credit":
            if rest not in self.credit or not (self.credit[rest].volatility or self.credit[rest].mean_reversion):
                raise Invalid(f"{rest} has no intensity: give [model.credit.{rest}] a mean_reversion and a volatility")
            return name.strip(), 1
        known = [*(f"rates.{currency}" for currency in self.rates), *self.underlyings]
        if name.strip() not in known:
            raise Invalid(unknown("factor", name, known))
        return name.strip(), 1

    def _add_correlation(self, key: str, value: float) -> None:
        if key.count(":") != 1:
            raise Invalid('the key must name two factors, like "rates.USD:fx.EURUSD"')
        (first, first_sign), (second, second_sign) = map(self._factor, key.split(":"))
        value = between("the value", value, -1, 1) * first_sign * second_sign
        if first == second:
            raise Invalid("names one factor twice")
        if self._correlations.setdefault(frozenset((first, second)), value) != value:
            raise Invalid(f"conflicts with another correlation of {first} and {second}")

    def correlation(self, names: Iterable[str]) -> Floats:
        names = list(names)
        pairs = [[self._correlations.get(frozenset((row, column)), 0.0) for column in names] for row in names]
        return np.reshape(pairs, (len(names), len(names))) + np.eye(len(names))

    def between_parties(self, first: CreditSpec, second: CreditSpec) -> float | None:
        """The correlation of two intensities, or None if it is not given."""
        if first is second:
            return 1.0
        return self._correlations.get(frozenset((f"credit.{first.name}", f"credit.{second.name}")))

    def _link_credit(self) -> None:
        """No result takes more than two intensities, so each is checked with the market alone, and so is each given
        pair. Many names could not all be correlated with the market, and yet not with one another."""
        names = sorted({name for pair in self._correlations for name in pair})
        market = [name for name in names if not name.startswith("credit.")]
        pairs = sorted(sorted(pair) for pair in self._correlations if pair.isdisjoint(market))
        for parties in ([], *([name] for name in names if name not in market), *pairs):
            self._check_correlations(market + parties)
        for name, spec in self.credit.items():
            linked = ((driver, self._correlations.get(frozenset((driver, f"credit.{name}")))) for driver in market)
            self.credit[name] = spec._replace(correlations=tuple((driver, rho) for driver, rho in linked if rho))

    def _check_correlations(self, names: list[str]) -> None:
        def lowest(names: list[str]) -> float:
            return float(np.linalg.eigvalsh(self.correlation(names)).min(initial=1.0))

        if lowest(names) < -1e-10:
            for name in list(names):  # keep only the factors that the fault needs
                if lowest(rest := [other for other in names if other != name]) < -1e-10:
                    names = rest
            raise Invalid(
                f"model.correlations: the correlation matrix of {', '.join(names)} is not positive semi-definite "
                f"(it has the eigenvalue {lowest(names):.3g})"
            )


def _volatility(model: pb.RateModel | pb.FxModel | pb.EquityModel | pb.CommodityModel, highest: float) -> float | None:
    return decimal_rate("volatility", model.volatility, 0, highest) if model.HasField("volatility") else None
