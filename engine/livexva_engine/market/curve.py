"""A discount or survival curve, and its bootstrap."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from livexva_engine.arrays import Floats
from livexva_engine.dates.days import LONGEST, YEAR
from livexva_engine.errors import Invalid
from livexva_engine.market.quotes import Quote

FAR = LONGEST + 1000  # past any payment that follows the latest date


@dataclass(frozen=True, eq=False)
class Curve:
    """Discount factors or survival probabilities, log-linear in days from as_of.

    The first node is day 0. The last is day FAR, so that the final rate carries on.
    """

    days: Floats
    logs: Floats

    @classmethod
    def through(cls, pillars: list[int], logs: list[float]) -> Curve:
        days, values = [0, *pillars], [0.0, *logs]
        slope = (values[-1] - values[-2]) / (days[-1] - days[-2])
        return cls(np.array([*days, FAR], float), np.array([*values, values[-1] + slope * (FAR - days[-1])]))

    @property
    def pillars(self) -> Floats:
        return self.days[1:-1]

    def log(self, days: ArrayLike) -> Floats:
        return np.asarray(np.interp(days, self.days, self.logs))  # type: ignore[arg-type]

    def __call__(self, days: ArrayLike) -> Floats:
        return np.exp(self.log(days))

    def __mul__(self, other: Curve) -> Curve:
        days = np.union1d(self.days, other.days)
        return Curve(days, self.log(days) + other.log(days))


class Instrument(NamedTuple):
    """A quote that fixes a curve up to its pillar."""

    quote: Quote
    pillar: int
    # The value, zero at the quote, on a trial curve. It must not depend on the curve past the pillar.
    mispricing: Callable[[Curve], float]


def in_pillar_order(pillars: Iterable[tuple[int, Quote]]) -> list[tuple[int, Quote]]:
    ordered = sorted(pillars)
    for (day, first), (next_day, second) in pairwise(ordered):
        if day == next_day:
            raise Invalid(f"{first} and {second} fall on the same date")
    return ordered


def bootstrap(instruments: list[Instrument], lowest: float, highest: float, rate_name: str) -> Curve:
    """Solves each pillar in turn for the flat rate since the one before, between `lowest` and `highest` a year."""
    from scipy.optimize import brentq  # slow to import, and many books need no solver

    by_quote = {instrument.quote: instrument for instrument in instruments}
    pillars: list[int] = []
    logs: list[float] = []
    for pillar, quote in in_pillar_order((instrument.pillar, instrument.quote) for instrument in instruments):
        years = (pillar - (pillars[-1] if pillars else 0)) / YEAR
        before = logs[-1] if logs else 0.0
        pillars.append(pillar)
        trial = Curve(np.array([0, *pillars], float), np.array([0.0, *logs, 0.0]))

        def mispricing(rate: float, trial: Curve = trial, quote: Quote = quote, years: float = years) -> float:
            trial.logs[-1] = trial.logs[-2] - rate * years
            return by_quote[quote].mispricing(trial)

        # A narrow bracket around the quote nearly always holds the root, and halves the work.
        near = max(lowest, quote.value - 0.03), min(highest, 3 * abs(quote.value) + 0.03)
        for low, high in (near, (lowest, highest)):
            if low < high and mispricing(low) * mispricing(high) <= 0:
                rate = brentq(mispricing, low, high, xtol=1e-14)  # raises unless it converges
                break
        else:
            raise Invalid(f"{quote} at {quote.value:g} needs a {rate_name} outside {lowest:g} to {highest:g}")
        logs.append(before - rate * years)
    return Curve.through(pillars, logs)
