"""A credit model on a credit curve: its intensity, what is amiss with it, and how its tilts follow the curve."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import poch

from livexva_engine.arrays import Floats
from livexva_engine.dates.days import YEAR
from livexva_engine.market.credit import CreditCurve
from livexva_engine.models.draws import Simulation
from livexva_engine.models.factors import duration
from livexva_engine.models.intensity import Intensity
from livexva_engine.models.spec import CreditSpec
from livexva_engine.sensitivities.shifts import SHAPE_YEARS, shifted_curve, tenor_shapes

_STEP = 1e-7  # of a spread
_NEGLIGIBLE_SHIFT = 1e-6
_kept = lru_cache(maxsize=8192)  # curves are immutable, and most outlive many what-ifs


class Fitted(NamedTuple):
    spec: CreditSpec
    curve: CreditCurve
    simulation: Simulation
    integration: str

    @property
    def intensity(self) -> Intensity:
        spec, hazards = self.spec, self.curve.hazards.clip(0).tolist()
        initial = hazards[0] if spec.initial is None else spec.initial
        long_run = hazards[-1] if spec.long_run is None else spec.long_run
        return Intensity(spec.mean_reversion, spec.volatility, initial, long_run, spec.correlations)

    @property
    def hazards(self) -> Floats:
        """[date]: the curve's mean hazard rate over the intervals that each date stands for."""
        grid, dates = self.simulation.grid, np.arange(len(self.simulation.grid))
        first = np.maximum(dates - 1, 0)
        last = np.clip(dates + (self.integration != "right"), 1, len(grid) - 1)
        logs = self.curve.survival.log(grid)
        return (logs[first] - logs[last]) / (grid[last] - grid[first]) * YEAR


def _sizes(fitted: Fitted) -> Floats:
    """[2, date]: what each tilt's covariance with exposure is in proportion to, as the curve moves.

    That of y is G(t) = ∫ exp(-κ·(t - u))·E[√y(u)] du, with y taken as gamma distributed. So the tilts' are ∫G and G/h.
    """
    intensity, years = fitted.intensity, fitted.simulation.grid / YEAR
    steps = np.diff(years)
    level, decay, least, slope = intensity.moments(years[1:] - steps / 2)
    mean = level + decay * intensity.initial + 1e-30
    variance = least + slope * intensity.initial + 1e-70
    root = np.sqrt(variance / mean) * poch(mean * mean / variance, 0.5)
    since = years[:, None] - years[1:]
    fading = np.exp(-intensity.mean_reversion * np.abs(since)) * (since >= 0)
    size = fading @ (root * duration(intensity.mean_reversion, steps))
    hazards = fitted.hazards
    return np.array([np.cumsum(size * np.append(0, steps)), size / np.where(hazards > 1e-12, hazards, np.inf)])


def tilt_changes(fitted: Fitted, moved: CreditCurve) -> Floats:
    """[2, date]: the relative change in what each tilt adds to exposure, on a curve nearby."""
    before = _sizes(fitted)
    return np.divide(_sizes(fitted._replace(curve=moved)) - before, before, out=np.zeros_like(before), where=before > 0)


@_kept
def tilt_slopes(fitted: Fitted, tenors: tuple[str, ...] = ("1y",)) -> Floats:
    """[tenor, 2, date]: those changes for a unit of spread at each tenor. One tenor alone moves every spread."""
    curve = fitted.curve
    step = _STEP * curve.hazard_per_spread
    shapes = tenor_shapes(tenors, SHAPE_YEARS)
    moved = (curve._replace(survival=shifted_curve(curve.survival, shape, step)) for shape in shapes)
    slopes, hazards = [], fitted.hazards
    for one in moved:  # G'/G - h'/h stays linear in the step however small h is, and (G'/h')/(G/h) does not
        slopes.append(changes := tilt_changes(fitted, one) / _STEP)
        changes[1] *= fitted._replace(curve=one).hazards / np.maximum(hazards, 1e-12)
    return np.array(slopes)


@_kept
def warnings_of(fitted: Fitted) -> tuple[str, ...]:
    intensity, grid, found = fitted.intensity, fitted.simulation.grid, []
    if not intensity.volatility:
        return ()
    if (pull := 2 * intensity.mean_reversion * intensity.long_run) < intensity.volatility**2 * (1 - 1e-9):
        found.append(
            f"the Feller condition fails, so the intensity can touch zero: 2·mean_reversion·long_run is {pull:.3g}, "
            f"below volatility² at {intensity.volatility**2:.3g}"
        )
    shifts = -np.diff(fitted.curve.survival.log(grid) - intensity.log_survival(grid / YEAR)) / np.diff(grid) * YEAR
    if shifts.min() < -_NEGLIGIBLE_SHIFT:
        found.append(
            f"the shift that fits the curve is negative, down to {shifts.min():.2%} at "
            f"{grid[shifts.argmin() + 1] / YEAR:.1f} years, so the intensity can be too: lower initial or long_run"
        )
    return tuple(f"model.credit.{fitted.spec.name}: {note}" for note in found)
