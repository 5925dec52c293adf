"""The option to exchange one lognormal amount for another."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from livexva_engine.arrays import Floats

LEAST_DEVIATION = 1e-9


def black(received: Floats, paid: Floats, variance: ArrayLike) -> Floats:
    """A·Φ(d + s/2) - B·Φ(d - s/2), where d = ln(A/B)/s, A and B are the two amounts' values, and s² is the variance
    that remains in the logarithm of their ratio. The arrays broadcast."""
    deviation = np.sqrt(np.maximum(variance, LEAST_DEVIATION**2))
    moneyness = np.log(received / paid) / deviation
    return received * ndtr(moneyness + deviation / 2) - paid * ndtr(moneyness - deviation / 2)
