"""Today's values of cash flows."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, Mask, Records, join_records
from livexva_engine.capital import sa_ccr
from livexva_engine.market.curve import Curve
from livexva_engine.market.market import Market, if_available
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.products.flows import FLOW, NONE
from livexva_engine.products.resolved import Moneyness, PositionTerms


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

    @property
    def value(self) -> Floats:
        return self.fixed + self.floating

    def only(self, chosen: Mask) -> PricedFlows:
        return self if chosen.all() else PricedFlows(*(part.compress(chosen) for part in self))


class Prices:
    """The part of a market that values flows. It is small, and is what actors are sent.

    A flow is worth (amount + weight·G^power)·L·P(pay)·spot, with G and L at their forwards. As is the market's
    convention, there is no convexity adjustment for a payment that is not on its period's last day.
    The trades' needs must have been checked against the market.
    """

    def __init__(self, market: Market) -> None:
        frame = market.frame
        self.spots = [market.spots.get(currency, math.nan) for currency in frame.currencies]  # by asset
        self._assets = len(frame.currencies) + len(frame.underlyings)
        values: dict[int, tuple[Curve, float]] = {}  # by asset, and again past the last asset for cross flows
        for number, name in enumerate(frame.currencies):
            if discount := if_available(market.discount, name):
                values[number] = discount, self.spots[number]
                values[self._assets + number] = market.cross_discount(name), self.spots[number]
        for name, _, number, currency, _ in frame.underlyings.values():
            home, forward = frame.currencies.index(currency), market.forwards.get(name)
            self.spots.append(self.spots[home] * float(forward.curve(0)) if forward else math.nan)
            if forward and home in values:
                values[number] = forward.value_today(values[home][0]), self.spots[home]
        self._log_value = _Stack(
            {key: (curve.days, curve.logs + math.log(spot)) for key, (curve, spot) in values.items()}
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
            for day, rate in market.price_fixings("fx_fixing", sorted_pair(link_name, name)).items()
        }
        for name, _, number, currency, _ in frame.underlyings.values():
            home = frame.currencies.index(currency)
            self._link_fixings |= {
                (number, home, day): price for day, price in market.price_fixings("price_fixing", name).items()
            }

    def unit_value(self, assets: int | Ints, days: int | Ints) -> Floats:
        """Today's value, in the base currency, of one unit of an asset that is delivered on a day."""
        return np.exp(self._log_value(assets, days))

    def price(self, flows: Records) -> PricedFlows:
        unit = self.unit_value(flows["currency"] + self._assets * flows["cross"], flows["pay"])
        annuity = flows["annuity"] * unit
        if (linked := flows["link"] != NONE).any():
            unit[linked] *= self._link_prices(flows.compress(linked))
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

    def _link_prices(self, flows: Records) -> Floats:
        offset, delivery = self._assets * flows["cross"], flows["link_delivery"]
        prices = self.unit_value(flows["link"] + offset, delivery) / self.unit_value(
            flows["currency"] + offset, delivery
        )
        for row in np.flatnonzero(flows["link_fixing"] <= 0):
            prices[row] = self._link_fixings.get(flows[["link", "currency", "link_fixing"]][row].item(), prices[row])
        return prices

    def notional(self, terms: PositionTerms) -> float:
        return max(size * self.spots[asset] for asset, size in terms.notionals)

    def positions(self, positions: Sequence[PositionTerms]) -> Iterator[sa_ccr.Position]:
        gains = iter(self._gains([terms.option for terms in positions if terms.option]))
        for terms in positions:
            delta = terms.delta
            if option := terms.option:
                strike, forward = option.strike, option.strike + next(gains) * (1 if option.is_call else -1)
                least = sa_ccr.RULES["least_shifted_rate"] - min(strike, forward)
                shift = 0.0 if option.least_shift is None else max(option.least_shift, least)
                price = max(forward + shift, 1e-12 * (strike + shift))
                delta *= sa_ccr.option_delta(terms.bucket, option.is_call, price, strike + shift, option.expiry)
            yield sa_ccr.Position(terms.bucket, delta, self.notional(terms) * terms.duration, terms.maturity)

    def _gains(self, options: list[Moneyness]) -> list[float]:
        """What exercising each on today's forwards would bring, in the units of its strike."""
        if not options:
            return []
        priced = self.price(join_records((option.flows for option in options), FLOW))
        owners = np.repeat(np.arange(len(options)), [len(option.flows) // FLOW.itemsize for option in options])
        annuities = np.maximum(np.bincount(owners, priced.annuity), 1e-300)
        return (np.bincount(owners, priced.value) / annuities).tolist()
