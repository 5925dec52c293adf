"""A netting set's value on every date and path."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from livexva_engine.arrays import Floats, join_records
from livexva_engine.capital.charges import effective_maturity
from livexva_engine.capital.sa_ccr import EffectiveNotionals, exposure_at_default
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.exposure.linear import add_flows
from livexva_engine.exposure.profiles import expected_exposures, upper_quantile
from livexva_engine.exposure.timeline import Timeline
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.products.flows import FLOW
from livexva_engine.products.resolved import ResolvedTrade


@dataclass(frozen=True)
class Totals:
    """What adds up over a netting set's trades, apart from the cube."""

    trade_npvs: Floats
    annuity: Floats
    notionals: EffectiveNotionals
    notional: float
    notional_years: float
    last_day: int

    def __add__(self, other: Totals) -> Totals:
        return Totals(
            np.concatenate([self.trade_npvs, other.trade_npvs]),
            self.annuity + other.annuity,
            self.notionals + other.notionals,
            self.notional + other.notional,
            self.notional_years + other.notional_years,
            max(self.last_day, other.last_day),
        )


@dataclass(frozen=True)
class Cube:
    values: Floats  # [date, path], in the base currency over its bank account, up to the last live date
    totals: Totals

    def __add__(self, other: Cube) -> Cube:
        shorter, longer = sorted((self.values, other.values), key=len)
        values = longer.copy()
        values[: len(shorter)] += shorter
        return Cube(values, self.totals + other.totals)


class Simulator:
    """Builds cubes and their exposure in one environment."""

    def __init__(self, environment: Environment, like: Sequence[Simulator] = ()) -> None:
        """Shares the paths of one of `like` with the same model, so a curve or spot quote simulates nothing."""
        self.prices, self.simulation = environment.prices, environment.simulation
        self._key = environment.model.key, environment.simulation
        timeline: Timeline | None = next((other.timeline for other in like if other._key == self._key), None)
        self.timeline: Timeline = timeline or Timeline(
            Scenarios(environment.model, self.simulation), self.simulation.grid
        )

    @cached_property
    def _discount(self) -> Floats:
        return self.prices.unit_value(0, self.simulation.grid)

    def cube(self, trades: Sequence[ResolvedTrade]) -> Cube:
        grid, last_day = self.simulation.grid, max((trade.last_day for trade in trades), default=0)
        priced = self.prices.price(join_records((trade.flows for trade in trades), FLOW))
        values = np.zeros((grid.searchsorted(last_day), self.simulation.paths))
        add_flows(values, self.timeline, priced)

        owners = np.repeat(np.arange(len(trades)), [len(trade.flows) for trade in trades])
        trade_npvs = np.bincount(owners, priced.fixed + priced.floating, len(trades)).astype(float)
        positions = [terms for trade in trades for terms in trade.positions]
        sizes = [self.prices.notional(terms) for terms in positions]
        totals = Totals(
            trade_npvs,
            self._onto_grid(priced.flows["pay"], priced.annuity),
            EffectiveNotionals.of(map(self.prices.position, positions)),
            sum(sizes),
            sum(size * terms.maturity for size, terms in zip(sizes, positions, strict=True)),
            last_day,
        )
        return Cube(values, totals)

    def _onto_grid(self, days: Floats, amounts: Floats) -> Floats:
        """Shares each amount between the grid dates on either side; any past the grid is left out."""
        dates = len(self.simulation.grid)
        share, left = np.modf(np.interp(days, self.simulation.grid, np.arange(dates), right=dates))
        rows, later = left.astype(int), amounts * share
        shared = np.bincount(rows, amounts - later, dates + 2) + np.bincount(rows + 1, later, dates + 2)
        return shared[:dates].astype(float)

    def exposure(self, cube: Cube) -> Exposure:
        live, pfe = len(cube.values), np.zeros(len(self.simulation.grid))
        if live:
            pfe[:live] = upper_quantile(cube.values / self.timeline.currency(0).deflator[:live]) / self._discount[:live]
        return self.trial_exposure(cube)._replace(pfe=pfe)

    def trial_exposure(self, cube: Cube, extra: Cube | None = None) -> Exposure:
        """Of `cube` with `extra` in it, without building their sum, and without PFE."""
        totals, more = (cube.totals + extra.totals, extra.values) if extra else (cube.totals, cube.values[:0])
        epe, ene = expected_exposures(cube.values, more, self.simulation.batch_edges, len(self.simulation.grid))
        npv = float(totals.trade_npvs.sum())
        ead = exposure_at_default(totals.notionals, npv).ead
        maturity = effective_maturity(totals.notional, totals.notional_years)
        return Exposure(npv, epe, ene, None, totals.annuity, ead, maturity, totals.last_day, totals.trade_npvs)

    def standalone(self, trades: Sequence[ResolvedTrade]) -> list[Exposure]:
        return [self.trial_exposure(self.cube([trade])) for trade in trades]
