"""A netting set's trades, split by how their slopes are found."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, join_records
from livexva_engine.exposure.agreement import Csa
from livexva_engine.exposure.fast import currencies_of
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.valuation import add_layers, value_trades
from livexva_engine.products.flows import FLOW, NONE
from livexva_engine.products.prices import Lookup, PricedFlows, tangent
from livexva_engine.products.resolved import ResolvedTrade

_SINGLE: Any = np.float32


class Values(NamedTuple):
    """Of some trades, or the change in that."""

    layers: list[Floats]
    npv: float

    def plus(self, other: Values) -> Values:
        return Values(add_layers(self.layers, other.layers), self.npv + other.npv)


class Group:
    """Trades that are valued together, and again under each shift that reaches them."""

    def __init__(self, simulator: Simulator, csa: Csa | None, trades: Sequence[ResolvedTrade]) -> None:
        self._simulator, self._csa, self.trades = simulator, csa, trades
        optional = (part.flows for trade in trades for part in (trade.options, trade.right) if part)
        self._flows = join_records([*(trade.flows for trade in trades), *optional], FLOW)

    @cached_property
    def assets(self) -> frozenset[int]:
        return frozenset([*currencies_of(self._flows), *np.unique(self._flows["link"]).tolist()]) - {NONE}

    @cached_property
    def priced(self) -> PricedFlows:
        return self._simulator.prices.price(self._flows)

    @cached_property
    def lookups(self) -> list[Lookup]:
        return self._simulator.prices.lookups(self.priced)

    @cached_property
    def values(self) -> Values:
        return self._under(self._simulator)

    def _under(self, simulator: Simulator) -> Values:
        layers, npvs, _ = value_trades(simulator.paths(self._csa), simulator.prices, self.trades)
        return Values(layers, float(npvs.sum()))

    def slopes(self, shift: Shift) -> PricedFlows | None:
        """Of its flows' values today, unless the shift leaves them as they are."""
        slopes = shift.logs and tangent(self.priced, self.lookups, shift.logs)
        return slopes if slopes and (slopes.fixed.any() or slopes.floating.any()) else None

    def move(self, shift: Shift, step: float, shifted: Simulator) -> Values | None:
        """The change in its values, if there is any. Single precision is ample for that, and halves the memory."""
        if not ((slopes := self.slopes(shift)) or self.assets & shifted.scaled_assets):
            return None
        base = self.values
        if slopes and shift.is_relative and all(map(np.array_equal, slopes[1:3], self.priced[1:3])):
            return Values([np.multiply(layer, step, dtype=_SINGLE) for layer in base.layers], step * base.npv)
        moved = self._under(shifted)
        changes = [
            np.subtract(new, old, out=np.empty(old.shape, _SINGLE))
            for new, old in zip(moved.layers, base.layers, strict=True)
        ]
        return Values(changes, moved.npv - base.npv)


class Linear(NamedTuple):
    """The flows in one currency of the trades that the polynomials value, which have an adjoint."""

    currency: int
    group: Group
    owners: Ints  # [flow]: the trade's position


class Parts(NamedTuple):
    linear: list[Linear]
    bumped: list[int]  # the other trades' positions


def split(simulator: Simulator, csa: Csa | None, trades: Sequence[ResolvedTrade]) -> Parts:
    priced = simulator.prices.price(join_records((trade.flows for trade in trades), FLOW))
    owners, flows = np.repeat(np.arange(len(trades)), [len(trade.flows) for trade in trades]), priced.flows
    is_bumped = np.array(
        [bool(t.options or t.right or (t.termination and t.termination.has_dates)) for t in trades], bool
    )
    for path in simulator.paths(csa):
        is_bumped[owners[~path.suits(priced)]] = True
    linear, is_linear = [], ~is_bumped[owners]
    for currency in currencies_of(flows):
        if (mine := is_linear & (flows["currency"] == currency)).any():
            part = priced.only(mine)
            group = Group(simulator, csa, [ResolvedTrade("", part.flows, (), int(part.flows["pay"].max()))])
            group.priced = part
            linear.append(Linear(currency, group, owners[mine]))
    return Parts(linear, np.flatnonzero(is_bumped).tolist())


def bumped_groups(simulator: Simulator, csa: Csa | None, trades: Sequence[ResolvedTrade]) -> list[Group]:
    """Options on the same assets share the cost of a valuation. A right shares none, so it goes alone."""
    alike: dict[object, list[ResolvedTrade]] = defaultdict(list)
    for trade in trades:
        alike[trade if trade.right else Group(simulator, csa, [trade]).assets].append(trade)
    return [Group(simulator, csa, members) for members in alike.values()]


def total_move(groups: Sequence[Group], shift: Shift, step: float, shifted: Simulator) -> Values | None:
    total = None
    for group in groups:
        if move := group.move(shift, step, shifted):
            total = total.plus(move) if total else move
    return total
