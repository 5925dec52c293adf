"""Exposure for SA-CVA and IMM, with its slope along each of SA-CVA's market risk factors.

The slopes are kept by date, so that a credit quote only re-weights them. All that they need adds up over trades, so a
what-if values only its own.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, Mask
from livexva_engine.capital import imm
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.agreement import POSITIVE, Agreement, Csa
from livexva_engine.exposure.cube import Cube
from livexva_engine.exposure.ead import Ead
from livexva_engine.exposure.exposure import Regulatory
from livexva_engine.exposure.fast import FastPath, Polynomials
from livexva_engine.exposure.initial_margin import InitialMargin
from livexva_engine.exposure.simulator import Simulator
from livexva_engine.exposure.valuation import Valued, add_layers, value_trades
from livexva_engine.models.intensity import Default
from livexva_engine.pacing import alongside, checkpoint
from livexva_engine.products.prices import PricedFlows
from livexva_engine.products.resolved import ResolvedTrade
from livexva_engine.sensitivities.netted import Conditions, Netted
from livexva_engine.sensitivities.parts import Group, Moves, Values, add_move, bumped_groups, split


class Tangents(NamedTuple):
    """The slopes of one currency's polynomials along the shifts, as a sparse array [shift, date, coefficient]."""

    terms: Ints  # with `used`, the coefficients that have any; both reach the grid's end
    used: Mask
    rows: Ints  # shift·dates + date
    cells: Ints  # into a date's monomials and lags, laid end to end
    values: Floats

    @classmethod
    def of(cls, path: FastPath, slopes: Mapping[int, PricedFlows]) -> Tangents:
        dates, entries = len(path.days), []
        terms, used = np.zeros(dates, np.int64), np.zeros((dates, dates + 1), bool)
        for shift, priced in slopes.items():
            checkpoint()
            found = path.polynomials(path.jumped(priced))
            live = len(found.terms)
            terms[:live] = np.maximum(terms[:live], found.terms)
            used[:live] |= found.used
            flat = _flat(found)
            cells = np.flatnonzero(flat != 0)
            entries.append((shift * dates + cells // flat.shape[1], cells, flat.ravel()[cells]))
        return cls(terms, used, *map(np.concatenate, zip(*entries, strict=True)))

    def plus(self, other: Tangents) -> Tangents:
        rows, cells = np.append(self.rows, other.rows), np.append(self.cells, other.cells)
        values = np.append(self.values, other.values)
        _, first, merged = np.unique(rows * (cells.max(initial=0) + 1) + cells, return_index=True, return_inverse=True)
        needs = np.maximum(self.terms, other.terms), self.used | other.used
        return Tangents(*needs, rows[first], cells[first], np.bincount(merged, values).astype(float))


def _flat(polynomials: Polynomials) -> Floats:
    return np.hstack([polynomials.monomials, polynomials.lags.reshape(len(polynomials.lags), -1)])


@dataclass(frozen=True)
class RegulatoryCube:
    """Downgrade triggers get no credit, and the margin period is at least the rule's."""

    values: Values
    trades: int
    last_day: int
    npv_slopes: Floats  # [shift], of the trades that have tangents
    hedge_slopes: Floats  # [shift]
    tangents: Mapping[tuple[int, int], Tangents]  # by layer and currency
    moves: Moves  # of what is bumped, by position among the simulator's bumps
    unnetted: Regulatory | None = None  # without netting, the sum of each trade's own is all there is

    @property
    def arrays(self) -> list[Any]:
        return [*self.values.layers, self.moves.rows, *(array for part in self.tangents.values() for array in part)]

    def __add__(self, other: RegulatoryCube) -> RegulatoryCube:
        both = {key: part.plus(other.tangents[key]) for key, part in self.tangents.items() if key in other.tangents}
        return RegulatoryCube(
            self.values.plus(other.values),
            self.trades + other.trades,
            max(self.last_day, other.last_day),
            self.npv_slopes + other.npv_slopes,
            self.hedge_slopes + other.hedge_slopes,
            {**self.tangents, **other.tangents, **both},
            self.moves.plus(other.moves),
            self.unnetted and other.unnetted and self.unnetted.plus(other.unnetted),
        )


def _floored(simulator: Simulator, csa: Csa | None) -> Csa | None:
    least = int(simulator.prices.rules["sa_cva"]["least_mpor_days"])
    return csa and csa._replace(mpor_days=max(csa.mpor_days, least))


def _their_default(agreement: Agreement) -> Default:
    """Regulatory CVA is unilateral."""
    default = agreement.defaults[POSITIVE] or Default()
    is_linked = default.intensity and default.intensity.correlations
    return default._replace(survivor=None, between=None) if is_linked else Default(default.jumps)


def hedge_slopes(simulator: Simulator, trades: Sequence[ResolvedTrade]) -> Floats:
    """Of their value today, along each shift."""
    shifts = simulator.environment.shifts
    slopes, (linear, bumped) = np.zeros(len(shifts)), split(simulator, None, trades)
    others = Group(simulator, None, [trades[number] for number in bumped])

    def npv(under: Simulator) -> float:
        return float(
            value_trades([under.paths(None)[0].on(np.zeros(1, np.int64))], under.prices, others.trades).npvs.sum()
        )

    today = npv(simulator) if bumped else 0.0
    for shift, (number, _, _, shifted) in zip(shifts, simulator.regulatory, strict=False):
        slopes[number] = sum(found.value.sum() for part in linear if (found := part.group.slopes(shift)))
        if bumped and (others.slopes(shift) or others.assets & shifted.scaled_assets):
            slopes[number] += (npv(shifted) - today) / shift.size
    return slopes


def regulatory_cube(simulator: Simulator, trades: Sequence[ResolvedTrade], agreement: Agreement) -> RegulatoryCube:
    if agreement.nets:
        return _netted_cube(simulator, trades, agreement)[0]
    alone, none = agreement._replace(nets=True), np.zeros(len(simulator.environment.shifts))
    cubes = (regulatory_cube(simulator, part, alone) for part in [[], *([trade] for trade in trades)])
    total = functools.reduce(Regulatory.plus, (regulatory_exposure(simulator, cube, alone) for cube in cubes))
    values = Values([simulator.nothing] * (2 if agreement.csa else 1), 0.0)
    return RegulatoryCube(values, 0, 0, none, none, {}, Moves.of(simulator.simulation.paths), total)


def both_cubes(
    simulator: Simulator, trades: Sequence[ResolvedTrade], agreement: Agreement, for_pfe: bool
) -> tuple[Cube, RegulatoryCube]:
    """The accounting cube too. Where the rule changes no value, the trades are valued once for both."""
    csa, has_triggers = agreement.csa, any(trade.trigger for trade in trades)
    if not agreement.nets or has_triggers or _their_default(agreement).jumps or csa != _floored(simulator, csa):
        return simulator.cube(trades, agreement, for_pfe), regulatory_cube(simulator, trades, agreement)
    regulatory, valued = _netted_cube(simulator, trades, agreement)
    return simulator.cube(trades, agreement, for_pfe, valued), regulatory


def _netted_cube(
    simulator: Simulator, trades: Sequence[ResolvedTrade], agreement: Agreement
) -> tuple[RegulatoryCube, Valued]:
    shifts, csa = simulator.environment.shifts, _floored(simulator, agreement.csa)
    hedges = [trade for trade in trades if trade.is_hedge]
    of_hedges = hedge_slopes(simulator, hedges) if hedges else np.zeros(len(shifts))
    simulator = simulator.after(_their_default(agreement).jumps)
    linear, bumped = split(simulator, csa, trades)
    npv_slopes, npvs, tangents = np.zeros(len(shifts)), np.zeros(len(trades)), dict[tuple[int, int], Tangents]()
    for currency, group, owners in linear:
        npvs += np.bincount(owners, group.priced.value, len(trades))
        if slopes := {number: found for number, shift in enumerate(shifts) if (found := group.slopes(shift))}:
            npv_slopes[list(slopes)] += [priced.value.sum() for priced in slopes.values()]
            for layer, path in enumerate(simulator.paths(csa)):
                tangents[layer, currency] = Tangents.of(path, slopes)

    groups = [(part.group, False) for part in linear]
    groups += [(group, True) for group in bumped_groups(simulator, csa, [trades[number] for number in bumped])]
    layers, priced, moves = [simulator.nothing] * (2 if csa else 1), list[PricedFlows](), dict[int, Values]()
    positions = {trades[number]: number for number in bumped}
    while groups:  # each is let go once it is done, since it holds a cube
        group, is_bumped = groups.pop()
        layers = add_layers(layers, group.valued.layers)
        priced += group.valued.priced
        if is_bumped:
            npvs[[positions[trade] for trade in group.trades]] = group.valued.npvs
        for slot, (number, step, share, shifted) in enumerate(simulator.regulatory):
            shift = shifts[number]
            is_central = is_bumped and group.jumps and shift.wide_step > shift.size
            if (is_bumped or not shift.logs) and is_central == (share < 1):
                add_move(moves, slot, group.move(shift, step, shifted))
    values, last_day = Values(layers, float(npvs.sum())), max((trade.last_day for trade in trades), default=0)
    summed = Moves.of(simulator.simulation.paths, moves)
    cube = RegulatoryCube(values, len(trades), last_day, npv_slopes, of_hedges, tangents, summed)
    return cube, Valued(layers, npvs, priced)


def regulatory_exposure(
    simulator: Simulator,
    cube: RegulatoryCube,
    agreement: Agreement,
    extra: RegulatoryCube | None = None,
    margin: InitialMargin | None = None,
) -> Regulatory:
    """Of `cube` with `extra` in it. IMM takes a jump at default, and leaves other wrong-way risk to its α."""
    if cube.unnetted:
        return cube.unnetted.plus(extra.unnetted) if extra and extra.unnetted else cube.unnetted
    cubes, shifts = [cube, extra] if extra else [cube], simulator.environment.shifts
    csa = _floored(simulator, agreement.csa_in_use(sum(part.trades for part in cubes)))
    last_day = max(part.last_day for part in cubes)
    default, values = _their_default(agreement), cube.values.plus(extra.values) if extra else cube.values
    simulator = simulator.after(default.jumps)
    netted = Netted(simulator, csa, values, last_day, Conditions.of(simulator, default, margin))
    checkpoint()
    moves = cube.moves, extra.moves if extra else Moves.of(simulator.simulation.paths)
    find = netted.changes(POSITIVE, moves, {slot: bump.simulator for slot, bump in enumerate(simulator.regulatory)})
    if extra and csa:
        find = alongside(find)
    slopes = _adjoint_slopes(simulator, netted, csa, cubes) if shifts else np.zeros((0, len(simulator.simulation.grid)))
    checkpoint()
    epe, changes = find()
    for slot, change in changes.items():
        number, step, share, _ = simulator.regulatory[slot]
        slopes[number] += share * change / step
    untilted, tilts = netted.profile(POSITIVE) if default.tilts_paths else (epe, np.zeros((2, 1)))
    untilted = np.maximum(untilted - tilts.sum(axis=0), 0.0)
    is_imm = simulator.environment.exposure_method == "imm" and untilted.max() > 1e-9 * np.abs(epe).max()
    hedges = np.sum([part.hedge_slopes for part in cubes], axis=0)
    if (is_negative := epe < 0).any():  # as in accounting, it is held at zero
        epe, tilts, slopes = (part * ~is_negative for part in (epe, tilts, slopes))
    return Regulatory(epe, tilts, slopes, hedges, _by_imm(simulator, untilted, last_day) if is_imm else Ead())


def _adjoint_slopes(simulator: Simulator, netted: Netted, csa: Csa | None, cubes: list[RegulatoryCube]) -> Floats:
    shifts, seeds, paths = simulator.environment.shifts, netted.seeds(POSITIVE), simulator.paths(csa)
    slopes = np.outer(np.sum([part.npv_slopes for part in cubes], axis=0), seeds.npv)
    for number, shift in enumerate(shifts):
        if csa and shift.logs and csa.currency in shift.numbers:
            slopes[number] += (shift.logs(seeds.keys) * seeds.logs).sum(axis=0)
    for layer, currency in {key for part in cubes for key in part.tangents}:
        held = [part.tangents[layer, currency] for part in cubes if (layer, currency) in part.tangents]
        terms, used = np.max([part.terms for part in held], axis=0), np.any([part.used for part in held], axis=0)
        moments = _flat(paths[layer].moments(seeds.layers[layer], currency, terms, used)).ravel()
        for part in held:
            slopes += np.bincount(part.rows, part.values * moments[part.cells], slopes.size).reshape(slopes.shape)
    return slopes


def _by_imm(simulator: Simulator, epe: Floats, last_day: int) -> Ead:
    days = imm.days_until(simulator.simulation.grid, last_day)
    discount = simulator.prices.unit_value(0, days)
    # With no exposure in the first year M is undefined, but M·EAD has a limit, which this floor finds.
    ee = np.maximum(epe[: len(days)], 1e-12 * epe.max()) / discount
    _, ead, maturity, _ = imm.exposure_at_default(simulator.prices.rules, days / YEAR, ee, discount)
    return Ead(0.0, ead, maturity * ead, maturity * ead)
