"""From trades to a cube, and from a cube to exposure."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.capital import sa_ccr
from livexva_engine.capital.charges import discounted_maturity, effective_maturity
from livexva_engine.capital.rules import GRADES
from livexva_engine.exposure.agreement import Agreement, Csa
from livexva_engine.exposure.collateral import collateralised
from livexva_engine.exposure.cube import Cube, Totals
from livexva_engine.exposure.environment import Environment
from livexva_engine.exposure.exposure import Exposure, Standalone
from livexva_engine.exposure.fast import FastPath
from livexva_engine.exposure.profiles import expected_exposures, upper_quantile
from livexva_engine.exposure.timeline import Timelines
from livexva_engine.exposure.valuation import add_layers, value_trades
from livexva_engine.models.scenarios import Scenarios
from livexva_engine.products.resolved import ResolvedTrade

Layers = Sequence[Floats]


class Simulator:
    def __init__(self, environment: Environment, like: Sequence[Simulator] = ()) -> None:
        """Shares the paths of one of `like` with the same model, so a curve or spot quote simulates nothing."""
        self._environment, self.prices, self.simulation = environment, environment.prices, environment.simulation
        self._key = environment.model.key, environment.simulation
        shared: Timelines | None = next((other.timelines for other in like if other._key == self._key), None)
        self.timelines: Timelines = shared or Timelines(Scenarios(environment.model, self.simulation))
        self._nothing = np.zeros((0, self.simulation.paths))

    def cube(self, trades: Sequence[ResolvedTrade], agreement: Agreement) -> Cube:
        if agreement.nets:
            return self._netted(trades, agreement.csa)
        empty = replace(self._netted([], None), layers={"": [self._nothing] * 2})
        return functools.reduce(operator.add, map(self._unnetted, trades), empty)

    def _netted(self, trades: Sequence[ResolvedTrade], csa: Csa | None) -> Cube:
        linger = csa.look_back if csa and not self._environment.flows_paid_in_margin_period else 0
        paths = [
            FastPath(self.timelines.back(0), linger),
            *([FastPath(self.timelines.back(csa.look_back))] if csa else []),
        ]
        groups: dict[str, list[int]] = {"": []}
        for number, trade in enumerate(trades):
            groups.setdefault(trade.termination.trigger if trade.termination else "", []).append(number)
        layers, npvs, annuity = {}, np.zeros(len(trades)), np.zeros(len(self.simulation.grid))
        for trigger, numbers in groups.items():
            layers[trigger], npvs[numbers], priced = value_trades(paths, self.prices, [trades[n] for n in numbers])
            annuity += sum(self._onto_grid(part.flows["pay"], part.annuity) for part in priced)
        positions = [terms for trade in trades for terms in trade.positions]
        sizes = [(self.prices.notional(terms), terms.maturity) for terms in positions if terms.weighs]
        totals = Totals(
            npvs,
            annuity,
            sa_ccr.EffectiveNotionals.of(self.prices.positions(positions)),
            sum(size for size, _ in sizes),
            sum(size * maturity for size, maturity in sizes),
            max((trade.last_day for trade in trades), default=0),
        )
        return Cube(layers, totals)

    def _unnetted(self, trade: ResolvedTrade) -> Cube:
        cube = self._netted([trade], None)
        ead, years, _ = self._regulatory(cube.totals, Agreement(), 0.0)
        layers = {
            trigger: [np.maximum(values, 0.0), np.minimum(values, 0.0)] for trigger, (values,) in cube.layers.items()
        }
        return Cube(layers, replace(cube.totals, ead=ead, exposure_years=years))

    def _onto_grid(self, days: Ints, amounts: Floats) -> Floats:
        """Shares each amount between the grid dates on either side; any past the grid is left out."""
        dates = len(self.simulation.grid)
        share, left = np.modf(np.interp(days, self.simulation.grid, np.arange(dates), right=dates))
        rows, later = left.astype(int), amounts * share
        shared = np.bincount(rows, amounts - later, dates + 2) + np.bincount(rows + 1, later, dates + 2)
        return shared[:dates].astype(float)

    def exposure(self, cube: Cube, agreement: Agreement, extra: Cube | None = None, is_trial: bool = False) -> Exposure:
        """Of `cube` with `extra` in it, without building their sum. PFE is as if no downgrade trigger were hit."""
        totals, csa = cube.totals + extra.totals if extra else cube.totals, agreement.csa
        if csa and not (len(totals.trade_npvs) or csa.independent_amount or csa.balance):
            csa = None  # an idle CSA needs no market
            agreement = agreement._replace(csa=None)
        if extra and len(cube.layers | extra.layers) > 1:
            cube, extra = cube + extra, None
        npv, edges, dates = float(totals.trade_npvs.sum()), self.simulation.batch_edges, len(self.simulation.grid)
        balance = 0.0
        if csa:
            balance = csa.required(npv / self.prices.spots[csa.currency]) if csa.balance is None else csa.balance
        epe, ene, netted = np.zeros((len(edges) - 1, dates)), np.zeros(dates), np.zeros(dates)
        for layers, (given_default, given_survival) in self._outcomes(cube, agreement.grade):
            more = extra.layers[""] if extra else [self._nothing] * 2
            owed = (
                (self._collateralised(layers, more, csa, balance, totals.last_day), self._nothing)
                if csa
                else (layers[0], more[0])
            )
            positive, negative = expected_exposures(*owed, edges, dates)
            if not agreement.nets:
                negative = expected_exposures(layers[1], more[1], edges, dates)[1]
            epe, ene = epe + given_default * positive, ene + given_survival * negative
            if not is_trial:
                uncovered = expected_exposures(layers[0], more[0], edges, dates)[0] if csa else positive
                netted += given_default * uncovered.mean(axis=0)
        held = balance * self.prices.spots[csa.currency] if csa else 0.0
        result = Exposure(
            npv,
            epe,
            ene,
            totals.annuity,
            held,
            *self._regulatory(totals, agreement, held),
            totals.last_day,
            totals.trade_npvs,
        )
        return (
            result if is_trial else result._replace(pfe=self._pfe(add_layers(owed[:1], owed[1:])[0]), epe_netted=netted)
        )

    def _outcomes(self, cube: Cube, grade: str) -> Iterator[tuple[Layers, Floats]]:
        """The trades that are left as ever fewer triggers are hit, ending with all of them, each with its probability
        [2, date] given the counterparty's default and given its survival."""
        layers, transitions = cube.layers[""], self._environment.transitions
        reached = np.ones((2, 1))
        if transitions and len(cube.layers) > 1:
            unhit = {name: transitions.untriggered(grade, name, self.simulation.days) for name in cube.layers if name}
            for trigger in sorted(
                unhit, key=lambda name: (GRADES.index(name) >= GRADES.index(grade), -GRADES.index(name))
            ):
                yield layers, reached - unhit[trigger]
                layers, reached = add_layers(layers, cube.layers[trigger]), unhit[trigger]
        yield layers, reached

    def _collateralised(self, layers: Layers, more: Layers, csa: Csa, balance: float, last_day: int) -> Floats:
        """Once the last payment is made, collateral goes back whatever the minimum transfer."""
        now, earlier = self.timelines.back(0), self.timelines.back(csa.look_back)
        return collateralised(
            (layers[0], more[0]),
            (layers[1], more[1]),
            now.deflator(csa.currency),
            self.prices.unit_value(csa.currency, now.days),
            earlier.deflator(csa.currency),
            self.prices.unit_value(csa.currency, earlier.days),
            (int(earlier.days.searchsorted(1)), int(earlier.days.searchsorted(max(last_day, 1)))),
            (balance, csa.required(0.0) if self._environment.keeps_independent_amount else 0.0),
            (csa.threshold_receive, csa.threshold_post, csa.mta_receive, csa.mta_post, csa.independent_amount),
        )

    def _pfe(self, values: Floats) -> Floats:
        live, pfe = len(values), np.zeros(len(self.simulation.grid))
        if live:
            undiscounted = upper_quantile(values / self.timelines.back(0).deflator(0)[:live])
            pfe[:live] = undiscounted / self.prices.unit_value(0, self.simulation.grid[:live])
        return pfe

    def _regulatory(self, totals: Totals, agreement: Agreement, held: float) -> tuple[float, float, float]:
        """EAD, M·DF(M)·EAD and M. A set is margined only if the counterparty has to post."""
        maturity, csa = effective_maturity(totals.notional, totals.notional_years), agreement.csa
        if not agreement.nets:
            return totals.ead, totals.exposure_years, maturity
        nica, margin = 0.0, None
        if csa and math.isfinite(csa.threshold_receive):
            spot, floor = (
                self.prices.spots[csa.currency],
                sa_ccr.mpor_floor(large_or_illiquid=len(totals.trade_npvs) > sa_ccr.RULES["large_netting_set"]),
            )
            nica = csa.independent_amount * spot
            margin = sa_ccr.Margin(csa.threshold_receive * spot, csa.mta_receive * spot, max(csa.mpor_days, floor))
        ead = sa_ccr.exposure_at_default(
            totals.notionals, float(totals.trade_npvs.sum()), held - nica, nica, margin
        ).ead
        return ead, ead * discounted_maturity(maturity), maturity

    def alone(self, cube: Cube, agreement: Agreement) -> Exposure:
        """As if the netting set held nothing else, and so not today's balance either."""
        csa = agreement.csa and agreement.csa._replace(balance=None)
        return self.exposure(cube, agreement._replace(csa=csa), is_trial=True)

    def standalone(self, trade: ResolvedTrade, agreement: Agreement) -> Standalone:
        cube = self.cube([trade], agreement)
        exposure = self.alone(cube, agreement)
        gross = self.alone(cube, agreement._replace(csa=None)) if agreement.csa else exposure
        return Standalone(exposure.epe.mean(axis=0), exposure.ene, gross.epe.mean(axis=0))
