"""Trades on every date and path, by either path."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, join_records
from livexva_engine.exposure.exercise import Exercise
from livexva_engine.exposure.exponents import premiums
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.pacing import checkpoint
from livexva_engine.products.flows import FLOW, NEVER
from livexva_engine.products.prices import PricedFlows, Prices
from livexva_engine.products.resolution import join_options
from livexva_engine.products.resolved import ResolvedTrade, Termination


class Valuation:
    """Trades whose flows have been priced, and whose rights have been exercised. It ignores break clauses."""

    def __init__(self, path: PlainPath, prices: Prices, trades: Sequence[ResolvedTrade]) -> None:
        self.priced: PricedFlows = prices.price(join_records((trade.flows for trade in trades), FLOW))
        owners = np.repeat(np.arange(len(trades)), [len(trade.flows) for trade in trades])
        self.npvs: Floats = np.bincount(owners, self.priced.value, len(trades)).astype(float)
        self._last_day = int(self.priced.flows["pay"].max(initial=0))

        held = {number: trade.options for number, trade in enumerate(trades) if trade.options}
        self._options = join_options(list(held.values())) if held else None
        if options := self._options:
            self._option_flows = priced = prices.price(options.flows)
            each, expiries = np.arange(len(options.signs)), np.maximum(options.expiries, 0)
            today = options.signs * premiums(path.scenarios.model, priced, each, expiries)
            np.add.at(self.npvs, np.repeat(list(held), [len(part.signs) for part in held.values()]), today)
            self._last_day = max(self._last_day, int(options.flows["pay"].max()))

        self._rights = [
            (number, trade.right, prices.price(trade.right.flows)) for number, trade in enumerate(trades) if trade.right
        ]
        self._last_day = max([self._last_day, *(right.last_day for _, right, _ in self._rights)])

    def values(self, paths: Sequence[PlainPath]) -> list[Floats]:
        """For each list of dates, [date, path] up to the last on which anything counts. This completes `npvs`."""
        count = paths[0].scenarios.simulation.paths
        layers = [np.zeros((path.dates_before(self._last_day) if self._last_day else 0, count)) for path in paths]
        for values, path in zip(layers, paths, strict=True):
            checkpoint()
            path.add_flows(values, path.jumped(self.priced))
            if self._options:
                path.add_options(values, self._options, path.jumped(self._option_flows))
        for number, right, priced in self._rights:
            checkpoint()
            exercise = Exercise(paths[0], right, priced)
            self.npvs[number] += exercise.npv
            for values, path in zip(layers, paths, strict=True):
                exercise.after_jump(path).add_to(values, path)
        return layers


class Valued(NamedTuple):
    layers: list[Floats]  # for each path, [date, path] in the base currency over its bank account
    npvs: Floats  # [trade]
    priced: list[PricedFlows]  # the certain flows


def add_layers(first: Sequence[Floats], second: Sequence[Floats]) -> list[Floats]:
    """Each counts as zero past its last date. Neither is changed."""
    layers = []
    for pair in zip(first, second, strict=True):
        shorter, longer = sorted(pair, key=len)
        layers.append(longer.copy() if len(shorter) else longer)
        layers[-1][: len(shorter)] += shorter
    return layers


def value_trades(paths: Sequence[PlainPath], prices: Prices, trades: Sequence[ResolvedTrade]) -> Valued:
    """Their sum, with mandatory and optional breaks applied."""
    breakable = {
        n: trade.termination for n, trade in enumerate(trades) if trade.termination and trade.termination.has_dates
    }
    rest = [number for number in range(len(trades)) if number not in breakable]
    together, npvs = Valuation(paths[0], prices, [trades[number] for number in rest]), np.zeros(len(trades))
    layers, priced = together.values(paths), [together.priced]
    npvs[rest] = together.npvs
    for number, termination in breakable.items():
        alone = Valuation(paths[0], prices, [trades[number]])
        layers = add_layers(layers, _until_broken(paths, alone, termination))
        npvs[number] = alone.npvs[0]
        priced.append(alone.priced.only(alone.priced.flows["pay"] <= trades[number].last_day))
    return Valued(layers, npvs, priced)


def _until_broken(paths: Sequence[PlainPath], trade: Valuation, termination: Termination) -> list[Floats]:
    """A break is settled at market value, so it changes exposure and not NPV."""
    end = termination.mandatory or NEVER
    days = np.array([day for day in termination.optional if day < end], np.int64)
    *layers, at_breaks = (
        trade.values([*paths, paths[0].on(days)]) if len(days) else (*trade.values(paths), np.zeros((0, 0)))
    )
    ends = np.full(paths[0].scenarios.simulation.paths, end)
    for day, values in reversed(list(zip(days, at_breaks, strict=False))):
        ends[termination.holder * values > 0] = day
    live = [values[: path.dates_before(end)] for values, path in zip(layers, paths, strict=True)]
    return [
        values * (path.days[: len(values), None] < ends + path.linger) for values, path in zip(live, paths, strict=True)
    ]
