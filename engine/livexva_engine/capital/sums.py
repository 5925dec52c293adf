"""Running sums that do not drift, from which every bank-wide charge follows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

Series = tuple[Any, ...]
Terms = dict[tuple[Series, Hashable], float]  # amounts, by series and by member of it
_BITS = 96  # after the binary point


def merged(parts: Iterable[Terms]) -> Terms:
    total: Terms = defaultdict(float)
    for terms in parts:
        for key, amount in terms.items():
            total[key] += amount
    return total


class Sums:
    """For each series, the sum of its members and the sum of their squares.

    They are held as integers, so taking terms out again leaves no residue, and order does not matter.
    """

    def __init__(self, terms: Terms | None = None) -> None:
        self._members: dict[tuple[Series, Hashable], int] = {}
        self._inherited: Mapping[tuple[Series, Hashable], int] = {}
        self._series: dict[Series, tuple[int, int]] = {}
        self.add(terms or {})

    def add(self, terms: Terms, sign: int = 1) -> None:
        members, inherited, sums = self._members, self._inherited, self._series
        for key, amount in terms.items():
            old = members[key] if key in members else inherited.get(key, 0)
            step = sign * int(math.ldexp(amount, _BITS))
            members[key] = new = old + step
            total, squares = sums.get(key[0], (0, 0))
            sums[key[0]] = total + step, (squares := squares + step * (old + new))
            if not squares:
                del sums[key[0]]
            if not (new or inherited):
                del members[key]

    def trial(self) -> Sums:
        """A copy to try changes on, good until this one changes. Its cost does not grow with the members."""
        other = Sums()
        other._inherited, other._series = self._members, dict(self._series)
        return other

    def equals(self, other: Sums) -> bool:
        """In all that a charge reads."""
        return self._series == other._series

    def series(self) -> Iterable[Series]:
        """Those with a member that is not zero."""
        return self._series.keys()

    def total(self, series: Series) -> float:
        return self._series.get(series, (0, 0))[0] / (1 << _BITS)

    def squares(self, series: Series) -> float:
        return self._series.get(series, (0, 0))[1] / (1 << 2 * _BITS)

    def member(self, key: tuple[Series, Hashable]) -> float:
        return self._members.get(key, self._inherited.get(key, 0)) / (1 << _BITS)


class Charge(NamedTuple):
    """A function of the sums that scales with the terms, and its slopes in each series' total and squares."""

    k: float
    slopes: Mapping[Series, tuple[float, float]]

    def times(self, scale: float) -> Charge:
        return Charge(scale * self.k, {key: (scale * a, scale * b) for key, (a, b) in self.slopes.items()})

    def plus(self, other: Charge) -> Charge:
        """The two must be of different series."""
        return Charge(self.k + other.k, {**self.slopes, **other.slopes})

    def share(self, sums: Sums, terms: Terms) -> float:
        """By Euler's rule, so that the shares of all the terms in the sums add up to the charge."""
        found = ((key, amount, self.slopes[key[0]]) for key, amount in terms.items() if key[0] in self.slopes)
        return sum(amount * (total + 2 * squares * sums.member(key)) for key, amount, (total, squares) in found)
