"""The path that the product runs: compiled kernels where they suit, and the plain path for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints, Mask, Records
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure import lognormal, polynomial, polynomial_paths, tables
from livexva_engine.exposure.exponents import END, START, Exponents, exponents, option_sides, ratio_variance
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.exposure.swap_option import SwapOption
from livexva_engine.exposure.timeline import Timeline
from livexva_engine.models.black import LEAST_DEVIATION
from livexva_engine.pacing import checkpoint
from livexva_engine.products.flows import NEVER, NONE
from livexva_engine.products.prices import PricedFlows
from livexva_engine.products.resolved import Options

_ROWS_AT_ONCE, _ROWS_ON_PATHS, _CELLS_AT_ONCE = 2048, 1024, 2**20  # each takes about 10 ms
_PARTS_KEPT = 32


class _Rows(NamedTuple):
    """Exponents in the form that the lognormal kernels take."""

    slots: Ints  # [row, slot]
    loadings: Floats  # [row, slot, factor]


class _OptionRows(NamedTuple):
    """All but the prices, in the form that the option kernel takes."""

    paid: _Rows
    paid_constants: Floats
    ratio_constants: Floats
    ratio_loadings: Floats
    deviations: Floats


class Polynomials(NamedTuple):
    """One currency's on each live date, or a result's slopes in them. `polynomial.coefficients` gives the shapes."""

    monomials: Floats
    terms: Ints
    lags: Floats
    used: Mask


class FastPath(PlainPath):
    def __init__(self, timeline: Timeline, linger: int = 0, jumps: Floats | None = None) -> None:
        super().__init__(timeline.scenarios, timeline.days, linger, jumps)
        self.timeline = timeline
        self._option_rows: dict[bytes, _OptionRows] = {}  # the same options are often valued again, on other prices

    def on(self, days: Ints) -> FastPath:
        return FastPath(Timeline(self.scenarios, days))

    def state(self, date: int) -> Floats:
        return self.timeline.states[date]

    def deflator(self, currency: int, date: int) -> Floats:
        return self.timeline.deflator(currency)[date]

    def function_of(self, u: Floats, function: Callable[[Floats], Floats]) -> Floats:
        """Tabulated, then interpolated."""
        nodes = tables.nodes_over(u)
        return tables.interpolate(function(nodes), nodes, u)

    def add_swap_option(self, values: Floats, option: SwapOption, currency: int, first: int, sizes: Floats) -> None:
        nodes = self.timeline.nodes(currency)[first : first + len(option.slopes)]
        self._add_tables(values, currency, lognormal.swap_option_tables(nodes, *option), first, sizes, 0.0)

    def _add_tables(
        self, values: Floats, currency: int, found: Floats, first: int, sizes: Floats, least: float
    ) -> None:
        nodes, states, deflator = self.timeline.nodes(currency), self.timeline.states, self.timeline.deflator(currency)
        tables.add_tables(
            values[first:], found, nodes[first:], states[first:], currency, deflator[first:], sizes, least
        )

    def suits(self, priced: PricedFlows) -> Mask:
        """Which flows the polynomials can value."""
        flows = priced.flows
        horizon = np.maximum(flows["pay"], flows["end"])
        length = (flows["end"] - flows["start"]) * (priced.floating != 0)
        limits = np.zeros((flows["currency"].max(initial=0) + 1, 2))
        for number in currencies_of(flows):
            limits[number] = self.timeline.currency(number)[-2:]
        last_day, longest = limits[flows["currency"]].T
        return (horizon <= last_day) & (length <= longest) & (_link_fixings(flows) == NEVER)

    def add_flows(self, values: Floats, priced: PricedFlows) -> None:
        suited = self.suits(priced)
        for number in currencies_of(priced.flows):
            checkpoint()
            if (mine := suited & (priced.flows["currency"] == number)).any():
                polynomial_paths.accumulate(values, *self.polynomials(priced.only(mine)), *self._paths(number))
        if not suited.all():
            self._add_lognormal_flows(values, priced.only(~suited))

    def _setting(self, flows: Records) -> tuple[Any, ...]:
        paths = self.timeline.currency(int(flows["currency"][0]))
        days = self.days[: self.dates_before(flows["pay"].max())]
        when = days, self.linger, self.scenarios.simulation.grid
        return *when, paths.mean_reversion, paths.scale, paths.deviation, paths.reach, paths.mean, paths.beta

    def _paths(self, number: int) -> tuple[Any, ...]:
        paths, integral = self.timeline.currency(number), self.scenarios.model.factors.integral_of(number)
        states = self.timeline.states, self.scenarios.states, number, integral
        return *states, self.timeline.deflator(number), paths.centre, paths.deviation

    def polynomials(self, priced: PricedFlows) -> Polynomials:
        """Of suited flows in one currency."""
        return Polynomials(*polynomial.coefficients(*priced[:3], *self._setting(priced.flows)))

    def moments(self, seeds: Floats, currency: int, terms: Ints, used: Mask) -> Polynomials:
        """The slopes of each date's Σ seeds·values in these of the currency's coefficients."""
        slopes = Polynomials(np.zeros((len(terms), polynomial.MAX_TERMS)), terms, np.zeros((*used.shape, 4)), used)
        (states, deflator), paths = self.timeline.single(currency), self.timeline.currency(currency)
        on_grid = self.timeline.grid.single(currency)[0]
        polynomial_paths.add_moments(seeds, *slopes, states, on_grid, deflator, paths.centre, paths.deviation)
        return slopes

    def flow_slopes(self, priced: PricedFlows, moments: Polynomials, weights: Floats) -> Floats:
        """Those of the sum over dates, with `weights`, in each flow's fixed and floating value: [2, flow]."""
        weights = weights[: len(moments.terms), None]
        weighted = moments.monomials * weights, moments.terms, moments.lags * weights[..., None]
        return polynomial.flow_slopes(priced.flows, priced.floating, *weighted, *self._setting(priced.flows))

    def _live(self, flows: Records, last_seen: Ints) -> tuple[Ints, Ints, list[tuple[int, Ints]]]:
        """Each flow and date up to `last_seen`, as two arrays; then each flow that counts later, with its dates."""
        counts = self.days.searchsorted(flows["pay"] + self.linger)
        early = np.minimum(self.days.searchsorted(last_seen, "right"), counts)
        owners = np.repeat(np.arange(len(flows)), early)
        dates = np.arange(len(owners)) - np.repeat(np.cumsum(early) - early, early)
        order = dates.argsort(kind="stable")  # so that each date's state is read from memory once
        late = [(row, np.arange(early[row], counts[row])) for row in np.flatnonzero(early < counts).tolist()]
        return owners[order], dates[order], late

    def _add_lognormal_flows(self, values: Floats, priced: PricedFlows) -> None:
        """Once a price or a rate has fixed, the plain path draws its state."""
        flows, model = priced.flows, self.scenarios.model
        last_seen = np.minimum(
            _link_fixings(flows), np.where(priced.floating != 0, np.maximum(flows["fixing"], 0), NEVER)
        )
        owners, dates, late = self._live(flows, last_seen)
        for today, floats in ((priced.fixed, False), (priced.floating, True)):
            chosen = np.flatnonzero(today[owners])
            for part in _in_parts(len(chosen), _ROWS_ON_PATHS):
                flow, date = owners[chosen[part]], dates[chosen[part]]
                rows = self._project(
                    exponents(model, flows[flow], np.full(len(flow), floats), self.days[date]), flows[flow]
                )
                constants = -self._variances(date, rows) / 2
                where = values, self.timeline.states, self.scenarios.states, date, rows.slots
                lognormal.add_amounts(*where, today[flow], constants, rows.loadings)
        for row, later in late:
            self._add_flow(values, priced, row, later)

    def add_options(self, values: Floats, options: Options, priced: PricedFlows) -> None:
        """Caplets that have not fixed are summed on a table of their short rate, and other options on every path.

        A rate that has fixed takes its mean state given the grid; the variance left out stays in the option.
        Once a price has fixed, the plain path draws its state.
        """
        flows, floats = options.flows, priced.floating != 0
        owners, dates, late = self._live(flows[::2], _link_fixings(flows).reshape(-1, 2).min(axis=1))
        on_rate = floats.reshape(-1, 2).any(axis=1)[owners] & (self.days[dates] <= flows["fixing"][2 * owners])
        tabled = np.where(on_rate, flows["currency"][2 * owners], NONE)
        for currency in np.unique(tabled).tolist():
            chosen = np.flatnonzero(tabled == currency)
            count = dates[chosen].max() + 1
            states = self.timeline.states if currency == NONE else self._table_states(currency, count)
            sums = values if currency == NONE else np.zeros((count, tables.NODES))
            for part in _in_parts(len(chosen)):
                self._add_option_rows(sums, states, options, priced, owners[chosen[part]], dates[chosen[part]])
            if currency != NONE:
                self._add_table_sums(values, currency, sums)
        for option, later in late:
            self._add_option(values, options, priced, option, later)

    def _table_states(self, currency: int, dates: int) -> Floats:
        """Made-up paths, [date, factor, node], on which one short rate spans its range and every other factor is 0."""
        states = np.zeros((dates, self.timeline.states.shape[1], tables.NODES))
        states[:, currency] = self.timeline.nodes(currency)[:dates]
        return states

    def _add_table_sums(self, values: Floats, currency: int, sums: Floats) -> None:
        """On the made-up paths the deflator is exp(-Var/2); the real paths' takes its place."""
        log_deflator = self.scenarios.model.log_unit(currency, 0)
        sums *= np.exp(self.timeline.covariances[: len(sums)] @ log_deflator @ log_deflator / 2)[:, None]
        self._add_tables(values, currency, sums, 0, np.ones(values.shape[1]), -np.inf)

    def _add_option_rows(
        self, values: Floats, states: Floats, options: Options, priced: PricedFlows, option: Ints, dates: Ints
    ) -> None:
        key, today = options.flows.tobytes() + option.tobytes() + dates.tobytes(), np.abs(priced.value)
        if key not in self._option_rows:
            self._option_rows = dict([*self._option_rows.items()][-_PARTS_KEPT:])
            self._option_rows[key] = self._prepare_options(options, priced, option, dates)
        rows, received, paid = self._option_rows[key], today[2 * option], today[2 * option + 1]
        by_row: tuple[Any, ...] = (
            *(dates, rows.paid.slots, options.signs[option] * paid, rows.paid_constants, rows.paid.loadings),
            *(np.log(received / paid) + rows.ratio_constants, rows.ratio_loadings, rows.deviations),
        )
        for part in _in_parts(len(dates), _CELLS_AT_ONCE // values.shape[1] + 1):
            lognormal.add_options(values, states, self.scenarios.states, *(array[part] for array in by_row))

    def _prepare_options(self, options: Options, priced: PricedFlows, option: Ints, dates: Ints) -> _OptionRows:
        model, (distinct, position) = self.scenarios.model, np.unique(option, return_inverse=True)
        expiries = np.maximum(options.expiries[distinct], 0)
        at_expiry = ratio_variance(model, *option_sides(model, priced, distinct, expiries))[position]
        sides = option_sides(model, priced, option, self.days[dates])
        received, paid = (self._project(side, options.flows[2 * option]) for side in sides)
        slots = np.maximum(received.slots, paid.slots)  # only one side of an option floats
        ratio, paid_constants = _Rows(slots, received.loadings - paid.loadings), -self._variances(dates, paid) / 2
        ratio_constants = -self._variances(dates, received) / 2 - paid_constants
        deviations = np.sqrt(np.maximum(at_expiry - self._variances(dates, ratio), LEAST_DEVIATION**2))
        return _OptionRows(paid._replace(slots=slots), paid_constants, ratio_constants, ratio.loadings, deviations)

    def _project(self, terms: Exponents, flows: Records) -> _Rows:
        """Moves each rate that was last seen before the row's date onto the two grid dates around it. A price that was
        is already known today, and so adds nothing."""
        grid, factors = self.scenarios.simulation.grid, self.scenarios.model.factors
        is_now = terms.seen == terms.seen[:, :1]
        slots, loadings = np.zeros((len(flows), 5), np.int64), np.zeros((len(flows), 5, len(factors)))
        loadings[:, 0] = np.einsum("rt,rtf->rf", is_now, terms.loadings)
        for term, slot in ((START, 1), (END, 3)):
            rows = np.flatnonzero(~is_now[:, term])
            day, x = terms.seen[rows, term], flows["currency"][rows].astype(np.int64)
            left, j = np.minimum(grid.searchsorted(day, "right") - 1, len(grid) - 2), factors.integral_of(0) + x
            length = grid[left + 1] - grid[left]
            slots[rows, slot], slots[rows, slot + 1] = left, left + 1
            for factor, integral in ((x, False), (j, True)):
                weights = polynomial.state_weights((day - grid[left]) / length, length / YEAR, integral)
                for weight, at, on in zip(weights, (slot, slot, slot + 1, slot + 1), (x, j, x, j), strict=True):
                    loadings[rows, at, on] += weight * terms.loadings[rows, term, factor]
        return _Rows(slots, loadings)

    def _variances(self, dates: Ints, rows: _Rows) -> Floats:
        now = rows.loadings[:, 0]
        variances = np.einsum("rf,rf->r", np.matvec(self.timeline.covariances[dates], now), now)
        past: Mask = rows.slots[:, 2] > 0
        days = np.column_stack([self.days[dates[past]], self.scenarios.simulation.grid[rows.slots[past, 1:]]])
        variances[past] = self.scenarios.model.factors.variances(days, rows.loadings[past])
        return variances


def currencies_of(flows: Records) -> list[int]:
    return np.flatnonzero(np.bincount(flows["currency"])).tolist()


def _link_fixings(flows: Records) -> Ints:
    """The day on which each flow's price stops moving, if that is still to come."""
    return np.where((flows["link"] != NONE) & (flows["link_fixing"] > 0), flows["link_fixing"], NEVER)


def _in_parts(count: int, size: int = _ROWS_AT_ONCE) -> Iterator[slice]:
    for first in range(0, count, size):
        checkpoint()
        yield slice(first, first + size)
