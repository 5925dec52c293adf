"""The definition of a value on a path: one flow or option and one date at a time, with no approximation.

The fast path is tested against this, and hands it the few flows that its kernels do not suit.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Self

import numpy as np

from livexva_engine.arrays import Floats, Ints, Records
from livexva_engine.exposure.exponents import Exponents, exponents, ratio_variance
from livexva_engine.exposure.swap_option import SwapOption
from livexva_engine.models.black import black
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.pacing import checkpoint
from livexva_engine.products.flows import NONE
from livexva_engine.products.prices import PricedFlows
from livexva_engine.products.resolved import Options


class PlainPath:
    """Values on `days`, in the base currency over its bank account. A flow counts until `linger` days after it is due.

    Each method adds to `values` [date, path], which may stop at the last date on which anything counts. With `jumps`
    [asset], each date's values are those just after a default on that date, and flows must first go through `jumped`.
    """

    def __init__(self, scenarios: Scenarios, days: Ints, linger: int = 0, jumps: Floats | None = None) -> None:
        self.scenarios, self.days, self.linger, self.jumps = scenarios, days, linger, jumps

    def jump_factors(self, flows: Records) -> Floats | float:
        """[flow]: a flow moves with its linked price, or with its currency if it has none that is still to fix."""
        if self.jumps is None:
            return 1.0
        return self.jumps[np.where(_is_open(flows), flows["link"], flows["currency"])]

    def jumped(self, priced: PricedFlows) -> PricedFlows:
        if self.jumps is None or ((factors := np.asarray(self.jump_factors(priced.flows))) == 1).all():
            return priced
        return priced._replace(fixed=priced.fixed * factors, floating=priced.floating * factors)

    def _unjumped(self, flows: Records, row: int, date: int) -> float:
        """Takes the jump out again from a price that fixed before the default."""
        if self.jumps is None or not _is_open(flow := flows[row]) or self.days[date] <= flow["link_fixing"]:
            return 1.0
        return float(self.jumps[flow["currency"]] / self.jumps[flow["link"]])

    def on(self, days: Ints) -> Self:
        """The same method on other days, before any default."""
        return type(self)(self.scenarios, days)

    def dates_before(self, payment: int) -> int:
        return int(self.days.searchsorted(payment + self.linger))

    def state(self, date: int) -> Floats:
        return self.scenarios.state(int(self.days[date]))

    def deflator(self, currency: int, date: int) -> Floats:
        return self.scenarios.deflator(currency, int(self.days[date]))

    def function_of(self, u: Floats, function: Callable[[Floats], Floats]) -> Floats:
        """A smooth function of one state, on each path."""
        return function(u)

    def add_swap_option(self, values: Floats, option: SwapOption, currency: int, first: int, sizes: Floats) -> None:
        """`option`'s dates start at `first`. `sizes` [path] is how much of it is held."""
        for date in range(first, first + len(option.slopes)):
            worth = np.maximum(option.at(date - first, self.state(date)[currency]), 0.0)
            values[date] += sizes * self.deflator(currency, date) * worth

    def add_flows(self, values: Floats, priced: PricedFlows) -> None:
        for row, pay in enumerate(priced.flows["pay"].tolist()):
            self._add_flow(values, priced, row, np.arange(self.dates_before(pay)))

    def _add_flow(self, values: Floats, priced: PricedFlows, row: int, dates: Ints) -> None:
        checkpoint()
        for today, floats in ((priced.fixed[row], False), (priced.floating[row], True)):
            if today:
                rows = self._exponents(priced.flows, row, floats, self.days[dates])
                for date, seen, loadings in zip(dates, *rows, strict=True):
                    size = today * self._unjumped(priced.flows, row, date)
                    values[date] += size * self.scenarios.martingale(seen, loadings)

    def add_options(self, values: Floats, options: Options, priced: PricedFlows) -> None:
        """`priced` is of the options' flows."""
        for option, pay in enumerate(options.flows["pay"][::2].tolist()):
            self._add_option(values, options, priced, option, np.arange(self.dates_before(pay)))

    def _add_option(self, values: Floats, options: Options, priced: PricedFlows, option: int, dates: Ints) -> None:
        checkpoint()
        pair, days = (2 * option, 2 * option + 1), np.append(self.days[dates], max(options.expiries[option], 0))
        sides = [self._exponents(priced.flows, row, bool(priced.floating[row]), days) for row in pair]
        variances = ratio_variance(self.scenarios.model, *sides)  # the last is at expiry
        for number, date in enumerate(dates):
            received, paid = (
                abs(priced.value[row])
                * self._unjumped(priced.flows, row, date)
                * self.scenarios.martingale(side.seen[number], side.loadings[number])
                for row, side in zip(pair, sides, strict=True)
            )
            values[date] += options.signs[option] * black(received, paid, variances[-1] - variances[number])

    def _exponents(self, flows: Records, row: int, floats: bool, days: Ints) -> Exponents:
        return exponents(self.scenarios.model, flows[row : row + 1].repeat(len(days)), np.full(len(days), floats), days)


def _is_open(flows: Any) -> Any:
    return (flows["link"] != NONE) & (flows["link_fixing"] > 0)
