"""Year fractions."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import DAY_OF_MONTH, MONTH_OF, MONTH_START
from livexva_engine.errors import Invalid, unknown

DayCount = Callable[[Ints, Ints], Floats]


def _thirty_360(start: Ints, end: Ints, european: bool = False) -> Floats:
    first, last = np.minimum(DAY_OF_MONTH[start], 30), DAY_OF_MONTH[end]
    last = np.minimum(last, 30) if european else last - ((last == 31) & (first == 30))
    return (30 * (MONTH_OF[end] - MONTH_OF[start]) + last - first) / 360


def _years_since_epoch(days: Ints) -> Floats:
    year = MONTH_OF[days] // 12
    new_year = MONTH_START[12 * year]
    return year + (days - new_year) / (MONTH_START[12 * year + 12] - new_year)


DAY_COUNTS: dict[str, DayCount] = {
    "ACT/360": lambda start, end: (end - start) / 360,
    "ACT/365F": lambda start, end: (end - start) / 365,
    "30/360": _thirty_360,
    "30E/360": lambda start, end: _thirty_360(start, end, european=True),
    "ACT/ACT": lambda start, end: _years_since_epoch(end) - _years_since_epoch(start),
}
_ALIASES = {
    "A360": "ACT/360", "A365F": "ACT/365F", "A365": "ACT/365F", "ACT/365": "ACT/365F", "ACT/365.FIXED": "ACT/365F",
    "ACT/ACT.ISDA": "ACT/ACT",
}  # fmt: skip


@lru_cache(maxsize=64)
def parse_day_count(field: str, text: str) -> str:
    """The key in DAY_COUNTS."""
    key = text.upper().replace(" ", "").replace("ACTUAL", "ACT")
    key = _ALIASES.get(key, key)
    if key not in DAY_COUNTS:
        raise Invalid(unknown(field, text, DAY_COUNTS))
    return key
