"""A netting set's expected exposure as a function of its values: its adjoint, and its change when they are bumped."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.compiled import F1, F2, FLOAT, kernel
from livexva_engine.exposure.agreement import Csa
from livexva_engine.exposure.collateral import collateral_seeds
from livexva_engine.exposure.profiles import expected_exposures
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.products.stack import key_of
from livexva_engine.sensitivities.parts import Values

POSITIVE, NEGATIVE = 0, 1  # the sides: EPE and ENE


class Seeds(NamedTuple):
    """The slopes of one side's expected exposure on each date."""

    layers: list[Floats]  # [date, path]: in that date's values
    npv: Floats  # [date]: in today's value, through the opening balance
    keys: Floats  # [term, date]: the logarithms that convert collateral
    logs: Floats  # [term, date]: in those


@kernel(F2(F2, F1, FLOAT))
def _uncovered_seeds(values: Floats, weights: Floats, side: float) -> Floats:
    seeds = np.empty(values.shape)
    for k in range(len(values)):
        for p in range(len(weights)):
            seeds[k, p] = side * weights[p] if side * values[k, p] > 0 else 0.0
    return seeds


class Netted:
    def __init__(self, simulator: Simulator, csa: Csa | None, values: Values, last_day: int) -> None:
        self._simulator, self._csa, self._values, self._last_day = simulator, csa, values, last_day
        self._dates = len(simulator.simulation.grid)

    @cached_property
    def profiles(self) -> Floats:
        """[side, date]"""
        return self._profiles(self._simulator, None)

    def _profiles(self, simulator: Simulator, move: Values | None) -> Floats:
        more, change = move or ([simulator.nothing] * 2, 0.0)
        margining = self._csa and simulator.margining(self._csa, self._values.npv + change, self._last_day)
        owed = simulator.owed(self._values.layers, more, margining)
        positive, negative = expected_exposures(*owed, simulator.simulation.batch_edges, self._dates)
        return np.array([positive.mean(axis=0), negative])

    def change(self, move: Values | None, shifted: Simulator) -> Floats:
        """In the profiles. What a shift of prices does to the collateral's currency is left to the seeds."""
        if self._csa and self._csa.currency in shifted.scaled_assets:
            return self._profiles(shifted, move) - self.profiles
        return self._profiles(self._simulator, move) - self.profiles if move else np.zeros((2, self._dates))

    def seeds(self, side: int, as_shares: bool = False) -> Seeds:
        simulator, csa, (layers, npv) = self._simulator, self._csa, self._values
        weights, sign, none = simulator.simulation.weights, 1.0 - 2 * side, np.zeros((0, self._dates))
        if not csa:
            return Seeds([_uncovered_seeds(layers[0], weights, sign)], np.zeros(self._dates), none, none)
        margining, spot = simulator.margining(csa, npv, self._last_day), simulator.prices.spots[csa.currency]
        *on_layers, (on_unit, on_earlier_unit, on_opening) = collateral_seeds(
            layers[0], layers[1], weights, sign, as_shares, *margining
        )
        owed = npv / spot + csa.independent_amount
        passes = float(owed >= csa.threshold_receive or owed <= -csa.threshold_post)
        if as_shares and npv:
            passes = csa._replace(independent_amount=0.0).required(npv / spot) * spot / npv
        on_npv, grid = on_opening * passes / spot * (csa.balance is None), simulator.simulation.grid
        keys = key_of(csa.currency, np.array([grid, np.maximum(grid - csa.look_back, 0), 0 * grid]))
        return Seeds(on_layers, on_npv, keys, np.array([on_unit, on_earlier_unit, -on_npv * npv]))
