"""Today's values of cash flows."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, Mask, Records, join_records
from livexva_engine.capital import sa_ccr
from livexva_engine.market.curve import Curve
from livexva_engine.market.market import Market, if_available
from livexva_engine.market.quotes import sorted_pair
from livexva_engine.products.flows import FLOW, NONE
from livexva_engine.products.resolved import Moneyness, PositionTerms
from livexva_engine.products.stack import Stack, key_of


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


class Lookup(NamedTuple):
    """Some flows' use of the logarithms that price them: each row's slopes in the one at its key."""

    rows: Ints | slice
    keys: Floats
    fixed: Floats
    floating: Floats


class Prices:
    """The part of a market that values flows. It is small, and is what actors are sent.

    A flow is worth (amount + weight·G^power)·L·P(pay)·spot, with G and L at their forwards. As is the market's
    convention, there is no convexity adjustment for a payment that is not on its period's last day.
    The trades' needs must have been checked against the market.

    `logs` holds the logarithm of today's value of a unit of each asset, by the day of its delivery; then the same for
    cross flows; then that of an account that earns each index.
    """

    def __init__(self, market: Market) -> None:
        frame = market.frame
        self.spots = [market.spots.get(currency, math.nan) for currency in frame.currencies]  # by asset
        self.rules = frame.rules
        self._assets = len(frame.currencies) + len(frame.underlyings)
        values: dict[int, tuple[Curve, float]] = {}  # by asset, and again past the last asset for cross flows
        for number, name in enumerate(frame.currencies):
            if discount := if_available(market.discount, name):
                values[number] = discount, self.spots[number]
                values[self._assets + number] = market.cross_discount(name), self.spots[number]
        for name, _, number, currency, *_ in frame.underlyings.values():
            home, forward = frame.currencies.index(currency), market.forwards.get(name)
            self.spots.append(self.spots[home] * float(forward.curve(0)) if forward else math.nan)
            if forward and home in values:
                values[number] = forward.value_today(values[home][0]), self.spots[home]
        logs = {key: (curve.days, curve.logs + math.log(spot)) for key, (curve, spot) in values.items()}
        self._term_fixings: dict[tuple[int, int], float] = {}  # by index and day: the rate for one day
        for index in frame.conventions.indices.values():
            if curve := market.curves.get(index.name):
                history = market.histories.get(index.name)
                growth = history.log_growth(curve) if history else (curve.days, -curve.logs)
                logs[2 * self._assets + index.number] = growth
                if history and index.tenor:
                    self._term_fixings |= {
                        (index.number, day): rate / index.basis for day, rate in history.rates.items()
                    }
        self.logs = Stack.of(logs)
        self._link_fixings = {
            (link, currency, day): rate if link_name < name else 1 / rate
            for link, link_name in enumerate(frame.currencies)
            for currency, name in enumerate(frame.currencies)
            for day, rate in market.price_fixings("fx_fixing", sorted_pair(link_name, name)).items()
        }
        for name, _, number, currency, *_ in frame.underlyings.values():
            home = frame.currencies.index(currency)
            self._link_fixings |= {
                (number, home, day): price for day, price in market.price_fixings("price_fixing", name).items()
            }

    def unit_value(self, assets: int | Ints, days: int | Ints) -> Floats:
        """Today's value, in the base currency, of one unit of an asset that is delivered on a day."""
        return np.exp(self.logs(key_of(assets, days)))

    def moved(self, shift: Stack, step: float) -> Prices:
        """With step·shift added to the logarithms."""
        other, spots = copy.copy(self), key_of(np.arange(self._assets), 0)
        other.logs, other.spots = self.logs.plus(shift, step), (np.exp(step * shift(spots)) * self.spots).tolist()
        return other

    def _unit_keys(self, flows: Records, asset: str, day: str) -> Floats:
        return key_of(flows[asset] + self._assets * flows["cross"], flows[day])

    def price(self, flows: Records) -> PricedFlows:
        unit = np.exp(self.logs(self._unit_keys(flows, "currency", "pay")))
        annuity = flows["annuity"] * unit
        if (linked := flows["link"] != NONE).any():
            unit[linked] *= self._link_prices(flows.compress(linked))
        fixed, floating = flows["amount"] * unit, np.zeros(len(flows))
        rows = np.flatnonzero(flows["index"] != NONE)
        if len(rows):
            index, fixing, start, end, overnight = (
                flows[f][rows] for f in ("index", "fixing", "start", "end", "overnight")
            )
            accounts = key_of(index + 2 * self._assets, 0)
            growth = np.exp(self.logs(accounts + end) - self.logs(accounts + start))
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
        asset, currency = (self.logs(self._unit_keys(flows, name, "link_delivery")) for name in ("link", "currency"))
        given = self._given_links(flows)
        return np.where(np.isnan(given), np.exp(asset - currency), given)

    def _given_links(self, flows: Records) -> Floats:
        """NaN for a price that is forecast."""
        prices = np.full(len(flows), np.nan)
        for row in np.flatnonzero(flows["link_fixing"] <= 0):
            prices[row] = self._link_fixings.get(flows[["link", "currency", "link_fixing"]][row].item(), np.nan)
        return prices

    def lookups(self, priced: PricedFlows) -> list[Lookup]:
        """All that `price` reads of `logs`."""
        flows, fixed, floating, _ = priced
        found = [Lookup(slice(None), self._unit_keys(flows, "currency", "pay"), fixed, floating)]
        if len(rows := np.flatnonzero(flows["link"] != NONE)):
            rows = rows[np.isnan(self._given_links(flows[rows]))]
            for name, sign in (("link", 1), ("currency", -1)):
                keys = self._unit_keys(flows[rows], name, "link_delivery")
                found.append(Lookup(rows, keys, sign * fixed[rows], sign * floating[rows]))
        rows = np.flatnonzero(flows["index"] != NONE)
        forecast = np.zeros(len(rows))  # a rate that fixes today counts as fixed, though its curve may still set it
        for at in np.flatnonzero((flows["fixing"][rows] == 0) & (floating[rows] == 0)).tolist():
            if ((coupon := flows[rows[at : at + 1]])["index"].item(), 0) not in self._term_fixings:
                coupon["amount"] = 0.0
                forecast[at] = self.price(coupon).fixed[0]
        accounts, power = key_of(flows["index"][rows] + 2 * self._assets, 0), flows["power"][rows]
        for edge, signs in (("end", power), ("start", -power)):
            found.append(Lookup(rows, accounts + flows[edge][rows], signs * forecast, signs * floating[rows]))
        return found

    def notional(self, terms: PositionTerms) -> float:
        return max(size * self.spots[asset] for asset, size in terms.notionals)

    def positions(self, positions: Sequence[PositionTerms]) -> Iterator[sa_ccr.Position]:
        gains = iter(self._gains([terms.option for terms in positions if terms.option]))
        for terms in positions:
            delta = terms.delta
            if option := terms.option:
                strike, forward = option.strike, option.strike + next(gains) * (1 if option.is_call else -1)
                least = self.rules["sa_ccr"]["least_shifted_rate"] - min(strike, forward)
                shift = 0.0 if option.least_shift is None else max(option.least_shift, least)
                price = max(forward + shift, 1e-12 * (strike + shift))
                delta *= sa_ccr.option_delta(
                    self.rules, terms.bucket, option.is_call, price, strike + shift, option.expiry
                )
            yield sa_ccr.Position(terms.bucket, delta, self.notional(terms) * terms.duration, terms.maturity)

    def _gains(self, options: list[Moneyness]) -> list[float]:
        """What exercising each on today's forwards would bring, in the units of its strike."""
        if not options:
            return []
        priced = self.price(join_records((option.flows for option in options), FLOW))
        owners = np.repeat(np.arange(len(options)), [len(option.flows) // FLOW.itemsize for option in options])
        annuities = np.maximum(np.bincount(owners, priced.annuity), 1e-300)
        return (np.bincount(owners, priced.value) / annuities).tolist()


def tangent(priced: PricedFlows, lookups: list[Lookup], shift: Stack) -> PricedFlows:
    """The slopes of the flows' values, along a shift of the logarithms."""
    fixed, floating = np.zeros((2, len(priced.flows)))
    for lookup in lookups:
        move = shift(lookup.keys)
        fixed[lookup.rows] += move * lookup.fixed
        floating[lookup.rows] += move * lookup.floating
    return priced._replace(fixed=fixed, floating=floating)
