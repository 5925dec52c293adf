"""An index's past rates."""

from __future__ import annotations

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.conventions import Index
from livexva_engine.dates.days import parse_day
from livexva_engine.market.curve import Curve
from livexva_engine.market.frame import Frame
from livexva_engine.market.quotes import Quote


def fixings_by_day(frame: Frame, quotes: list[Quote]) -> dict[int, Quote]:
    """Those up to and including as_of, in order, by days from it."""
    dated = sorted((parse_day("point", quote.point) - frame.as_of, quote) for quote in quotes)
    return {day: quote for day, quote in dated if day <= 0}


class IndexHistory:
    """Every fixing before as_of is needed. That of as_of is used if it is there, and otherwise forecast."""

    def __init__(self, frame: Frame, index: Index, quotes: list[Quote]) -> None:
        self._as_of, self._index = frame.as_of, index
        self._calendar = frame.conventions.calendar(index.calendar)
        self.rates = {day: quote.value for day, quote in fixings_by_day(frame, quotes).items()}
        self._days = np.array([*self.rates, 1])  # tomorrow keeps it from being empty

    def _fixing_days(self, first: int, end: int) -> Ints:
        """The business days whose overnight rates cover `first` up to `end`."""
        start = self._calendar.adjust(self._as_of + first, "preceding")
        return self._calendar.between(start, self._as_of + end) - self._as_of

    def missing(self, first: int, end: int) -> list[int]:
        """Of the fixings from day `first` up to, but not including, day `end`."""
        days = self._fixing_days(first, end)
        return days[self._days.take(self._days.searchsorted(days), mode="clip") != days].tolist()

    def log_growth(self, curve: Curve) -> tuple[Floats, Floats]:
        """Days, and the logarithm there of an account that earns the index; it is linear in between.

        An overnight index compounds its fixings, Π (1 + rᵢ·daysᵢ/basis), and then follows the curve. A missing fixing
        counts as zero here, which `missing` keeps from any result.
        """
        if self._index.tenor is not None or not self.rates:
            return curve.days, -curve.logs
        days = self._fixing_days(min(self.rates), 1 if 0 in self.rates else 0)
        forecast_from = self._calendar.advance(self._as_of + (0 in self.rates), 0) - self._as_of
        nodes = np.append(days, forecast_from)
        rates = np.array([self.rates.get(day, 0.0) for day in days.tolist()])
        past = np.append(0.0, np.cumsum(np.log1p(rates * np.diff(nodes) / self._index.basis)))
        later = curve.days > forecast_from
        return (
            np.append(nodes, curve.days[later]),
            np.append(past - past[-1] - curve.log(forecast_from), -curve.logs[later]),
        )
