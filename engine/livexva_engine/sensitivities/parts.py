"""A netting set's trades, split by how their slopes are found."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, islice, pairwise
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import SINGLE, Floats, Ints, join_records
from livexva_engine.exposure.agreement import Csa
from livexva_engine.exposure.fast import FastPath, currencies_of
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.valuation import add_layers, value_trades
from livexva_engine.pacing import cached_property, checkpoint
from livexva_engine.products.flows import FLOW, NONE
from livexva_engine.products.prices import Lookup, PricedFlows, tangent
from livexva_engine.products.resolved import ResolvedTrade
from livexva_engine.products.stack import numbers_of


class Values(NamedTuple):
    """Of some trades, or the change in that."""

    layers: list[Floats]
    npv: float

    def plus(self, other: Values) -> Values:
        return Values(add_layers(self.layers, other.layers), self.npv + other.npv)


class Moves(NamedTuple):
    """The changes under several shifts, in one array."""

    rows: Floats  # [row, path]
    spans: dict[int, list[tuple[int, int]]]  # by shift, each layer's first row and how many it has
    npvs: dict[int, float]

    @classmethod
    def of(cls, moves: Mapping[int, Values], paths: int) -> Moves:
        layers = [layer for move in moves.values() for layer in move.layers]
        edges = pairwise(accumulate(map(len, layers), initial=0))
        spans = {shift: [(a, b - a) for a, b in islice(edges, len(move.layers))] for shift, move in moves.items()}
        rows = layers[0] if len(layers) == 1 else np.empty((sum(map(len, layers)), paths), SINGLE)
        for layer, first in zip(layers if layers[1:] else (), accumulate(map(len, layers), initial=0), strict=False):
            checkpoint()
            rows[first : first + len(layer)] = layer
        return cls(rows, spans, {shift: move.npv for shift, move in moves.items()})

    def plus(self, other: Moves) -> Moves:
        moves: dict[int, Values] = {}
        for rows, spans, npvs in (self, other):
            for shift, layers in spans.items():
                add_move(moves, shift, Values([rows[first : first + count] for first, count in layers], npvs[shift]))
        return Moves.of(moves, self.rows.shape[1])


def add_move(moves: dict[int, Values], shift: int, move: Values | None) -> None:
    if move:
        checkpoint()
        moves[shift] = moves[shift].plus(move) if shift in moves else move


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
    def jumps(self) -> bool:
        """Whether a path's values can jump when the market moves a little, as an exercise or a break comes or goes."""
        rights = (trade.right for trade in self.trades if trade.right)
        has_breaks = any(trade.termination and trade.termination.optional for trade in self.trades)
        return has_breaks or any(right.is_physical or len(right.days) > 1 for right in rights)

    @cached_property
    def priced(self) -> PricedFlows:
        return self._simulator.prices.price(self._flows)

    @cached_property
    def lookups(self) -> list[Lookup]:
        return self._simulator.prices.lookups(self.priced)

    @cached_property
    def _numbers(self) -> set[int]:
        return {number for lookup in self.lookups for number in numbers_of(lookup.keys)}

    @cached_property
    def values(self) -> Values:
        return self._under(self._simulator)

    @cached_property
    def _paths(self) -> list[FastPath]:
        """Kept, since they remember what does not depend on prices."""
        return self._simulator.paths(self._csa)

    def _under(self, simulator: Simulator) -> Values:
        paths = simulator.paths(self._csa) if simulator.scaled_assets else self._paths
        layers, npvs, _ = value_trades(paths, simulator.prices, self.trades)
        return Values(layers, float(npvs.sum()))

    def slopes(self, shift: Shift) -> PricedFlows | None:
        """Of its flows' values today, unless the shift leaves them as they are."""
        checkpoint()
        if not shift.logs or self._numbers.isdisjoint(numbers_of(shift.logs.keys[1:])):
            return None
        slopes = tangent(self.priced, self.lookups, shift.logs)
        return slopes if slopes.fixed.any() or slopes.floating.any() else None

    def move(self, shift: Shift, step: float, shifted: Simulator) -> Values | None:
        """The change in its values, if there is any. Single precision is ample for that, and halves the memory."""
        if not ((slopes := self.slopes(shift)) or self.assets & shifted.scaled_assets):
            return None
        base = self.values
        if slopes and shift.is_relative and all(map(np.array_equal, slopes[1:3], self.priced[1:3])):
            return Values([np.multiply(layer, step, dtype=SINGLE) for layer in base.layers], step * base.npv)
        moved = self._under(shifted)
        changes = [
            np.subtract(new, old, out=np.empty(old.shape, SINGLE))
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
    """Options on the same assets share the cost of a valuation. A right or a break shares none, so it goes alone."""
    alike: dict[object, list[ResolvedTrade]] = defaultdict(list)
    for trade in trades:
        alike[trade if trade.right or trade.termination else Group(simulator, csa, [trade]).assets].append(trade)
    return [Group(simulator, csa, members) for members in alike.values()]
