"""From a cube to exposure: what is owed on default, after netting, collateral and initial margin."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital import imm
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.agreement import NEGATIVE, POSITIVE, Agreement
from livexva_engine.exposure.cube import REAL_WORLD, Cube, View
from livexva_engine.exposure.ead import exposure_at_default, projected_ead
from livexva_engine.exposure.exposure import AtDefault, Exposure, Standalone, Tail
from livexva_engine.exposure.initial_margin import NO_ROWS, InitialMargin, initial_margin
from livexva_engine.exposure.profiles import expected_exposures, one_side, upper_tail
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.valuation import add_layers
from livexva_engine.pacing import cached_property
from livexva_engine.products.resolved import ResolvedTrade

NO_TILTS: Floats = np.zeros((2, 0, 0), np.float32)
_NOISE = 0.01  # of the peak
_Terms = tuple[Floats, Floats]  # two cubes [date, path] to add


class CloseOut:
    """Of `cube` with `extra` in it, without building their sum. PFE, initial margin and capital take no credit for
    downgrade triggers."""

    def __init__(self, simulator: Simulator, cube: Cube, agreement: Agreement, extra: Cube | None = None) -> None:
        self._totals = cube.totals + extra.totals if extra else cube.totals
        if extra and len(cube.layers | extra.layers) > 1:
            cube, extra = cube + extra, None
        self._simulator, self._cube, self._extra, self._agreement = simulator, cube, extra, agreement
        self._csa, self._npv = agreement.csa_in_use(len(self._totals.trade_npvs)), float(self._totals.trade_npvs.sum())
        self._sampling = simulator.simulation.batch_edges, len(simulator.simulation.grid)

    def _seen(self, view: View) -> CloseOut:
        simulator = self._simulator.real_world if isinstance(view, str) else self._simulator.after(view)
        return CloseOut(simulator, self._cube.seen(view), self._agreement, self._extra and self._extra.seen(view))

    @property
    def _more(self) -> list[Floats]:
        return self._extra.layers[""] if self._extra else [self._simulator.nothing] * 3

    @cached_property
    def _initial_margin(self) -> tuple[InitialMargin | None, Floats | None]:
        is_posted = self._csa and self._csa.initial_margin
        layers = self._cube.whole() if is_posted else []
        return initial_margin(self._csa, self._simulator.simulation.grid, layers, self._more)

    @property
    def margin(self) -> InitialMargin | None:
        return self._initial_margin[0]

    @cached_property
    def _outcomes(self) -> list[tuple[Floats, _Terms, tuple[_Terms, _Terms]]]:
        """Each one's probabilities, its value, and by side its value less collateral. The last has all the trades."""
        simulator, more, found = self._simulator, self._more, []
        margining = self._csa and simulator.margining(self._csa, self._npv, self._totals.last_day)
        for _, layers, probability in simulator.outcomes(self._cube, self._agreement.grade):
            owed = simulator.owed(layers, more, margining)
            found.append(
                (probability, (layers[0], more[0]), (owed, owed if self._agreement.nets else (layers[1], more[1])))
            )
        return found

    def _unmargined(self) -> Iterator[tuple[Floats, Floats, Floats]]:
        """For each outcome: its probabilities, and EPE [batch, date] and ENE before initial margin."""
        for probability, _, (owed, owing) in self._outcomes:
            positive, negative = expected_exposures(*owed, *self._sampling)
            yield probability, positive, negative if owing is owed else expected_exposures(*owing, *self._sampling)[1]

    def _side(self, side: int, margin: InitialMargin | None, tilts: Floats, is_netted: bool = False) -> list[Floats]:
        """As `one_side`, over the outcomes; if `is_netted`, of the value before collateral."""
        sums, cover = [np.zeros(1), np.zeros(1)], margin.on(side) if margin else NO_ROWS
        for probability, value, owed in self._outcomes:
            parts = one_side(*(value if is_netted else owed[side]), 1.0 - 2 * side, cover, tilts, *self._sampling)
            sums = [total + probability[side] * part for total, part in zip(sums, parts, strict=True)]
        return sums

    def _at_default(self, side: int, is_trial: bool) -> AtDefault | None:
        """Initial margin was set before the default, and so before any jump. Where a negative intensity takes a
        date's exposure below zero, it is zero."""
        if not (default := self._agreement.defaults[side]):
            return None
        tilts = self._simulator.timelines.tilts(default) if default.tilts_paths else NO_TILTS
        after = self._seen(default.jumps) if default.jumps else self
        mean, tilted = after._side(side, self.margin, tilts)
        profile, netted = mean.mean(axis=0), None
        if side == POSITIVE and not is_trial:
            netted = np.maximum(after._side(side, None, tilts, True)[0].mean(axis=0) if self._csa else profile, 0.0)
        is_floored = bool(profile.min() < -_NOISE * np.abs(profile).max())
        return AtDefault(mean * (profile >= 0), tilted * (profile >= 0), netted, is_floored)

    def exposure(self, is_trial: bool = False) -> Exposure:
        """A trial leaves out the tail, and exposure without collateral."""
        simulator, totals, csa, (margin, mean_margin) = self._simulator, self._totals, self._csa, self._initial_margin
        environment, dates = simulator.environment, self._sampling[1]
        epe, funding = np.zeros((len(self._sampling[0]) - 1, dates)), np.zeros((2, dates))
        for (given_default, given_survival), positive, negative in self._unmargined():
            epe += given_default * positive
            funding += given_survival * (whole := np.array([positive.mean(axis=0), negative]))
        ene, netted, interest = funding[NEGATIVE], epe.mean(axis=0), None
        if csa and (not is_trial or csa.spread is not None):
            netted, balance = np.zeros(dates), funding[NEGATIVE] - funding[POSITIVE]
            for (given_default, given_survival), value, _ in self._outcomes:
                positive, negative = expected_exposures(*value, *self._sampling)
                netted += given_default * positive.mean(axis=0)
                balance += given_survival * (positive.mean(axis=0) - negative)
            interest = None if csa.spread is None else csa.spread * balance
        received, uncovered = np.zeros(dates), whole[POSITIVE]
        if margin and mean_margin is not None:
            if margin.covers[POSITIVE]:
                epe, received = self._side(POSITIVE, margin, NO_TILTS)[0], mean_margin
                uncovered = epe.mean(axis=0)
            if margin.covers[NEGATIVE]:
                ene = self._side(NEGATIVE, margin, NO_TILTS)[0].mean(axis=0)

        held = simulator.opening_balance(csa, self._npv) * simulator.prices.spots[csa.currency] if csa else 0.0
        ead, projected = totals.ead, np.zeros((2, dates)) + totals.projected if environment.projects_ead else None
        if self._agreement.nets:
            ead = exposure_at_default(environment, totals.sizes, totals.trade_npvs, csa, held, float(received[0]))
            if run_off := totals.sizes.run_off:
                owed, trades = whole[POSITIVE] - whole[NEGATIVE], len(totals.trade_npvs)
                projected = projected_ead(environment, run_off, csa, trades, owed, uncovered, received)
        return Exposure(
            *(self._npv, epe, ene, totals.annuity, held, ead, totals.sizes.maturity(environment)),
            *(totals.last_day, totals.trade_npvs, funding),
            at_default=(self._at_default(POSITIVE, is_trial), self._at_default(NEGATIVE, is_trial)),
            collateral_interest=interest,
            initial_margin=mean_margin,
            posts_margin=bool(margin and margin.covers[NEGATIVE]),
            projected=projected,
            tail=None if is_trial else (self._seen(REAL_WORLD) if environment.real_world else self)._tail(),
            epe_netted=None if is_trial else netted,
        )

    def _tail(self) -> Tail:
        simulator, grid, owed = self._simulator, self._simulator.simulation.grid, self._outcomes[-1][2][POSITIVE]
        (values,), profiles = add_layers(owed[:1], owed[1:]), np.zeros((3, len(grid)))
        if not (live := len(values)):
            return Tail(profiles[0], profiles[1], 0.0)
        if self.margin and len(cover := self.margin.on(POSITIVE)[:live]):
            (values,) = add_layers([values], [-cover.astype(float)])
        values = values / simulator.timelines.back(0).deflator(0)[:live]
        first_year = slice(min(int(grid.searchsorted(YEAR)) + 1, live))
        profiles[2, first_year] = np.maximum(values[first_year], 0.0).mean(axis=1)
        profiles[:2, :live] = upper_tail(values, simulator.environment.pfe_quantile)
        profiles /= simulator.prices.unit_value(0, grid)
        days = imm.days_until(grid, self._totals.last_day)
        return Tail(profiles[0], profiles[1], imm.effective_epe(days / YEAR, profiles[2, : len(days)]))


def alone(simulator: Simulator, cube: Cube, agreement: Agreement) -> Exposure:
    """As if the netting set held nothing else, and so not today's balance either."""
    csa = agreement.csa and agreement.csa._replace(balance=None)
    return CloseOut(simulator, cube, agreement._replace(csa=csa)).exposure(is_trial=True)


def standalone(simulator: Simulator, trade: ResolvedTrade, agreement: Agreement) -> Standalone:
    cube = simulator.cube([trade], agreement, for_pfe=False)
    exposure = alone(simulator, cube, agreement)
    gross = alone(simulator, cube, agreement._replace(csa=None)) if agreement.csa else exposure
    return Standalone(exposure.loss(POSITIVE), exposure.loss(NEGATIVE), gross.loss(POSITIVE), gross.epe.mean(axis=0))
