"""A swap's exposure in Hull-White, one date at a time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from livexva_engine.arrays import Floats
from livexva_engine.errors import Invalid, between, positive

_NODES = np.linspace(-8, 8, 2001)


@dataclass(frozen=True)
class HullWhiteSwap:
    """On a notional of 1 from today, with a flat continuous `rate`. Each period pays `fixed_rate`·`period`."""

    fixed_rate: float
    period: float
    periods: int
    rate: float
    mean_reversion: float
    volatility: float
    pays_fixed: bool = True

    def __post_init__(self) -> None:
        for name in ("fixed_rate", "rate", "mean_reversion"):
            between(name, getattr(self, name), -1, 1)
        for name in ("period", "periods", "volatility"):
            positive(name, getattr(self, name))

    def exposures(self, step: int, normals: Floats) -> Floats:
        """P(0, t)·max(V, 0) at t = step·period, for each standard normal z. Under the t-forward measure,

        P(t, T) = P(0, T)/P(0, t)·exp(-B·s·z - B²·s²/2),    B = (1 - exp(-a·(T - t)))/a,    s² = σ²·(1 - exp(-2a·t))/2a
        """
        if between("step", step, 0, self.periods) == self.periods:
            return np.zeros(len(normals))
        time, ahead = step * self.period, self.period * np.arange(1, self.periods - step + 1)
        deviation = self.volatility * np.sqrt(time * exprel(-2 * self.mean_reversion * time))
        moves = deviation * ahead * exprel(-self.mean_reversion * ahead)
        bonds = np.exp(-self.rate * ahead - np.outer(normals, moves) - moves**2 / 2)
        payer = 1 - bonds[:, -1] - self.fixed_rate * self.period * bonds.sum(axis=1)
        return np.exp(-self.rate * time) * np.maximum(payer if self.pays_fixed else -payer, 0)

    def swaption(self, step: int) -> float:
        """On what remains of the swap, by quadrature. It is the discounted EPE."""
        return float(np.average(self.exposures(step, _NODES), weights=np.exp(-(_NODES**2) / 2)))

    def long_jump(self, step: int, paths: int, seed: int = 0) -> tuple[float, float]:
        """The same by simulation, in one jump from today; and its standard error."""
        exposures = self.exposures(
            step, np.random.default_rng(seed).standard_normal(int(between("paths", paths, 2, 1e7)))
        )
        return float(exposures.mean()), float(exposures.std(ddof=1) / np.sqrt(paths))


def sorensen_bollier(swaptions: ArrayLike, survival: ArrayLike, recovery: float) -> float:
    """CVA = (1 - R)·Σ ΔPD·swaption. `survival` [date] starts today; `swaptions` [date - 1] expire at the later dates,
    and are receivers if the swap is."""
    defaults = -np.diff(survival)
    if np.shape(swaptions) != defaults.shape or not (defaults >= 0).all():
        raise Invalid("survival must not rise, and must have one more date than there are swaptions")
    return (1 - between("recovery", recovery, 0, 1)) * float(defaults @ np.asarray(swaptions))
