"""A swap's exposure in a one-factor LIBOR market model."""

import numpy as np
from numpy.typing import ArrayLike

from livexva_engine.arrays import Floats
from livexva_engine.errors import Invalid, between, positive


def libor_market_exposure(
    forwards: ArrayLike, period: float, volatility: float, fixed_rate: float, paths: int = 100_000, seed: int = 0
) -> tuple[Floats, Floats]:
    """A payer swap's discounted EPE at the start of each period, on a notional of 1, and its standard error: [period].

    Under the spot measure, d ln Lᵢ = (σ²·Σ_{j≤i} τ·Lⱼ/(1 + τ·Lⱼ) - σ²/2)·dt + σ·dW, over the j that have not fixed.
    Each period is one predictor-corrector step.
    """
    live = np.tile(np.asarray(forwards, float), (int(between("paths", paths, 2, 1e7)), 1))  # [path, period]
    if not (live.size and (live > 0).all()):
        raise Invalid("forwards must be given and positive")
    deviation = between("volatility", volatility, 0, 3) * np.sqrt(positive("period", period))
    dice = np.random.default_rng(seed)
    account = np.ones(paths)
    exposures = []

    def drift(rates: Floats) -> Floats:
        return deviation**2 * (np.cumsum(period * rates / (1 + period * rates), axis=1) - 0.5)

    while live.size:
        swap = (period * (live - fixed_rate) / np.cumprod(1 + period * live, axis=1)).sum(axis=1)
        exposures.append(np.maximum(swap, 0) / account)
        account, live = account * (1 + period * live[:, 0]), live[:, 1:]
        shock = deviation * dice.standard_normal((paths, 1))
        first = drift(live)
        live = live * np.exp((first + drift(live * np.exp(first + shock))) / 2 + shock)
    return np.mean(exposures, axis=1), np.std(exposures, axis=1, ddof=1) / np.sqrt(paths)
