"""The 2011 standardised CVA charge and the basic approach, BA-CVA (MAR50.13-26).

Neither adds across counterparties, but each is a function of two sums over them: Σ xᵢ and Σ xᵢ².
"""

import math

from livexva_engine.capital.rules import BASEL

_CVA, _STANDARDISED, _BASIC = BASEL["cva"], BASEL["standardised_2011"], BASEL["ba_cva"]


def effective_maturity(notional: float, notional_years: float) -> float:
    """The notional-weighted mean of remaining maturities, at least one year and with no cap."""
    floor: float = _CVA["maturity_floor"]
    return max(notional_years / notional, floor) if notional > 0 else floor


def discounted_maturity(maturity: float) -> float:
    """M·DF(M) = (1 - exp(-0.05·M)) / 0.05."""
    rate: float = _CVA["discount_rate"]
    return -math.expm1(-rate * maturity) / rate


def _one_factor(correlation: float, total: float, squares: float, index_hedges: float, residual: float = 0.0) -> float:
    return math.sqrt((correlation * total - index_hedges) ** 2 + (1 - correlation**2) * squares + residual)


def weight_2011(grade: str) -> float:
    return float(_STANDARDISED["weights"][grade])


def standardised_2011(total: float, squares: float, index_hedges: float = 0.0) -> float:
    """K = 2.33·√((0.5·Σ Xᵢ - I)² + 0.75·Σ Xᵢ²), where Xᵢ = wᵢ·Σ M·DF(M)·EAD, less any single-name hedges."""
    return float(_STANDARDISED["quantile"]) * _one_factor(_STANDARDISED["correlation"], total, squares, index_hedges)


def ba_cva_weight(sector: str, investment_grade: bool) -> float:
    return float(_BASIC["weights"][sector][0 if investment_grade else 1])


def standalone_charge(weight: float, exposure_years: float, alpha: float = _BASIC["alpha"]) -> float:
    """SCVA = RW/α · Σ M·DF(M)·EAD."""
    return weight / alpha * exposure_years


def ba_cva_k(total: float, squares: float, index_hedges: float = 0.0, misalignment: float = 0.0) -> float:
    """K = √((ρ·Σ xᵢ - IH)² + (1 - ρ²)·Σ xᵢ² + Σ HMA), where xᵢ is SCVA, less any single-name hedges."""
    return _one_factor(_BASIC["correlation"], total, squares, index_hedges, misalignment)


def ba_cva_reduced(total: float, squares: float) -> float:
    return float(_BASIC["discount_scalar"]) * ba_cva_k(total, squares)
