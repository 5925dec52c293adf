"""CVA and DVA from discounted exposure profiles."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from livexva_engine.arrays import Floats, Ints
from livexva_engine.dates.days import YEAR
from livexva_engine.exposure.agreement import NEGATIVE
from livexva_engine.exposure.exposure import Exposure
from livexva_engine.market.credit import CreditCurve
from livexva_engine.sensitivities.shifts import BASIS_POINT

INTEGRATIONS = ("trapezoid", "right")


def loss_weights(survival: ArrayLike, recovery: float, integration: str, interval_weights: ArrayLike = 1.0) -> Floats:
    """What multiplies each date's exposure, of shape [date]: (1 - R)·ΔPD of the intervals that it stands for.

    "right" gives an interval's loss to its end, and "trapezoid" half to each end. `interval_weights` [date - 1] scales
    each interval's loss. `survival` may have leading axes.
    """
    survival = np.asarray(survival)
    losses = (1 - recovery) * (survival[..., :-1] - survival[..., 1:]) * interval_weights
    weights = np.zeros(survival.shape)
    weights[..., 1:] = losses
    if integration == "trapezoid":
        weights[..., :-1] += losses
        weights /= 2
    return weights


def cva_of_profile(
    exposure: ArrayLike, survival: ArrayLike, recovery: float, integration: str = "trapezoid", discount: ArrayLike = 1.0
) -> float:
    """CVA = (1 - R)·Σ EE·D·ΔPD, for a given profile.

    `exposure` and `survival` are [date], from today. `discount` [date - 1] is each interval's factor; leave it out if
    the exposure is already discounted.
    """
    return float(loss_weights(survival, recovery, integration, discount) @ np.asarray(exposure))


def regulatory_weights(grid: Ints, credit: CreditCurve, integration: str, shapes: Floats) -> Floats:
    """[1 + tenor, date]: the weights of unilateral CVA, then their slopes in the spread at each tenor.

    `shapes` [tenor, date] is how far each tenor's shift moves spread·time, so S(t) becomes S(t)·exp(-shift·shape/LGD).
    """
    moves = np.vstack([np.ones(len(grid)), -credit.hazard_per_spread * shapes])
    return loss_weights(moves * credit.survival(grid), credit.recovery, integration)


def standard_error(batches: Floats) -> float:
    """Of the mean of n independent estimates: √(Σ (x - mean)² / (n·(n - 1)))."""
    deviations = batches - batches.sum() / len(batches)
    return math.sqrt(deviations @ deviations / (len(batches) * (len(batches) - 1)))


class Adjustments(NamedTuple):
    cva_batches: Floats  # [batch]: each batch of paths' own estimate
    dva: float
    risky_annuity: float  # the value of a running spread of 1, paid until default
    credit_delta: float  # the change in CVA when all their spreads rise by a basis point


class DefaultWeights:
    """Two parties' credit on the grid. With `first_to_default`, a default counts only if the other party was alive at
    the start of its interval.

    `of_cva` and `of_dva` are [date], and weight discounted profiles: CVA = Σ of_cva·EPE and DVA = Σ of_dva·ENE.
    """

    def __init__(
        self, grid: Ints, theirs: CreditCurve, ours: CreditCurve | None, integration: str, first_to_default: bool
    ):
        their_survival = theirs.survival(grid)
        our_survival = ours.survival(grid) if ours else np.ones(len(grid))
        we_live, they_live = (our_survival[:-1], their_survival[:-1]) if first_to_default else (1.0, 1.0)
        self.of_cva = loss_weights(their_survival, theirs.recovery, integration, we_live)
        self._of_spread = loss_weights(
            -grid / YEAR * theirs.hazard_per_spread * their_survival, theirs.recovery, integration, we_live
        )
        self.of_dva = loss_weights(our_survival, ours.recovery if ours else 0.0, integration, they_live)
        self.both_alive = their_survival * our_survival
        self._alive = self.both_alive if first_to_default else their_survival

    def cva(self, epe: Floats) -> float:
        return float(epe @ self.of_cva)

    def dva(self, ene: Floats) -> float:
        return float(ene @ self.of_dva)

    def adjustments(self, exposure: Exposure) -> Adjustments:
        loss = exposure.loss_batches
        return Adjustments(
            cva_batches=loss @ self.of_cva,
            dva=self.dva(exposure.loss(NEGATIVE)),
            risky_annuity=float(exposure.annuity @ self._alive),
            credit_delta=BASIS_POINT * float((loss @ self._of_spread).mean()),
        )
