"""The 2011 advanced charge (BCBS 189, paragraphs 98 to 103): CVA, and its losses under historical spread moves.

`times` and `exposure` are [date], from today, and the exposure is discounted. `spreads` is [date] or [scenario, date].
"""

import math

import numpy as np

from livexva_engine.arrays import Floats

_BASIS_POINT = 1e-4


def regulatory_cva(times: Floats, spreads: Floats, exposure: Floats, lgd: float) -> Floats:
    """LGD·Σ max(0, qᵢ₋₁ - qᵢ)·(xᵢ₋₁ + xᵢ)/2, where q = exp(-s·t/LGD)."""
    survival = np.exp(-spreads * times / lgd)
    return lgd * np.maximum(-np.diff(survival), 0.0) @ (exposure[:-1] + exposure[1:]) / 2


def cs01(times: Floats, spreads: Floats, exposure: Floats, lgd: float) -> Floats:
    """For each later date, 0.0001·tᵢ·qᵢ·(xᵢ₋₁ - xᵢ₊₁)/2; the last has xᵢ₋₁ + xᵢ. Their sum is the parallel one."""
    following = np.append(exposure[2:], -exposure[-1])
    return _BASIS_POINT * (times * np.exp(-spreads * times / lgd))[1:] * (exposure[:-1] - following) / 2


def protection_value(times: Floats, spreads: Floats, discount: Floats, lgd: float, coupon: float) -> Floats:
    """Of a unit of bought protection to the last date: the CVA of a unit exposure, less coupon·∫ q·D dt."""
    return regulatory_cva(times, spreads, discount, lgd) - coupon * np.trapezoid(
        np.exp(-spreads * times / lgd) * discount, times
    )


def value_at_risk(losses: Floats, confidence: float) -> Floats:
    """Along the last axis: the least loss that no more than 1 - confidence of them exceed, and not below zero."""
    return np.maximum(np.quantile(losses, confidence, axis=-1, method="inverted_cdf"), 0.0)


def expected_shortfall(losses: Floats, confidence: float) -> Floats:
    """Along the last axis: the mean of the worst 1 - confidence, with a part of the last if that is not whole."""
    tail = (1 - confidence) * losses.shape[-1]
    shares = np.minimum(tail - np.arange(math.ceil(tail)), 1.0)
    return np.maximum(-np.sort(-losses, axis=-1)[..., : len(shares)] @ shares / tail, 0.0)
