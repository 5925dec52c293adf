"""One-line results, for flat rates and hazards."""

import math
from statistics import NormalDist

from livexva_engine.errors import between, positive


def black_scholes(spot: float, strike: float, rate: float, volatility: float, years: float) -> float:
    """A call: S·Φ(d + s/2) - K·D·Φ(d - s/2), with D = exp(-r·T), s = σ·√T and d = ln(S/(K·D))/s."""
    paid = positive("strike", strike) * math.exp(-between("rate", rate, -1, 1) * positive("years", years))
    deviation = positive("volatility", volatility) * math.sqrt(years)
    cdf = NormalDist().cdf
    moneyness = math.log(positive("spot", spot) / paid) / deviation
    return spot * cdf(moneyness + deviation / 2) - paid * cdf(moneyness - deviation / 2)


def long_option_cva(premium: float, hazard: float, recovery: float, years: float) -> float:
    """(1 - R)·(1 - exp(-λ·T))·premium, since its discounted expected value stays the premium."""
    default = -math.expm1(-between("hazard", hazard, 0, 100) * positive("years", years))
    return (1 - between("recovery", recovery, 0, 1)) * default * between("premium", premium, 0, 1e16)


def defaultable_bond(rate: float, hazard: float, years: float, recovery: float = 0.0) -> float:
    """Of 1 at T: P(0, T)·(S + R·(1 - S)), with S = exp(-λ·T). What is recovered is a share of the risk-free bond."""
    price = math.exp(-between("rate", rate, -1, 1) * positive("years", years))
    return price - long_option_cva(price, hazard, recovery, years)
