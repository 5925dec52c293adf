"""Rights to exercise, tracked path by path. With several dates, the holder follows Longstaff and Schwartz's rule."""

from __future__ import annotations

import numpy as np
from numba import types

from livexva_engine.arrays import Floats, Ints, Mask
from livexva_engine.compiled import F2, FLOAT, I1, kernel
from livexva_engine.exposure.exponents import exponents, premiums
from livexva_engine.exposure.plain import PlainPath
from livexva_engine.exposure.regression import controlled_mean, expected_value
from livexva_engine.exposure.swap_function import SwapFunction
from livexva_engine.models.black import black
from livexva_engine.pacing import checkpoint
from livexva_engine.products.flows import NEVER, NONE
from livexva_engine.products.prices import PricedFlows
from livexva_engine.products.resolved import Right

_MOST_CONTROLS = 12


@kernel(types.void(F2, F2, I1, I1, FLOAT))
def _add_since(values: Floats, more: Floats, days: Ints, since: Ints, sign: float) -> None:
    """Adds sign·`more` [date, path], on each path from its day in `since`."""
    for k in range(np.searchsorted(days, since.min()), len(more)):
        out, row, day = values[k], more[k], days[k]
        for p in range(len(out)):
            out[p] += sign * row[p] if since[p] <= day else 0.0


class Exercise:
    """When a right is exercised on each path, and from that what it is worth on any date."""

    def __init__(self, path: PlainPath, right: Right, priced: PricedFlows) -> None:
        """`priced` is of the right's flows."""
        self._right, self._priced, self._on_days = right, priced, path.on(right.days)
        self._currency, count = int(right.flows["currency"][0]), len(right.days)
        self._swaps: list[SwapFunction] = []
        if right.underlying == NONE:
            parts = (priced.only((right.first <= date) & (date <= right.last)) for date in range(count))
            self._swaps = [
                SwapFunction(path.scenarios, *terms) for terms in zip(parts, right.days.tolist(), strict=True)
            ]
        self._proceeds = np.array([self._exercise_value(date) for date in range(count)])

        self._hedges = [
            self._hedge(self._on_days, date) for date in range(count if count > 1 or not self._swaps else 0)
        ]

        # [date, path]: what the holder goes on to get, not having exercised before that date, less a hedge's luck.
        self._realised = np.zeros_like(self._proceeds)
        self._realised[-1] = np.maximum(self._proceeds[-1], 0.0)
        self._stop: Ints = np.where(self._proceeds[-1] > 0, count - 1, count)
        for date in reversed(range(count - 1)):
            waiting, luck = self._expected(date + 1, self._on_days, date)
            if not self._swaps:  # over many dates, noise in the fit would have the holder exercise far too early
                waiting = np.maximum(waiting, self._last_european(date))
            exercises = self._proceeds[date] > waiting
            self._realised[date] = np.where(exercises, self._proceeds[date], self._realised[date + 1] - luck)
            self._stop[exercises] = date
        self._today = self._value_today()

    def after_jump(self, path: PlainPath) -> Exercise:
        """The right on `path`'s jumped prices, where it was exercised or held as it was before the jump."""
        if path.jumps is None or (jumped := path.jumped(self._priced)) is self._priced:
            return self
        after = Exercise(path, self._right, jumped)
        after._stop, after._proceeds = self._stop, self._proceeds * path.jumps[self._currency]
        return after

    @property
    def npv(self) -> float:
        return self._right.sign * self._today

    def _exercise_value(self, date: int) -> Floats:
        if self._swaps:
            return self._swaps[date].swap_value(self._on_days, date)
        scenarios, pair = self._on_days.scenarios, slice(2 * date, 2 * date + 2)
        terms = exponents(scenarios.model, self._right.flows[pair], np.zeros(2, bool), self._right.days[[date, date]])
        return self._priced.value[pair] @ np.array(list(map(scenarios.martingale, *terms)))

    def _hedge(self, path: PlainPath, date: int) -> tuple[Floats, Floats]:
        """Two martingales, each [path]: the underlying, or a bond to the swap's end; and one to the last exercise."""
        right, day, scenarios = self._right, int(path.days[date]), path.scenarios
        asset, last = self._currency if right.underlying == NONE else right.underlying, right.days[-1]
        loadings = scenarios.model.log_unit(
            np.array([asset, self._currency]), np.array([right.flows["pay"].max(), last]) - day
        )
        variances = np.einsum("rf,fg,rg->r", loadings, scenarios.covariance(day), loadings)
        underlying, bond = np.exp(loadings @ path.state(date) - variances[:, None] / 2)
        return underlying, bond

    def _last_european(self, date: int) -> Floats:
        """What waiting for the last exercise date is worth, on an earlier one, for an option on a price."""
        right, scenarios = self._right, self._on_days.scenarios

        def variance(day: int) -> float:
            loadings = scenarios.model.log_price(right.underlying, self._currency, right.days[-1] - day)
            return float(loadings @ scenarios.covariance(day) @ loadings)

        underlying, bond = self._hedges[date]
        received, paid = (
            abs(self._priced.value[row]) * (bond if right.flows["link"][row] == NONE else underlying)
            for row in (-2, -1)
        )
        return black(received, paid, variance(int(right.days[-1])) - variance(int(right.days[date])))

    def _expected(self, upcoming: int, path: PlainPath, date: int) -> tuple[Floats, Floats]:
        """Before the exercise date `upcoming`: the value of waiting for it, and the hedge's luck till then."""
        checkpoint()
        state, underlying = path.state(date), self._right.underlying
        states = [state[self._currency]]
        if underlying != NONE:
            states.insert(0, path.scenarios.model.log_price(underlying, self._currency) @ state)
        (now, bond_now), (then, bond_then) = self._hedge(path, date), self._hedges[upcoming]
        gain = then - now / bond_now * bond_then
        value, luck = expected_value(self._realised[upcoming], path.deflator(self._currency, date), states, gain)
        return np.maximum(value, 0.0), luck

    def _value_today(self) -> float:
        """The Europeans on the same dates, whose values are known, take most of the noise out of the mean."""
        count = len(self._right.days)
        dates = np.unique(np.linspace(0, count - 1, min(count, _MOST_CONTROLS)).round().astype(np.int64))
        if self._swaps:
            europeans = np.array([self._swaps[date].option_today() for date in dates])
        else:
            europeans = premiums(self._on_days.scenarios.model, self._priced, dates, self._right.days[dates])
        if count == 1:
            return float(europeans[0])
        estimate = controlled_mean(self._realised[0], np.maximum(self._proceeds[dates], 0.0), europeans)
        return max(estimate, float(europeans.max()))

    def add_to(self, values: Floats, path: PlainPath) -> None:
        """Adds to `values` [date, path]: the right where it is still held, and what came of it where it is not."""
        right, count = self._right, len(self._right.days)
        end = first = int(path.days.searchsorted(right.days[-1]))
        if self._swaps:  # with one exercise left it is European, and needs no regression
            first = min(int(path.days.searchsorted(right.days[:-1].max(initial=1))), end)
        for date, day in enumerate(path.days[:first].tolist()):
            upcoming = int(right.days.searchsorted(day, "right"))
            held = self._expected(upcoming, path, date)[0] if day else self._today
            values[date] += right.sign * held * (self._stop >= upcoming)
        if first < end:
            option, sizes = self._swaps[-1].option(path.days[first:end]), right.sign * (self._stop >= count - 1)
            path.add_swap_option(values, option, self._currency, first, sizes.astype(float))

        exercised_on = np.append(right.days, NEVER)[self._stop]
        if right.is_physical:
            for last in np.unique(right.last).tolist():
                self._add_taken_flows(
                    values, path, self._priced.only(right.last == last), self._stop <= last, exercised_on
                )
        elif path.linger:
            paid = right.sign * self._proceeds[np.minimum(self._stop, count - 1), np.arange(len(self._stop))]
            for date, day in enumerate(path.days[: path.dates_before(right.days[-1])].tolist()):
                values[date] += paid * ((exercised_on <= day) & (day < exercised_on + path.linger))

    def _add_taken_flows(self, values: Floats, path: PlainPath, priced: PricedFlows, takes: Mask, since: Ints) -> None:
        flows = np.zeros((path.dates_before(priced.flows["pay"].max()), values.shape[1]))
        path.add_flows(flows, priced)
        _add_since(values, flows, path.days, np.where(takes, since, NEVER), float(self._right.sign))
