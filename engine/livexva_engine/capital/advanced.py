"""The regulatory CVA of the 2011 advanced charge, and its spread sensitivities (BCBS 189, paragraphs 98 and 99).

Arrays are [date], from today; `exposure` is discounted.
"""

import numpy as np

from livexva_engine.arrays import Floats

_BASIS_POINT = 1e-4


def regulatory_cva(times: Floats, spreads: Floats, exposure: Floats, lgd: float) -> float:
    """LGD·Σ max(0, qᵢ₋₁ - qᵢ)·(xᵢ₋₁ + xᵢ)/2, where q = exp(-s·t/LGD)."""
    survival = np.exp(-spreads * times / lgd)
    return lgd * float(np.maximum(-np.diff(survival), 0.0) @ (exposure[:-1] + exposure[1:])) / 2


def cs01(times: Floats, spreads: Floats, exposure: Floats, lgd: float) -> Floats:
    """For each later date, 0.0001·tᵢ·qᵢ·(xᵢ₋₁ - xᵢ₊₁)/2; the last has xᵢ₋₁ + xᵢ. Their sum is the parallel one."""
    following = np.append(exposure[2:], -exposure[-1])
    return _BASIS_POINT * (times * np.exp(-spreads * times / lgd))[1:] * (exposure[:-1] - following) / 2
