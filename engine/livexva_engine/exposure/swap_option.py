"""The right to enter a swap, as a function of the short rate on each of some dates before its expiry."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from livexva_engine.arrays import Floats


class SwapOption(NamedTuple):
    """Over the deflator it is Σ vᵢ·exp(-sᵢ·u - sᵢ²/2)·P(exercise), with u the standardised short rate (Jamshidian).

    The probability is under flow i's measure: `pays_at_first` + Σ sign·Φ(slope·u + offsetᵢ), over the boundaries.
    """

    values: Floats  # v, [flow]
    loadings: Floats  # s, [date, flow]
    pays_at_first: float  # 1 if exercise pays at the lowest rates, or else 0
    signs: Floats  # [boundary]: 1 if it starts to pay there, -1 if it stops
    slopes: Floats  # [date]
    offsets: Floats  # [date, boundary, flow]
    centres: Floats  # [date]: u is (X - centre)/deviation
    deviations: Floats

    def at(self, date: int, rates: Floats) -> Floats:
        """`rates` are values of X."""
        u, loadings = (rates[:, None] - self.centres[date]) / self.deviations[date], self.loadings[date]
        crossings = zip(self.signs, self.offsets[date], strict=True)
        probability = self.pays_at_first + sum(sign * ndtr(self.slopes[date] * u + by) for sign, by in crossings)
        return (self.values * np.exp(-loadings * (u + loadings / 2)) * probability).sum(axis=1)
