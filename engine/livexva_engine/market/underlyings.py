"""The forward prices of equities and commodities."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from livexva_engine.dates.days import YEAR
from livexva_engine.errors import Unmet
from livexva_engine.market.curve import FAR, Curve
from livexva_engine.market.frame import Frame, Underlying
from livexva_engine.market.quotes import Quote
from livexva_engine.market.rates import pillars_of


class ForwardPrices(NamedTuple):
    curve: Curve  # by day of delivery, in the underlying's currency; on day 0 it is the spot price
    is_discounted: bool  # whether it is what delivery is worth today, rather than the price to be paid on delivery

    def value_today(self, discount: Curve) -> Curve:
        return self.curve if self.is_discounted else self.curve * discount


def forward_prices(frame: Frame, underlying: Underlying, quotes: list[Quote]) -> ForwardPrices:
    """An equity's delivery is worth spot·exp(-yield·t). A commodity's price is log-linear between its quotes, which
    carry the seasons, and flat outside them."""
    if underlying.family == "equity":
        given = {quote.kind: quote.value for quote in quotes}
        if "equity_spot" not in given:
            raise Unmet(f"there is no equity_spot quote for {underlying.name}")
        days = np.array([0.0, FAR])
        logs = math.log(given["equity_spot"]) - given.get("dividend_yield", 0.0) * days / YEAR
        return ForwardPrices(Curve(days, logs), True)
    spots = [quote for quote in quotes if quote.point == frame.iso(0)]
    nodes = pillars_of(frame, [quote for quote in quotes if quote not in spots])
    if not (ordered := spots + [quote for _, quote in nodes]):
        raise Unmet(f"there are no commodity_forward quotes for {underlying.name}")
    prices = [quote.value for quote in (ordered[0], *ordered[len(spots) :], ordered[-1])]
    return ForwardPrices(Curve(np.array([0.0, *(day for day, _ in nodes), FAR]), np.log(prices)), False)
