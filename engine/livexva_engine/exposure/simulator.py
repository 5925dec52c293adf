"""From trades to a cube, on the paths of one environment."""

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
from livexva_engine.exposure.cube import REAL_WORLD, Cube, Layered, Totals, View
from livexva_engine.exposure.ead import Ead, Sizes, exposure_at_default, projected_ead
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.fast import FastPath
from livexva_engine.exposure.profiles import expected_exposures
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.timeline import Timeline, Timelines
from livexva_engine.exposure.valuation import Valued, add_layers, value_trades
from livexva_engine.models.model import Jumps
from livexva_engine.models.real_world import RealWorld, real_means, with_volatilities
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.pacing import cached_property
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
        self.jumps: Floats | None = None  # [asset], if values on the grid are those just after a default

    def after(self, jumps: Jumps) -> Simulator:
        """Values just after a default. Those of a margin period earlier are still from before it."""
        if not jumps:
            return self
        factors = self.environment.model.after_jumps(jumps)

        def jumped(simulator: Simulator) -> Simulator:
            (other := copy.copy(simulator)).jumps = factors
            return other

        result = jumped(self)
        result.regulatory = [bump._replace(simulator=jumped(bump.simulator)) for bump in self.regulatory]
        return result

    @cached_property
    def real_world(self) -> Simulator:
        given, pricing, other = self.environment.real_world, self.timelines.scenarios, copy.copy(self)
        drawn = self.timelines.redrawn(with_volatilities(pricing.model, given))
        other.timelines = Timelines(RealWorld(pricing, drawn, real_means(pricing, drawn, self.prices, given)))
        return other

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

    @cached_property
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
        """For the layers that exposure is read from."""
        linger = csa.look_back if csa and not self.environment.flows_paid_in_margin_period else 0
        now = FastPath(self._timeline(0), linger, self.jumps)
        return [now, FastPath(self._timeline(csa.look_back))] if csa else [now]

    def _all_paths(self, csa: Csa | None) -> list[FastPath]:
        with_payments = [FastPath(self._timeline(0), csa.look_back)] if csa and csa.initial_margin else []
        return self.paths(csa) + with_payments

    def cube(
        self, trades: Sequence[ResolvedTrade], agreement: Agreement, for_pfe: bool = True, valued: Valued | None = None
    ) -> Cube:
        """Unless it is `for_pfe`, it has no real-world view. Trades that net, and have no triggers, may come already
        `valued` on `paths`."""
        if agreement.nets:
            return self._netted(trades, agreement, for_pfe, valued)
        alone = (self._unnetted(part, agreement, for_pfe) for part in ([], *([trade] for trade in trades)))
        return functools.reduce(operator.add, alone)

    def _netted(
        self, trades: Sequence[ResolvedTrade], agreement: Agreement, for_pfe: bool, valued: Valued | None = None
    ) -> Cube:
        csa, groups = agreement.csa, dict[str, list[int]]({"": []})
        for number, trade in enumerate(trades):
            groups.setdefault(trade.trigger, []).append(number)
        seen: dict[View, list[FastPath]] = {jumps: self.after(jumps).paths(csa)[:1] for jumps in agreement.jumps}
        if for_pfe and self.environment.real_world:
            seen[REAL_WORLD] = self.real_world._all_paths(csa)
        paths, views = self._all_paths(csa), dict[View, Layered]({view: {} for view in seen})
        layers, npvs, annuity = {}, np.zeros(len(trades)), np.zeros(len(self.simulation.grid))
        for trigger, numbers in groups.items():
            group = [trades[number] for number in numbers]
            layers[trigger], npvs[numbers], priced = valued or value_trades(paths, self.prices, group)
            if rest := paths[len(layers[trigger]) :]:
                layers[trigger] = layers[trigger] + value_trades(rest, self.prices, group).layers
            annuity += sum(self._onto_grid(part.flows["pay"], part.annuity) for part in priced)
            for view, own_paths in seen.items():
                own = value_trades(own_paths, self.prices, group).layers
                if view == REAL_WORLD:  # a regression on its paths would move today's value of a right
                    own[0][:1] = layers[trigger][0][:1]
                views[view][trigger] = own + layers[trigger][len(own) : 2]
        last_day = max((trade.last_day for trade in trades), default=0)
        return Cube(layers, Totals(npvs, annuity, Sizes.of(self.environment, trades), last_day, Ead()), views)

    def _unnetted(self, trades: Sequence[ResolvedTrade], agreement: Agreement, for_pfe: bool) -> Cube:
        """Of one trade, or none."""

        def apart(layers: Layered) -> Layered:
            return {key: [np.maximum(values, 0.0), np.minimum(values, 0.0)] for key, (values,) in layers.items()}

        cube = self._netted(trades, agreement, for_pfe)
        totals = replace(
            cube.totals, ead=exposure_at_default(self.environment, cube.totals.sizes, cube.totals.trade_npvs)
        )
        if run_off := totals.sizes.run_off:
            edges, dates = self.simulation.batch_edges, len(self.simulation.grid)
            batches, ene = expected_exposures(cube.whole()[0], self.nothing, edges, dates)
            epe = batches.mean(axis=0)
            totals = replace(totals, projected=projected_ead(self.environment, run_off, None, 1, epe - ene, epe, 0.0))
        return Cube(apart(cube.layers), totals, {view: apart(layers) for view, layers in cube.views.items()})

    def _onto_grid(self, days: Ints, amounts: Floats) -> Floats:
        """Shares each amount between the grid dates on either side; any past the grid is left out."""
        dates = len(self.simulation.grid)
        share, left = np.modf(np.interp(days, self.simulation.grid, np.arange(dates), right=dates))
        rows, later = left.astype(int), amounts * share
        shared = np.bincount(rows, amounts - later, dates + 2) + np.bincount(rows + 1, later, dates + 2)
        return shared[:dates].astype(float)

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
            self.prices.unit_value(csa.currency, now.days) * (1.0 if self.jumps is None else self.jumps[csa.currency]),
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
