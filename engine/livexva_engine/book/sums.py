"""Running sums that do not drift."""

from __future__ import annotations

import math
from collections.abc import Iterable

_BITS = 128  # after the binary point


class RunningSums:
    """Sums of vectors, held as integers. Taking a term out again leaves no residue, and order does not matter."""

    def __init__(self, size: int) -> None:
        self._sums = [0] * size

    def add(self, terms: Iterable[float], sign: int = 1) -> None:
        self._sums = [
            total + sign * int(math.ldexp(term, _BITS)) for total, term in zip(self._sums, terms, strict=True)
        ]

    def values(self) -> list[float]:
        return [total / (1 << _BITS) for total in self._sums]

    def copy(self) -> RunningSums:
        other = RunningSums(0)
        other._sums = self._sums
        return other
