"""The definition of a flow's value on a path: one flow and one date at a time, with no approximation.

The fast path is tested against this, and hands it the few flows that a polynomial does not suit.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.models.model import Model
from livexva_engine.models.scenarios import Exponent, Scenarios
from livexva_engine.products.flows import NONE
from livexva_engine.products.prices import Prices
from livexva_engine.products.resolved import ResolvedTrade


def _payment(model: Model, flow: np.void, day: int) -> Exponent:
    """The random part of log(L·unit paid), as seen on `day`."""
    exponent = [(day, model.log_unit(flow["currency"], flow["pay"] - day))]
    if flow["link"] != NONE:
        seen = min(day, max(int(flow["link_fixing"]), 0))
        wait = flow["link_delivery"] - seen
        exponent.append((seen, model.log_unit(flow["link"], wait) - model.log_unit(flow["currency"], wait)))
    return exponent


def _growth(model: Model, flow: np.void, day: int) -> Exponent:
    """The random part of log(G^power): a bond to the period's start over one to its end, each as last seen.

    A term rate is last seen on its fixing date. An overnight rate follows the bank account through its period.
    """
    exponent = []
    for edge, sign in ((max(int(flow["start"]), 0), 1), (int(flow["end"]), -1)):
        seen = min(day, edge if flow["overnight"] else int(flow["fixing"]))
        exponent.append((seen, sign * flow["power"] * model.log_bond(flow["currency"], edge - seen)))
    return exponent


def flow_value(scenarios: Scenarios, flow: np.void, fixed: float, floating: float, day: int) -> Floats:
    """On a day before its payment, in the base currency over its bank account, of shape [path]."""
    payment = _payment(scenarios.model, flow, day)
    value = fixed * scenarios.martingale(payment)
    if floating:
        value += floating * scenarios.martingale(payment + _growth(scenarios.model, flow, day))
    return value


def plain_values(scenarios: Scenarios, prices: Prices, trades: Iterable[ResolvedTrade], days: Sequence[int]) -> Floats:
    """The trades' value in the base currency over its bank account, of shape [day, path]."""
    values = np.zeros((len(days), scenarios.simulation.paths))
    for trade in trades:
        priced = prices.price(trade.flows)
        for flow, fixed, floating in zip(priced.flows, priced.fixed, priced.floating, strict=True):
            for row, day in enumerate(days):
                if day < flow["pay"]:
                    values[row] += flow_value(scenarios, flow, fixed, floating, day)
    return values
