"""Sums of a netting set's expected exposure, such as its CVA: each trade's share of them, and their slopes.

One pass back through collateral and the polynomials gives their slope in the value today of every linear flow. Times
that value, it is the flow's share by Euler's rule; carried on to the curves, it is every delta at once.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.exposure.agreement import Agreement, Csa
from livexva_engine.exposure.close_out import CloseOut
from livexva_engine.exposure.cube import Cube
from livexva_engine.exposure.shift import Shift
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.products.resolved import ResolvedTrade
from livexva_engine.sensitivities.netted import Conditions, Netted, Seeds
from livexva_engine.sensitivities.parts import Group, Linear, Moves, Values, add_move, bumped_groups, split

_SMOOTH_STEP = 1e-4  # of a shift's usual size, where nothing jumps
_LUMPY = 0.5  # past this minimum transfer, over a typical value, the balance lags too far for the adjoint


class Weights(NamedTuple):
    """Some sums over dates."""

    sides: tuple[int, ...]  # [sum]: POSITIVE or NEGATIVE
    by_date: Floats  # [sum, date]


class _Subset:
    """Trades whose exposure is found together: a whole netting set, what triggers leave of it, or one trade."""

    def __init__(
        self, simulator: Simulator, csa: Csa | None, trades: Sequence[ResolvedTrade], netted: Netted, weights: Weights
    ) -> None:
        self._simulator, self._csa, self._trades, self._netted, self._weights = simulator, csa, trades, netted, weights
        self._linear, self._bumped = split(simulator, csa, trades)

    def _summed(self, profiles: Floats) -> Floats:
        return (profiles[list(self._weights.sides)] * self._weights.by_date).sum(axis=1)

    @property
    def sums(self) -> Floats:
        return self._summed(self._netted.profiles)

    def _seeds(self, as_shares: bool) -> Iterator[tuple[Seeds, list[int], Floats]]:
        """For each side, with the positions of its sums and their weights."""
        sides, by_date = self._weights
        for side in set(sides):
            if by_date[sums := [number for number, own in enumerate(sides) if own == side]].any():
                yield self._netted.seeds(side, as_shares), sums, by_date[sums]

    def _flow_slopes(self, part: Linear, seeds: Seeds, weights: Floats) -> Floats:
        """[sum, fixed or floating, flow]"""
        priced = part.group.priced
        slopes = np.zeros((len(weights), 2, len(priced.flows))) + (weights @ seeds.npv)[:, None, None]
        for path, layer in zip(self._simulator.paths(self._csa), seeds.layers, strict=True):
            needed = path.polynomials(priced)
            moments = path.moments(layer, part.currency, needed.terms, needed.used)
            for total, by_date in zip(slopes, weights, strict=True):
                total += path.jump_factors(priced.flows) * path.flow_slopes(priced, moments, by_date)
        return slopes

    def shares(self) -> Floats:
        """[sum, trade]. What no trade explains, such as an independent amount, goes by the shares' magnitudes."""
        shares, sides = np.zeros((len(self._weights.sides), len(self._trades))), list(self._seeds(as_shares=True))
        for part in self._linear:
            for seeds, sums, weights in sides:
                by_flow = (self._flow_slopes(part, seeds, weights) * part.group.priced[1:3]).sum(axis=1)
                shares[sums] += [np.bincount(part.owners, row, len(self._trades)) for row in by_flow]
        for number in self._bumped:
            layers, npv = Group(self._simulator, self._csa, [self._trades[number]]).values
            for seeds, sums, weights in sides:
                shares[sums, number] += weights @ seeds.npv * npv
                for values, layer in zip(layers, seeds.layers, strict=True):
                    shares[sums, number] += weights[:, : len(values)] @ np.vecdot(values, layer[: len(values)])
        sizes = np.abs(shares) + ~shares.any(axis=1, keepdims=True)
        rest = self.sums - shares.sum(axis=1)
        return shares + rest[:, None] * sizes / sizes.sum(axis=1, keepdims=True)

    def slopes(self, shifts: Sequence[Shift]) -> Floats:
        """[sum, shift]. A shift's logarithms must be linear between the prices' own nodes."""
        others = [self._trades[number] for number in self._bumped]
        groups, linear = bumped_groups(self._simulator, self._csa, others), [part.group for part in self._linear]
        is_lumpy = self._netted.minimum_transfer > _LUMPY
        slopes = self._adjoint_slopes(shifts, [] if is_lumpy else self._linear)
        for number, shift in enumerate(shifts):
            reached = [*groups, *linear] if is_lumpy or not shift.logs else groups
            if not shift.logs or (reached := [group for group in reached if group.slopes(shift)]):
                jumps = self._netted.minimum_transfer or any(group.jumps for group in reached)
                step = shift.wide_step if jumps else shift.size * _SMOOTH_STEP
                slopes[:, number] += self._central_bump(reached, shift, step)
        return slopes

    def _adjoint_slopes(self, shifts: Sequence[Shift], linear: list[Linear]) -> Floats:
        logs = self._simulator.prices.logs
        on_logs = np.zeros((len(self._weights.sides), len(logs.keys)))
        slopes = np.zeros((len(self._weights.sides), len(shifts)))
        for seeds, sums, weights in self._seeds(as_shares=False):
            for number, by_date in zip(sums, weights, strict=True):
                logs.pull_back(on_logs[number], seeds.keys.ravel(), (seeds.logs * by_date).ravel())
            for part in linear:
                for number, (on_fixed, on_floating) in zip(sums, self._flow_slopes(part, seeds, weights), strict=True):
                    for rows, keys, fixed, floating in part.group.lookups:
                        logs.pull_back(on_logs[number], keys, on_fixed[rows] * fixed + on_floating[rows] * floating)
        used = np.flatnonzero(on_logs.any(axis=0))
        on_logs, keys = on_logs[:, used], logs.keys[used]
        for number, shift in enumerate(shifts):
            if shift.logs:
                slopes[:, number] = on_logs @ shift.logs(keys)
        return slopes

    def _central_bump(self, groups: list[Group], shift: Shift, step: float) -> Floats:
        steps, moves, paths = (step, -step), dict[int, Values](), self._simulator.simulation.paths
        shifted = {number: self._simulator.shifted(shift, size) for number, size in enumerate(steps)}
        for number, group in itertools.product(shifted, groups):
            add_move(moves, number, group.move(shift, steps[number], shifted[number]))
        slopes = np.zeros((2, len(self._simulator.simulation.grid)))
        for side in set(self._weights.sides):
            if changes := self._netted.changes(side, (Moves.of(paths, moves), Moves.of(paths)), shifted)()[1]:
                slopes[side] = (changes[0] - changes[1]) / (2 * step)
        return self._summed(slopes)


def _subsets(
    simulator: Simulator, trades: Sequence[ResolvedTrade], agreement: Agreement, cube: Cube, weights: Weights
) -> Iterator[tuple[tuple[list[int], list[int]], _Subset]]:
    """Each with the positions of its sums and of its trades. Sides are taken apart if their defaults differ."""
    if not agreement.nets:
        alone = agreement._replace(nets=True)
        for number, trade in enumerate(trades):
            own = simulator.cube([trade], alone, for_pfe=False)
            for (sums, kept), subset in _subsets(simulator, [trade], alone, own, weights):
                yield (sums, [number] * len(kept)), subset
        return
    csa, totals, margin = agreement.csa_in_use(len(trades)), cube.totals, CloseOut(simulator, cube, agreement).margin
    for default in dict.fromkeys(agreement.defaults[side] for side in weights.sides):
        sums = [number for number, side in enumerate(weights.sides) if agreement.defaults[side] == default]
        sides, jumps = [weights.sides[number] for number in sums], default.jumps if default else ()
        after, conditions = simulator.after(jumps), Conditions.of(simulator, default, margin)
        for triggers, layers, probability in after.outcomes(cube.seen(jumps), agreement.grade):
            kept = [number for number, trade in enumerate(trades) if trade.trigger in triggers]
            values = Values(list(layers[:2]), float(totals.trade_npvs.sum()))
            netted = Netted(after, csa, values, totals.last_day, conditions)
            is_positive = netted.profiles[sides] >= 0 if conditions.tilts.size else True  # else it is held at zero
            weighted = Weights(tuple(sides), weights.by_date[sums] * probability[sides] * is_positive)
            yield (sums, kept), _Subset(after, csa, [trades[number] for number in kept], netted, weighted)


def shares(
    simulator: Simulator, trades: Sequence[ResolvedTrade], agreement: Agreement, cube: Cube, weights: Weights
) -> Floats:
    """[sum, trade], adding up over the trades to each sum."""
    total = np.zeros((len(weights.sides), len(trades)))
    for (sums, kept), subset in _subsets(simulator, trades, agreement, cube, weights) if trades else ():
        if kept:
            total[np.ix_(sums, kept)] += subset.shares()
        elif agreement.csa:  # triggers have left only collateral
            total[sums] += subset.sums[:, None] / len(trades)
    return total


def slopes(
    simulator: Simulator,
    trades: Sequence[ResolvedTrade],
    agreement: Agreement,
    cube: Cube,
    weights: Weights,
    shifts: Sequence[Shift],
) -> Floats:
    """[sum, shift]"""
    total = np.zeros((len(weights.sides), len(shifts)))
    for (sums, _), subset in _subsets(simulator, trades, agreement, cube, weights):
        total[sums] += subset.slopes(shifts)
    return total
