"""The model for a market: given volatilities, and calibrated ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from livexva_engine.errors import Invalid, Unmet, about
from livexva_engine.market.fx import Route, routes_to
from livexva_engine.market.market import Market, Need
from livexva_engine.market.quotes import Quote, Subject
from livexva_engine.models.calibration import Calibration, calibrate_spot, calibrate_to_swaptions
from livexva_engine.models.caps import calibrate_to_caps
from livexva_engine.models.factors import Driver, Factors, Volatility
from livexva_engine.models.model import NO_DRIVER, Model
from livexva_engine.models.spec import DriverSpec, ModelSpec

_STILL = Volatility((0.0,))
_MOST_VARIANCE = 400.0
_UNLINKED = "fx."  # the driver that holds the place of a currency with no FX model
POOR_FIT = 0.1  # relative to the quote


class FittedModel:
    """A driver whose quotes are missing is left still, and a trade that needs it is refused."""

    def __init__(self, spec: ModelSpec, market: Market, before: FittedModel | None = None) -> None:
        self._spec, self._market = spec, market
        self._gaps: dict[str, Unmet] = {}  # by driver
        self.calibrations: dict[str, Calibration] = {}  # by driver
        currencies, self._routes = market.frame.currencies, self._link_currencies()
        links = [self._routes[name][-1][0] if name in self._routes else "" for name in currencies[1:]]
        spots = [(f"fx.{pair}", spec.fx.get(pair, DriverSpec())) for pair in links] + list(spec.underlyings.items())
        drivers = [self._rate_driver(currency, before) for currency in currencies]
        drivers += [Driver(name, given.mean_reversion, Volatility((given.volatility or 0.0,))) for name, given in spots]
        self.model = self._assemble(Factors(drivers, spec.correlation(d.name for d in drivers), len(currencies)))
        for driver, (name, given) in enumerate(spots, len(currencies)):
            if given.volatility is None and name != _UNLINKED:
                volatility = self._fit(name, partial(self._calibrate_spot, driver))
                self.model = self._assemble(self.model.factors.with_volatility(driver, volatility))

    def _link_currencies(self) -> dict[str, Route]:
        """Through the settings' pairs, then through quoted ones, those against the base currency first."""
        frame = self._market.frame
        pairs = list(self._spec.fx)
        quoted = self._market.quotes.names("fx_vol")
        for pair in sorted(quoted, key=lambda pair: frame.base_currency not in (pair[:3], pair[3:])):
            if {pair[:3], pair[3:]} <= set(frame.currencies) and pair[3:] not in routes_to(pair[:3], pairs):
                pairs.append(pair)
        return routes_to(frame.base_currency, pairs)

    def _assemble(self, factors: Factors) -> Model:
        frame = self._market.frame
        names = [driver.name for driver in factors.drivers]
        prices = np.zeros((len(frame.currencies) + len(frame.underlyings), len(factors)))
        rates = np.arange(len(prices))
        reverting = np.full(len(prices), NO_DRIVER)
        homes = np.arange(len(prices))
        for number, currency in enumerate(frame.currencies):
            for pair, sign in self._routes.get(currency, []):
                prices[number, names.index(f"fx.{pair}")] = sign
        for name, family, number, currency, *_ in frame.underlyings.values():
            home, driver = frame.currencies.index(currency), names.index(f"{family}.{name}")
            prices[number], homes[number] = prices[home], home
            if family == "equity":
                prices[number, driver], rates[number] = 1.0, NO_DRIVER
            else:
                reverting[number], rates[number] = driver, home
        return Model(factors, prices, rates, reverting, homes, np.ones(len(names)))

    def _fit(self, name: str, calibrate: Callable[[], Calibration]) -> Volatility:
        try:
            with about(f"calibrating {name}"):
                self.calibrations[name] = calibrate()
        except Unmet as gap:
            self._gaps[name] = Unmet(*gap.problems)  # its traceback would keep every earlier market alive
            return _STILL
        return self.calibrations[name].volatility

    def _rate_driver(self, currency: str, before: FittedModel | None) -> Driver:
        name, market = f"rates.{currency}", self._market
        if currency not in self._spec.rates:
            self._gaps[name] = Unmet(f"{currency} has no model: add [model.{name}] to the settings")
            return Driver(name, 0.0, _STILL)
        spec = self._spec.rates[currency]
        if spec.volatility is not None:
            return Driver(name, spec.mean_reversion, Volatility((spec.volatility,)))
        moved = any(
            family in ("curve", "cap_vol", "swaption_vol")
            and currency in (subject, market.frame.curve_currency(subject))
            for family, subject in market.moved
        )
        kept = before.calibrations.get(name) if before and not moved else None
        return Driver(name, spec.mean_reversion, self._fit(name, lambda: kept or self._calibrate_rates(currency, spec)))

    def _calibrate_rates(self, currency: str, spec: DriverSpec) -> Calibration:
        market, target = self._market, spec.calibrate_to
        capped = [name for name in market.quotes.names("cap_vol") if market.frame.curve_currency(name) == currency]
        if target == "swaption_vol" or (not target and (market.quotes.of("swaption_vol", currency) or not capped)):
            return calibrate_to_swaptions(market, currency, self._quotes("swaption_vol", currency), spec.mean_reversion)
        if not target and capped[1:]:
            raise Invalid(f"{' and '.join(capped)} both have cap_vol quotes: choose one in calibrate_to")
        index = market.frame.conventions.index(target or capped[0], currency)
        return calibrate_to_caps(market, index, self._quotes("cap_vol", index.name), spec.mean_reversion)

    def _quotes(self, kind: str, name: str) -> list[Quote]:
        family = "underlying_vol" if kind in ("equity_vol", "commodity_vol") else kind
        if not (quotes := self._market.quotes.of(family, name)):
            raise Unmet(f"the settings give no volatility, and there are no {kind} quotes for {name}")
        return quotes

    def _calibrate_spot(self, driver: int) -> Calibration:
        frame = self._market.frame
        family, _, name = self.model.factors.drivers[driver].name.partition(".")
        currencies = [name[:3], name[3:]] if family == "fx" else [frame.underlyings[name].currency]
        self._check_drivers([f"rates.{currency}" for currency in currencies])
        priced = frame.currencies.index(name[:3]) if family == "fx" else frame.underlyings[name].number
        log_price = self.model.log_price(priced, frame.currencies.index(currencies[-1]))
        return calibrate_spot(self._market, self.model.factors, driver, log_price, self._quotes(f"{family}_vol", name))

    def is_current_for(self, market: Market) -> bool:
        """Whether `market`, which follows this model's, changes nothing that the model was built from."""
        calibrated = any(spec.volatility is None for spec in self._spec.rates.values())
        return not any(family.endswith("_vol") or (calibrated and family == "curve") for family, _ in market.moved)

    def is_modelled(self, driver: str) -> bool:
        """Whether a driver has its volatility, and is not just holding a place."""
        return driver != _UNLINKED and driver not in self._gaps

    def _check_drivers(self, names: list[str]) -> None:
        for name in names:
            if name in self._gaps:
                raise Unmet(*self._gaps[name].problems)

    def check(self, need: Need) -> None:
        frame, name = self._market.frame, need.name
        if need.family == "underlying":
            self._check_drivers([f"{frame.underlyings[name].family}.{name}"])
        elif need.family == "currency":
            if name not in self._routes:
                pair = name + frame.base_currency
                raise Unmet(f"{name} has no FX model: add [model.fx.{pair}] to the settings, or fx_vol quotes")
            self._check_drivers([f"rates.{name}", *(f"fx.{pair}" for pair, _ in self._routes[name])])

    def check_horizon(self, day: int) -> None:
        """Refuses a model whose paths would overflow, long after their averages have stopped meaning anything."""
        frame = self._market.frame
        for number, name in enumerate((*frame.currencies, *frame.underlyings)):
            (variance,) = self.model.factors.variances(np.array([[day]]), self.model.log_unit(number, 0)[None, None])
            if variance > _MOST_VARIANCE:
                raise Invalid(
                    f"by the grid's end, {frame.iso(day)}, the log of the value of {name} has a standard deviation "
                    f"of {variance**0.5:.0f}: lower its volatility, raise its mean reversion or shorten the grid"
                )

    def unused(self, subjects: Iterable[Subject]) -> list[str]:
        """Which of these groups of volatility quotes no model is fitted to."""
        used = {(fit.quote.kind, fit.quote.name) for fitted in self.calibrations.values() for fit in fitted.fits}
        quoted = {
            quote[:2]
            for subject in subjects
            if subject.family.endswith("_vol")
            for quote in self._market.quotes.of(*subject)
        }
        return [f"no model is calibrated to the {kind} quotes of {name}" for kind, name in sorted(quoted - used)]

    def warnings(self) -> list[str]:
        notes = []
        for name, calibration in self.calibrations.items():
            poor = [fit for fit in calibration.fits if abs(fit.model - fit.quote.value) > POOR_FIT * fit.quote.value]
            if poor:
                quote, model = max(poor, key=lambda fit: abs(fit.model - fit.quote.value))
                notes.append(
                    f"{name} misses {len(poor)} of its {len(calibration.fits)} quotes by more than {POOR_FIT:.0%}, "
                    f"most of all {quote}: {model:.4g} for {quote.value:.4g}"
                )
        return notes
