"""The inputs and outputs of the charges that revalue CVA under a history of credit spreads."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from livexva_engine.arrays import Floats
from livexva_engine.capital import advanced
from livexva_engine.capital.calculator.charges import in_scope, with_rwa
from livexva_engine.capital.calculator.exposures import times_of
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import Rules
from livexva_engine.dates.days import YEAR, iso, parse_day, parse_tenor
from livexva_engine.errors import Invalid, Unmet, between

_LONGEST_GAP = 10  # days between observations; the horizon is counted in observations, so they must be daily


class _Credit(NamedTuple):
    times: Floats
    spreads: Floats
    discount: Floats
    lgd: float

    @classmethod
    def of(cls, given: Fields) -> _Credit:
        times = times_of(given)
        spreads, discount = (given.series(name, len(times)) for name in ("spreads", "discount"))
        return cls(times, spreads, discount, given.number("lgd", low=1e-6, high=1))


def advanced_2011_cva(rules: Rules, inputs: Fields) -> Outputs:
    times, spreads, discount, lgd = _Credit.of(inputs)
    profile = times, spreads, inputs.series("ee", len(times)) * discount, lgd
    by_date = {f"cs01/{date}": value for date, value in enumerate(advanced.cs01(*profile).tolist(), 1)}
    return {"cva": float(advanced.regulatory_cva(*profile)), "cs01_parallel": sum(by_date.values())} | by_date


class _History:
    """Overlapping moves over a horizon. They are absolute, linear between tenors, and flat beyond them."""

    def __init__(self, given: Fields, horizon: int, year: int) -> None:
        days = [parse_day(given.name("dates"), text) for text in given.texts("dates")]
        for day, later in pairwise(days):
            if not 0 < later - day <= _LONGEST_GAP:
                raise Invalid(f"{given.name('dates')} must be daily and increase, but {iso(later)} follows {iso(day)}")
        if len(days) < year + horizon:
            raise Unmet(f"{given.path} has {len(days)} dates, and {year} moves of {horizon} days need {year + horizon}")
        self.days = days
        self.horizon = horizon
        self._spreads = given.table("spreads")
        self._spreads.skip(*self._spreads)  # it may hold other names too

    def moved(self, name: str, credit: _Credit) -> Floats:
        """Spreads [scenario, date], not below zero."""
        table, curves = self._spreads.table(name), {}
        for label in table:
            months, days = parse_tenor(f"a tenor in {table.path}", label)
            curves[months / 12 + days / YEAR] = series = table.series(label, len(self.days))
            between(table.name(label), float(series.max()), 0, 5, " (430 bp is written 0.043)")
        if not (tenors := sorted(curves)):
            raise Invalid(f"{table.path} has no tenors")
        levels = np.array([curves[tenor] for tenor in tenors]).T
        shapes = np.array([np.interp(credit.times, tenors, unit) for unit in np.eye(len(tenors))])
        return np.maximum(credit.spreads + (levels[self.horizon :] - levels[: -self.horizon]) @ shapes, 0.0)


class _Losses:
    """Of CVA less its hedges, in each scenario: on the current exposures, and on the stressed ones."""

    def __init__(self, rules: Rules, inputs: Fields, horizon: int) -> None:
        self._inputs, self._year = inputs, int(rules["advanced_2011"]["year_days"])
        self._history = _History(inputs.table("history"), horizon, self._year)
        self._stressed = inputs.table("stressed_ee", required=False)
        self.by_name = {name: self._of_counterparty(name, party) for name, party in in_scope(inputs).items()}
        index_share = 1.0 if inputs.flag("index_basis_modelled") else rules["advanced_2011"]["index_share"]
        hedges = (index_share * self._hedge_gain(hedge, None) for hedge in inputs.rows("index_hedges", required=False))
        self.total = sum(self.by_name.values(), np.zeros((2, len(self._history.days) - horizon))) - sum(hedges)
        inputs.skip("stressed_ee_scale")

    def _of_counterparty(self, name: str, party: Fields) -> Floats:
        credit, curve = _Credit.of(party), party.text("curve", name)
        ee = party.series("ee", len(credit.times))
        moved = self._history.moved(curve, credit)
        if name not in self._stressed and "stressed_ee_scale" not in self._inputs:
            raise Invalid(
                f"give {self._stressed.name(name)}, or {self._inputs.name('stressed_ee_scale')} for all names"
            )
        stressed = (
            self._stressed.series(name, len(ee))
            if name in self._stressed
            else ee * self._inputs.positive("stressed_ee_scale")
        )
        spreads = np.vstack([credit.spreads, moved])
        cva = np.array(
            [advanced.regulatory_cva(credit.times, spreads, x * credit.discount, credit.lgd) for x in (ee, stressed)]
        )
        return (
            cva[:, 1:]
            - cva[:, :1]
            - sum(self._hedge_gain(hedge, curve) for hedge in party.rows("hedges", required=False))
        )

    def _hedge_gain(self, hedge: Fields, curve: str | None) -> Floats:
        credit = _Credit.of(hedge)
        spreads = np.vstack([credit.spreads, self._history.moved(hedge.text("curve", curve), credit)])
        coupon = hedge.amount("coupon", float(credit.spreads[-1]))
        values = advanced.protection_value(credit.times, spreads, credit.discount, credit.lgd, coupon)
        return hedge.amount("notional") * (values[1:] - values[0])

    def measured(self, name: str, measure: Callable[[Floats], Floats]) -> Outputs:
        """Over the latest year, and over the worst year within the stress period."""
        days = self._history.days
        years = measure(sliding_window_view(self.total[1], self._year))
        first, last = (
            parse_day(self._inputs.name(field), self._inputs.text(field, iso(default)))
            for field, default in (("stress_from", days[0]), ("stress_to", days[-1]))
        )
        allowed = np.flatnonzero((np.array(days[: len(years)]) >= first) & (np.array(days[-len(years) :]) <= last))
        if not len(allowed):
            raise Unmet(f"the history has no year of moves from {iso(first)} to {iso(last)}")
        start = int(allowed[years[allowed].argmax()])
        current = np.s_[0, -self._year :]
        stressed = np.s_[1, start : start + self._year]
        outputs = {"stress_start": float(iso(days[start]).replace("-", ""))}
        for suffix, losses in {"": self.total, **{f"/{key}": part for key, part in self.by_name.items()}}.items():
            outputs[name + suffix], outputs[f"stressed_{name}{suffix}"] = map(
                float, (measure(losses[current]), measure(losses[stressed]))
            )
        return outputs


def advanced_2011(rules: Rules, inputs: Fields) -> Outputs:
    """K is the sum, over VaR and stressed VaR, of the larger of the latest figure and 3 times its 60-day mean."""
    table = rules["advanced_2011"]
    losses = _Losses(rules, inputs, int(table["horizon_days"]))
    multiplier = inputs.number("multiplier", table["multiplier"], 1)
    outputs = losses.measured("var", lambda sample: advanced.value_at_risk(sample, table["confidence"]))
    terms = (
        max(outputs[name], multiplier * inputs.amount(f"mean_{name}", outputs[name]))
        for name in ("var", "stressed_var")
    )
    return outputs | with_rwa(rules, sum(terms))


def ima_2015(rules: Rules, inputs: Fields) -> Outputs:
    """The consultation's horizons and multiplier are not known, so they are inputs."""
    losses = _Losses(rules, inputs, int(inputs.number("horizon_days", None, 1, 250)))
    outputs = losses.measured("es", lambda sample: advanced.expected_shortfall(sample, rules["ima_2015"]["confidence"]))
    return outputs | (
        with_rwa(rules, inputs.positive("multiplier") * outputs["stressed_es"]) if "multiplier" in inputs else {}
    )
