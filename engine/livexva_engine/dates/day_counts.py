"""Year fractions."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import DAY_OF_MONTH, MONTH_OF, MONTH_START
from livexva_engine.errors import Invalid, unknown

DayCount = Callable[[Ints, Ints], Floats]


_EUROPEAN = 30 * MONTH_OF + np.minimum(DAY_OF_MONTH, 30)  # days since the epoch, in months of 30
_IS_31ST, _IS_BEFORE_30TH = DAY_OF_MONTH == 31, DAY_OF_MONTH < 30


def _bond_basis(start: Ints, end: Ints) -> Floats:
    """A 31st at the end counts only if the period starts before a 30th."""
    return (_EUROPEAN[end] - _EUROPEAN[start] + (_IS_31ST[end] & _IS_BEFORE_30TH[start])) / 360


def _thirty_us(start: Ints, end: Ints) -> Floats:
    """Bond basis, but a start on February's last day is a 30th, and so then is an end on one."""
    first, last = DAY_OF_MONTH[start], DAY_OF_MONTH[end]
    from_february, to_february = ((MONTH_OF[day] % 12 == 1) & (MONTH_OF[day + 1] % 12 == 2) for day in (start, end))
    first = np.where(from_february, 30, np.minimum(first, 30))
    last = np.where((from_february & to_february) | ((last == 31) & (first == 30)), 30, last)
    return (30 * (MONTH_OF[end] - MONTH_OF[start]) + last - first) / 360


def _years_since_epoch(days: Ints) -> Floats:
    year = MONTH_OF[days] // 12
    new_year = MONTH_START[12 * year]
    return np.divide(days - new_year, MONTH_START[12 * year + 12] - new_year) + year


DAY_COUNTS: dict[str, DayCount] = {
    "ACT/360": lambda start, end: (end - start) / 360.0,
    "ACT/365F": lambda start, end: (end - start) / 365.0,
    "30/360": _bond_basis,
    "30U/360": _thirty_us,
    "30E/360": lambda start, end: (_EUROPEAN[end] - _EUROPEAN[start]) / 360,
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
