"""The settings of real-world PFE, checked."""

from __future__ import annotations

from collections.abc import Sequence

from livexva.v1.settings_pb2 import PfeSettings
from livexva_engine.dates.conventions import currency_pair
from livexva_engine.errors import Invalid, about, decimal_rate, unknown
from livexva_engine.market.frame import Frame
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.models.fitting import FittedModel
from livexva_engine.models.real_world import RealFactor

_HIGHEST = {"rates": 0.1, "fx": 2.0, "equity": 3.0, "commodity": 3.0}  # of a volatility, and of a drift's size


def _identify(name: str, frame: Frame) -> tuple[str, tuple[int, int] | None]:
    family, _, rest = name.partition(".")
    if family == "fx":
        first, second = currency_pair("an FX factor", rest)
        quoted = frame.currency_number("currency", first), frame.currency_number("currency", second)
        return f"fx.{sorted_pair(first, second)}", quoted
    known: dict[str, tuple[int, int] | None] = dict.fromkeys(f"rates.{currency}" for currency in frame.currencies)
    for one in frame.underlyings.values():
        known[f"{one.family}.{one.name}"] = one.number, frame.currencies.index(one.currency)
    if name not in known:
        raise Invalid(unknown("factor", name, known))
    return name, known[name]


def real_factors(settings: PfeSettings, frame: Frame) -> tuple[RealFactor, ...]:
    found: dict[str, RealFactor] = {}
    for table, field in (("drifts", "drift"), ("volatilities", "volatility")):
        for name, value in sorted(getattr(settings, table).items()):
            with about(f"pfe.{table} {name!r}"):
                driver, quoted = _identify(name, frame)
                highest = _HIGHEST[name.partition(".")[0]]
                decimal_rate("the value", value, -highest if field == "drift" else 0, highest)
                factor = found.setdefault(driver, RealFactor(driver, None, None, quoted))
                if getattr(factor, field) is not None:
                    raise Invalid(f"{driver} is given twice")
                found[driver] = factor._replace(**{field: value})
    return tuple(found.values())


def check_real_factors(factors: Sequence[RealFactor], fitted: FittedModel) -> None:
    drivers = {driver.name: driver for driver in fitted.model.factors.drivers}
    for factor in factors:
        with about(f"settings: pfe {factor.driver!r}"):
            if factor.driver not in drivers:
                raise Invalid(unknown("factor", factor.driver, [name for name in drivers if name != "fx."]))
            is_modelled_rate = not factor.quoted and fitted.is_modelled(factor.driver)
            if is_modelled_rate and not drivers[factor.driver].volatility.values[0]:
                raise Invalid("a rate that is still in pricing cannot move in the real world: give it a volatility")
