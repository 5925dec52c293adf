"""A value over time, in bounded memory."""

from __future__ import annotations

from array import array
from bisect import bisect_right

WINDOW_SECONDS = 24 * 3600
MOST_POINTS = 1200
_BUCKETS = 200


class Series:
    """Each value holds until the next."""

    def __init__(self) -> None:
        self.times, self.values = array("d"), array("d")

    def add(self, time: float, value: float) -> None:
        if self.values and value == self.values[-1]:
            return
        self.times.append(max(time, self.times[-1]) if self.times else time)  # a clock may be set back
        self.values.append(value)
        if len(self.times) > MOST_POINTS:
            self._thin()

    def _thin(self) -> None:
        """Keeps the low, the high and the last of each stretch of the window, so that no spike is lost."""
        times, values = self.times, self.values
        opening = max(times[0], times[-1] - WINDOW_SECONDS)
        start, step = bisect_right(times, opening), (times[-1] - opening) / _BUCKETS
        kept = [start - 1]
        for end in (*(bisect_right(times, opening + n * step) for n in range(1, _BUCKETS)), len(times)):
            if part := values[start:end]:
                kept += sorted({start + part.index(min(part)), start + part.index(max(part)), end - 1})
            start = end
        self.times, self.values = array("d", map(times.__getitem__, kept)), array("d", map(values.__getitem__, kept))
