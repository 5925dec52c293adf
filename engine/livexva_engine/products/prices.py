"""Today's values of cash flows."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, Records
from livexva_engine.capital import sa_ccr
from livexva_engine.market.market import Market, if_available
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.products.flows import NONE
from livexva_engine.products.resolved import PositionTerms


class _Stack:
    """Numbered piecewise-linear functions of the day, laid end to end so that one interpolation serves them all."""

    _SPAN = 2.0**18

    def __init__(self, functions: Mapping[int, tuple[Floats, Floats]]) -> None:
        ordered = sorted(functions.items())
        self._keys = np.concatenate([[-self._SPAN], *(number * self._SPAN + days for number, (days, _) in ordered)])
        self._values = np.concatenate([[np.nan], *(values for _, (_, values) in ordered)])

    def __call__(self, numbers: int | Ints, days: int | Ints) -> Floats:
        return np.asarray(np.interp(np.multiply(numbers, self._SPAN) + days, self._keys, self._values))


class PricedFlows(NamedTuple):
    """Flows, and arrays of their length in today's base currency."""

    flows: Records
    fixed: Floats  # the value of `amount`, and of `weight` where the rate is already known
    floating: Floats  # the value of `weight` where it is not
    annuity: Floats


class Prices:
    """The part of a market that values flows. It is small, and is what actors are sent.

    A flow is worth (amount + weight·G^power)·L·P(pay)·spot, with G and L at their forwards. As is the market's
    convention, there is no convexity adjustment for a payment that is not on its period's last day.
    The trades' needs must have been checked against the market.
    """

    def __init__(self, market: Market) -> None:
        frame = market.frame
        self.spots = [market.spots.get(currency, math.nan) for currency in frame.currencies]
        discounts = {number: if_available(market.discount, name) for number, name in enumerate(frame.currencies)}
        self._log_value = _Stack(
            {
                number: (curve.days, curve.logs + math.log(self.spots[number]))
                for number, curve in discounts.items()
                if curve
            }
        )
        growth: dict[int, tuple[Floats, Floats]] = {}
        self._term_fixings: dict[tuple[int, int], float] = {}  # by index and day: the rate for one day
        for index in frame.conventions.indices.values():
            if curve := market.curves.get(index.name):
                history = market.histories.get(index.name)
                growth[index.number] = history.log_growth(curve) if history else (curve.days, -curve.logs)
                if history and index.tenor:
                    self._term_fixings |= {
                        (index.number, day): rate / index.basis for day, rate in history.rates.items()
                    }
        self._log_growth = _Stack(growth)
        self._link_fixings = {
            (link, currency, day): rate if link_name < name else 1 / rate
            for link, link_name in enumerate(frame.currencies)
            for currency, name in enumerate(frame.currencies)
            for day, rate in market.fx_fixings(sorted_pair(link_name, name)).items()
        }

    def unit_value(self, currencies: int | Ints, days: int | Ints) -> Floats:
        """Today's value, in the base currency, of one unit of a currency paid on a day."""
        return np.exp(self._log_value(currencies, days))

    def price(self, flows: Records) -> PricedFlows:
        unit = self.unit_value(flows["currency"], flows["pay"])
        annuity = flows["annuity"] * unit
        for row in np.flatnonzero(flows["link"] != NONE):
            unit[row] *= self._link_price(flows[row])
        fixed, floating = flows["amount"] * unit, np.zeros(len(flows))
        rows = np.flatnonzero(flows["index"] != NONE)
        if len(rows):
            index, fixing, start, end, overnight = (
                flows[f][rows] for f in ("index", "fixing", "start", "end", "overnight")
            )
            growth = np.exp(self._log_growth(index, end) - self._log_growth(index, start))
            known = np.flatnonzero(np.where(overnight, end, fixing) <= 0)
            for at, key in zip(
                known.tolist(), zip(index[known].tolist(), fixing[known].tolist(), strict=True), strict=True
            ):
                if key in self._term_fixings:
                    growth[at] = 1 + self._term_fixings[key] * (end[at] - start[at])
            floating[rows] = flows["weight"][rows] * np.where(flows["power"][rows] > 0, growth, 1 / growth) * unit[rows]
            fixed[rows[known]] += floating[rows[known]]
            floating[rows[known]] = 0.0
        return PricedFlows(flows, fixed, floating, annuity)

    def _link_price(self, flow: np.void) -> float:
        link, currency, fixing, delivery = (int(flow[f]) for f in ("link", "currency", "link_fixing", "link_delivery"))
        if (link, currency, fixing) in self._link_fixings:
            return self._link_fixings[link, currency, fixing]
        return float(self.unit_value(link, delivery) / self.unit_value(currency, delivery))

    def notional(self, terms: PositionTerms) -> float:
        return max(size * self.spots[currency] for currency, size in terms.notionals)

    def position(self, terms: PositionTerms) -> sa_ccr.Position:
        return sa_ccr.Position(terms.bucket, terms.delta, self.notional(terms) * terms.duration, terms.maturity)
