"""From trades to a cube, and from a cube to exposure."""

from __future__ import annotations

import copy
import functools
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.capital.rules import GRADES
from livexva_engine.exposure.agreement import Agreement, Csa
from livexva_engine.exposure.collateral import Margining, collateralised
from livexva_engine.exposure.cube import Cube, Totals
from livexva_engine.exposure.ead import Ead, Sizes, exposure_at_default
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.exposure import Exposure, Standalone
from livexva_engine.exposure.fast import FastPath
from livexva_engine.exposure.profiles import expected_exposures, upper_quantile
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.timeline import Timeline, Timelines
from livexva_engine.exposure.valuation import add_layers, value_trades
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.products.resolved import ResolvedTrade

Layers = Sequence[Floats]


class Outcome(NamedTuple):
    """The trades that are left when some downgrade triggers have been hit."""

    triggers: frozenset[str]  # theirs
    layers: Layers
    probability: Floats  # [2, date]: given the counterparty's default, and given its survival


class Bump(NamedTuple):
    shift: int  # its position in the environment
    step: float
    share: float  # of the slope: 1 alone, or a half in a central pair
    simulator: Simulator


class Simulator:
    def __init__(self, environment: Environment, like: Sequence[Simulator] = ()) -> None:
        """Shares the paths of one of `like` with the same model, so a curve or spot quote simulates nothing."""
        self.environment, self.prices, self.simulation = environment, environment.prices, environment.simulation
        self._key = environment.model.key, environment.simulation
        shared: Timelines | None = next((other.timelines for other in like if other._key == self._key), None)
        self.timelines: Timelines = shared or Timelines(Scenarios(environment.model, self.simulation))
        self.nothing = np.zeros((0, self.simulation.paths))
        self.scaled_assets: frozenset[int] = frozenset()  # those whose volatilities a shift has changed

    def shifted(self, shift: Shift, step: float) -> Simulator:
        """On the same random numbers."""
        other, model = copy.copy(self), self.environment.model
        if shift.logs:
            other.prices = self.prices.moved(shift.logs, math.log1p(step) if shift.is_relative else step)
        else:
            model = model.scaled(shift.rates, shift.assets, 1 + step)
            other.scaled_assets = model.assets_unlike(self.environment.model)
        other.environment = replace(self.environment, prices=other.prices, model=model)
        return other

    @functools.cached_property
    def regulatory(self) -> list[Bump]:
        """One for each of the environment's shifts; then, for what jumps, a pair for each that has a wider step."""
        shifts = list(enumerate(self.environment.shifts))
        steps = [(number, shift.size, 1.0) for number, shift in shifts]
        steps += [(n, sign * one.wide_step, 0.5) for n, one in shifts if one.wide_step > one.size for sign in (1, -1)]
        return [Bump(number, step, share, self.shifted(shifts[number][1], step)) for number, step, share in steps]

    def _timeline(self, days_back: int) -> Timeline:
        timeline = self.timelines.back(days_back)
        return timeline.under(self.environment.model) if self.scaled_assets else timeline

    def paths(self, csa: Csa | None) -> list[FastPath]:
        """For each layer of a cube."""
        linger = csa.look_back if csa and not self.environment.flows_paid_in_margin_period else 0
        return [FastPath(self._timeline(0), linger), *([FastPath(self._timeline(csa.look_back))] if csa else [])]

    def cube(self, trades: Sequence[ResolvedTrade], agreement: Agreement) -> Cube:
        if agreement.nets:
            return self._netted(trades, agreement.csa)
        empty = replace(self._netted([], None), layers={"": [self.nothing] * 2})
        return functools.reduce(operator.add, map(self._unnetted, trades), empty)

    def _netted(self, trades: Sequence[ResolvedTrade], csa: Csa | None) -> Cube:
        paths = self.paths(csa)
        groups: dict[str, list[int]] = {"": []}
        for number, trade in enumerate(trades):
            groups.setdefault(trade.trigger, []).append(number)
        layers, npvs, annuity = {}, np.zeros(len(trades)), np.zeros(len(self.simulation.grid))
        for trigger, numbers in groups.items():
            layers[trigger], npvs[numbers], priced = value_trades(paths, self.prices, [trades[n] for n in numbers])
            annuity += sum(self._onto_grid(part.flows["pay"], part.annuity) for part in priced)
        last_day = max((trade.last_day for trade in trades), default=0)
        return Cube(layers, Totals(npvs, annuity, Sizes.of(self.environment, trades), last_day, Ead()))

    def _unnetted(self, trade: ResolvedTrade) -> Cube:
        cube = self._netted([trade], None)
        ead = exposure_at_default(self.environment, cube.totals.sizes, cube.totals.trade_npvs, None, 0.0)
        layers = {
            trigger: [np.maximum(values, 0.0), np.minimum(values, 0.0)] for trigger, (values,) in cube.layers.items()
        }
        return Cube(layers, replace(cube.totals, ead=ead))

    def _onto_grid(self, days: Ints, amounts: Floats) -> Floats:
        """Shares each amount between the grid dates on either side; any past the grid is left out."""
        dates = len(self.simulation.grid)
        share, left = np.modf(np.interp(days, self.simulation.grid, np.arange(dates), right=dates))
        rows, later = left.astype(int), amounts * share
        shared = np.bincount(rows, amounts - later, dates + 2) + np.bincount(rows + 1, later, dates + 2)
        return shared[:dates].astype(float)

    def exposure(self, cube: Cube, agreement: Agreement, extra: Cube | None = None, is_trial: bool = False) -> Exposure:
        """Of `cube` with `extra` in it, without building their sum. PFE is as if no downgrade trigger were hit."""
        totals = cube.totals + extra.totals if extra else cube.totals
        csa, npv = agreement.csa_in_use(len(totals.trade_npvs)), float(totals.trade_npvs.sum())
        if extra and len(cube.layers | extra.layers) > 1:
            cube, extra = cube + extra, None
        margining, more = (
            csa and self.margining(csa, npv, totals.last_day),
            extra.layers[""] if extra else [self.nothing] * 2,
        )
        edges, dates = self.simulation.batch_edges, len(self.simulation.grid)
        epe, ene, netted = np.zeros((len(edges) - 1, dates)), np.zeros(dates), np.zeros(dates)
        for _, layers, (given_default, given_survival) in self.outcomes(cube, agreement.grade):
            owed = self.owed(layers, more, margining)
            positive, negative = expected_exposures(*owed, edges, dates)
            if not agreement.nets:
                negative = expected_exposures(layers[1], more[1], edges, dates)[1]
            epe, ene = epe + given_default * positive, ene + given_survival * negative
            if not is_trial:
                uncovered = expected_exposures(layers[0], more[0], edges, dates)[0] if csa else positive
                netted += given_default * uncovered.mean(axis=0)
        held = self.opening_balance(csa, npv) * self.prices.spots[csa.currency] if csa else 0.0
        ead = (
            exposure_at_default(self.environment, totals.sizes, totals.trade_npvs, csa, held)
            if agreement.nets
            else totals.ead
        )
        maturity = totals.sizes.maturity(self.environment)
        result = Exposure(npv, epe, ene, totals.annuity, held, ead, maturity, totals.last_day, totals.trade_npvs)
        if is_trial:
            return result
        return result._replace(pfe=self._pfe(add_layers(owed[:1], owed[1:])[0]), epe_netted=netted)

    def outcomes(self, cube: Cube, grade: str) -> Iterator[Outcome]:
        """As ever fewer triggers are hit, ending with all the trades."""
        outcome, transitions = Outcome(frozenset({""}), cube.layers[""], np.ones((2, 1))), self.environment.transitions
        if transitions and len(cube.layers) > 1:
            unhit = {name: transitions.untriggered(grade, name, self.simulation.days) for name in cube.layers if name}
            for name in sorted(
                unhit, key=lambda name: (GRADES.index(name) >= GRADES.index(grade), -GRADES.index(name))
            ):
                yield outcome._replace(probability=outcome.probability - unhit[name])
                outcome = Outcome(outcome.triggers | {name}, add_layers(outcome.layers, cube.layers[name]), unhit[name])
        yield outcome

    def opening_balance(self, csa: Csa, npv: float) -> float:
        return csa.required(npv / self.prices.spots[csa.currency]) if csa.balance is None else csa.balance

    def margining(self, csa: Csa, npv: float, last_day: int) -> Margining:
        """Once the last payment is made, collateral goes back whatever the minimum transfer."""
        now, earlier = self._timeline(0), self._timeline(csa.look_back)
        return Margining(
            now.deflator(csa.currency),
            self.prices.unit_value(csa.currency, now.days),
            earlier.deflator(csa.currency),
            self.prices.unit_value(csa.currency, earlier.days),
            (int(earlier.days.searchsorted(1)), int(earlier.days.searchsorted(max(last_day, 1)))),
            (self.opening_balance(csa, npv), csa.required(0.0) if self.environment.keeps_independent_amount else 0.0),
            (csa.threshold_receive, csa.threshold_post, csa.mta_receive, csa.mta_post, csa.independent_amount),
        )

    def owed(self, layers: Layers, more: Layers, margining: Margining | None) -> tuple[Floats, Floats]:
        """Two cubes' value less the collateral, as two terms to add."""
        if not margining:
            return layers[0], more[0]
        return collateralised((layers[0], more[0]), (layers[1], more[1]), *margining), self.nothing

    def _pfe(self, values: Floats) -> Floats:
        live, pfe = len(values), np.zeros(len(self.simulation.grid))
        if live:
            undiscounted = upper_quantile(values / self.timelines.back(0).deflator(0)[:live])
            pfe[:live] = undiscounted / self.prices.unit_value(0, self.simulation.grid[:live])
        return pfe

    def alone(self, cube: Cube, agreement: Agreement) -> Exposure:
        """As if the netting set held nothing else, and so not today's balance either."""
        csa = agreement.csa and agreement.csa._replace(balance=None)
        return self.exposure(cube, agreement._replace(csa=csa), is_trial=True)

    def standalone(self, trade: ResolvedTrade, agreement: Agreement) -> Standalone:
        cube = self.cube([trade], agreement)
        exposure = self.alone(cube, agreement)
        gross = self.alone(cube, agreement._replace(csa=None)) if agreement.csa else exposure
        return Standalone(exposure.epe.mean(axis=0), exposure.ene, gross.epe.mean(axis=0))
