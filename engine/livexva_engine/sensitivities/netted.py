"""A netting set's expected exposure as a function of its values: its adjoint, and its change when they are bumped."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import SINGLE, Floats
from livexva_engine.compiled import F2, FLOAT, SINGLE2, kernel
from livexva_engine.exposure.agreement import NEGATIVE, POSITIVE, Csa
from livexva_engine.exposure.close_out import NO_TILTS
from livexva_engine.exposure.collateral import Margining, collateral_seeds, moved_exposures
from livexva_engine.exposure.initial_margin import NO_ROWS, InitialMargin
from livexva_engine.exposure.profiles import one_side
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.models.intensity import Default
from livexva_engine.pacing import cached_property
from livexva_engine.products.stack import key_of
from livexva_engine.sensitivities.parts import Moves, Values

_PROBE = 0.25  # of the minimum transfer, or of a typical value: enough to take in many jumps, and little curvature
_SAMPLE = 64  # paths


class Seeds(NamedTuple):
    """The slopes of one side's expected exposure on each date."""

    layers: list[Floats]  # [date, path]: in that date's values, in single precision
    npv: Floats  # [date]: in today's value, through the opening balance
    keys: Floats  # [term, date]: the logarithms that convert collateral
    logs: Floats  # [term, date]: in those


class Conditions(NamedTuple):
    """What exposure depends on, besides values and collateral."""

    tilts: Floats = NO_TILTS
    margin: InitialMargin | None = None

    @classmethod
    def of(cls, simulator: Simulator, default: Default | None, margin: InitialMargin | None) -> Conditions:
        return cls(simulator.timelines.tilts(default) if default and default.tilts_paths else NO_TILTS, margin)


@kernel(SINGLE2(F2, SINGLE2, FLOAT))
def _uncovered_seeds(values: Floats, path_weights: Floats, side: float) -> Floats:
    seeds = np.empty(values.shape, SINGLE)
    for k in range(len(values)):
        weights = path_weights[min(k, len(path_weights) - 1)]
        for p in range(len(weights)):
            seeds[k, p] = side * weights[p] if side * values[k, p] > 0 else 0.0
    return seeds


class Netted:
    def __init__(
        self, simulator: Simulator, csa: Csa | None, values: Values, last_day: int, conditions: Conditions
    ) -> None:
        self._simulator, self._csa, self._values, self._last_day = simulator, csa, values, last_day
        self._dates, (self._tilts, self._margin) = len(simulator.simulation.grid), conditions

    def _cover(self, side: int) -> tuple[Floats, Floats]:
        """The initial margin against that side, and its slopes."""
        return (self._margin.on(side), self._margin.slopes) if self._margin else (NO_ROWS, NO_ROWS)

    @cached_property
    def _weights(self) -> Floats:
        """[date, path]; one row serves every date."""
        weights = self._simulator.simulation.weights.astype(SINGLE)
        if not self._tilts.size:
            return weights[None]
        tilted = self._tilts[0] + self._tilts[1]
        tilted += 1
        tilted *= weights
        return tilted

    @cached_property
    def _owed(self) -> tuple[Floats, Floats]:
        return self._simulator.owed(self._values.layers, [self._simulator.nothing] * 2, self._margining)

    def profile(self, side: int) -> tuple[Floats, Floats]:
        """[date], and what each tilt adds to it, [2, date]."""
        edges = self._simulator.simulation.batch_edges
        batches, tilted = one_side(*self._owed, 1.0 - 2 * side, self._cover(side)[0], self._tilts, edges, self._dates)
        return batches.mean(axis=0), tilted

    @cached_property
    def profiles(self) -> Floats:
        """[side, date]"""
        return np.array([self.profile(side)[0] for side in (POSITIVE, NEGATIVE)])

    @cached_property
    def _margining(self) -> Margining | None:
        return self._csa and self._simulator.margining(self._csa, self._values.npv, self._last_day)

    def changes(
        self, side: int, moves: tuple[Moves, Moves], shifted: Mapping[int, Simulator]
    ) -> Callable[[], tuple[Floats, dict[int, Floats]]]:
        """Prepares the kernels that find one side's profile, and its change under each shift that has any. What a shift
        of prices does to the collateral's currency is left to the seeds."""
        csa, base = self._csa, self._simulator
        converting = {
            number: self._moved(side, other, moves, [number])
            for number, other in shifted.items()
            if csa and csa.currency in other.scaled_assets
        }
        numbers = sorted({*moves[0].spans, *moves[1].spans} - {*converting})
        unconverted = self._moved(side, base, moves, numbers)

        def find() -> tuple[Floats, dict[int, Floats]]:
            profile, found = unconverted()
            changes = dict(zip(numbers, found, strict=True))
            for number, moved in converting.items():
                converted, (change,) = moved()
                changes[number] = converted - profile + change
            return profile, changes

        return find

    def _moved(
        self, side: int, simulator: Simulator, moves: tuple[Moves, Moves], numbers: list[int]
    ) -> Callable[[], tuple[Floats, Floats]]:
        (layers, npv), csa, nothing = self._values, self._csa, self._simulator.nothing
        spans, openings = np.zeros((len(numbers), 2, 2, 2), np.int64), np.zeros(len(numbers))
        for row, number in enumerate(numbers):
            for which, part in enumerate(moves):
                if found := part.spans.get(number):
                    spans[row, which, : len(found)] = found
            if csa:
                openings[row] = simulator.opening_balance(csa, npv + sum(part.npvs.get(number, 0.0) for part in moves))
        none = np.zeros(self._dates)
        margining = (
            simulator.margining(csa, npv, self._last_day)
            if csa
            else Margining(
                nothing, none, nothing, none, (self._dates, self._dates), (0.0, 0.0), (0.0, 0.0, 0.0, 0.0, 0.0)
            )
        )
        rows, (cover, slopes), sign = (moves[0].rows, moves[1].rows), self._cover(side), 1.0 - 2 * side
        weights, has_csa = self._weights, bool(csa)
        return lambda: moved_exposures(
            layers[0], layers[-1], rows, spans, openings, weights, cover, slopes, sign, has_csa, *margining
        )

    @cached_property
    def _typical_value(self) -> float:
        """In the CSA's currency."""
        assert self._csa
        largest = np.abs(self._values.layers[1][:, :_SAMPLE]).mean(axis=1).max(initial=0.0)
        return float(largest) / self._simulator.prices.spots[self._csa.currency]

    @property
    def minimum_transfer(self) -> float:
        """The larger one, over a typical value."""
        least = max(self._csa.mta_receive, self._csa.mta_post) if self._csa else 0.0
        return least and least / (self._typical_value or least)

    def seeds(self, side: int, as_shares: bool = False) -> Seeds:
        simulator, csa, (layers, npv) = self._simulator, self._csa, self._values
        weights, sign, none = self._weights, 1.0 - 2 * side, np.zeros((0, self._dates))
        if not csa:
            return Seeds([_uncovered_seeds(layers[0], weights, sign)], np.zeros(self._dates), none, none)
        margining, spot = simulator.margining(csa, npv, self._last_day), simulator.prices.spots[csa.currency]
        step = _PROBE * min(self.minimum_transfer, 1.0) * self._typical_value
        higher, lower = (simulator.opening_balance(csa, npv + change * spot) for change in (step, -step))
        cover, slopes = self._cover(side)
        *on_layers, on_rest = collateral_seeds(
            layers[0], layers[1], weights, cover, slopes, sign, as_shares, (step, higher, lower), *margining
        )
        on_unit, on_earlier_unit, on_opening = on_rest
        owed = npv / spot + csa.independent_amount
        passes = float(owed >= csa.threshold_receive or owed <= -csa.threshold_post)
        if as_shares and npv:
            passes = csa._replace(independent_amount=0.0).required(npv / spot) * spot / npv
        on_npv, grid = on_opening * passes / spot * (csa.balance is None), simulator.simulation.grid
        keys = key_of(csa.currency, np.array([grid, np.maximum(grid - csa.look_back, 0), 0 * grid]))
        return Seeds(on_layers, on_npv, keys, np.array([on_unit, on_earlier_unit, -on_npv * npv]))
