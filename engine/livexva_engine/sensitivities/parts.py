"""A netting set's trades, split by how their slopes are found."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import SINGLE, Floats, Ints, join_records
from livexva_engine.compiled import F2, SINGLE2, kernel
from livexva_engine.exposure.agreement import Csa
from livexva_engine.exposure.fast import FastPath, currencies_of
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.valuation import Valued, add_layers, value_trades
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
    def of(cls, paths: int, *parts: Mapping[int, Values]) -> Moves:
        """The sum of the parts, each of which gives its moves by shift."""
        by_shift: dict[int, list[Values]] = defaultdict(list)
        for part in parts:
            for shift, move in part.items():
                by_shift[shift].append(move)
        spans, count, pieces = defaultdict[int, list[tuple[int, int]]](list), 0, []
        for shift, moves in by_shift.items():
            for layers in zip(*(move.layers for move in moves), strict=True):
                longest, *others = sorted(layers, key=len, reverse=True)
                spans[shift].append((count, len(longest)))
                pieces.append((count, longest, others))
                count += len(longest)
        rows = np.empty((count, paths), SINGLE)
        for first, longest, others in pieces:
            checkpoint()
            rows[first : first + len(longest)] = longest
            for other in others:
                rows[first : first + len(other)] += other
        return cls(rows, dict(spans), {shift: sum(move.npv for move in moves) for shift, moves in by_shift.items()})

    @property
    def by_shift(self) -> dict[int, Values]:
        return {
            shift: Values([self.rows[first : first + count] for first, count in spans], self.npvs[shift])
            for shift, spans in self.spans.items()
        }

    def plus(self, other: Moves) -> Moves:
        return Moves.of(self.rows.shape[1], self.by_shift, other.by_shift)


def add_move(moves: dict[int, Values], shift: int, move: Values | None) -> None:
    """In place, so the arrays must be nobody else's."""
    if move and (total := moves.setdefault(shift, move)) is not move:
        layers = [sorted(pair, key=len) for pair in zip(total.layers, move.layers, strict=True)]
        for shorter, longer in layers:
            longer[: len(shorter)] += shorter
        moves[shift] = Values([longer for _, longer in layers], total.npv + move.npv)


@kernel(SINGLE2(F2, F2))
def _change(new: Floats, old: Floats) -> Floats:
    change = np.empty(old.shape, SINGLE)
    for k in range(len(old)):
        for p in range(old.shape[1]):
            change[k, p] = new[k, p] - old[k, p]
    return change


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
    def valued(self) -> Valued:
        return self._under(self._simulator)

    @property
    def values(self) -> Values:
        return Values(self.valued.layers, float(self.valued.npvs.sum()))

    @cached_property
    def _paths(self) -> list[FastPath]:
        """Kept, since they remember what does not depend on prices."""
        return self._simulator.paths(self._csa)

    def _under(self, simulator: Simulator) -> Valued:
        paths = simulator.paths(self._csa) if simulator.scaled_assets else self._paths
        return value_trades(paths, simulator.prices, self.trades)

    def slopes(self, shift: Shift) -> PricedFlows | None:
        """Of its flows' values today, unless the shift leaves them as they are."""
        checkpoint()
        if not shift.logs or self._numbers.isdisjoint(shift.numbers):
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
        changes = [_change(new, old) for new, old in zip(moved.layers, base.layers, strict=True)]
        return Values(changes, float(moved.npvs.sum()) - base.npv)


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
