"""SA-CCR's positions as they age. Notionals, prices and options' deltas stay at today's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.capital.sa_ccr import Bucket, EffectiveNotionals, Position
from livexva_engine.dates.days import YEAR
from livexva_engine.products.prices import Prices
from livexva_engine.products.resolved import PositionTerms


class RunOff(NamedTuple):
    """Every amount is [date]. It adds up over trades."""

    notionals: EffectiveNotionals
    notional: Floats
    notional_years: Floats

    @classmethod
    def of(cls, prices: Prices, grid: Ints, terms: Sequence[PositionTerms], today: Sequence[Position]) -> RunOff:
        table, years = prices.rules["sa_ccr"], grid / YEAR
        rate, shortest = table["duration_rate"], table["shortest_days"] / table["business_days"]
        columns = [(prices.notional(one), one.weighs, one.maturity, *(one.period or (0, 0))) for one in terms]
        notional, weighs, *times = np.reshape(columns, (-1, 5)).T
        left, start, end = (np.maximum(time[:, None] - years, 0.0) for time in times)  # [position, date]
        durations = np.maximum((np.exp(-rate * start) - np.exp(-rate * end)) / rate, shortest)
        sizes = (notional * [position.delta for position in today])[:, None] * (left > 0)
        factors, (short, long) = np.sqrt(left.clip(shortest, 1.0)), table["bucket_edges"]

        members: dict[Bucket, list[int]] = {}
        for number, one in enumerate(terms):
            members.setdefault(one.bucket._replace(component=0) if one.period else one.bucket, []).append(number)
        sums: dict[Bucket, tuple[Floats, Floats]] = {}
        for bucket, rows in members.items():
            parts = {bucket: sizes[rows]}
            if bucket.asset_class == "ir":
                bands, adjusted = (end[rows] >= short) * 1 + (end[rows] > long), sizes[rows] * durations[rows]
                parts = {bucket._replace(component=band): adjusted * (bands == band) for band in range(3)}
            sums |= {key: ((part * factors[rows]).sum(axis=0), part.sum(axis=0)) for key, part in parts.items()}
        return cls(EffectiveNotionals(sums), notional * weighs @ (left > 0), notional * weighs @ left)

    def plus(self, other: RunOff) -> RunOff:
        sums = self.notional + other.notional, self.notional_years + other.notional_years
        return RunOff(self.notionals + other.notionals, *sums)
