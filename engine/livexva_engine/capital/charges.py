"""The 2011 standardised CVA charge and the basic approach, BA-CVA (MAR50.13-26).

With xᵢ a counterparty's weighted exposure less its single-name hedges, and I the index hedges, both have the form

    K = √((ρ·Σ xᵢ - I)² + (1 - ρ²)·Σ xᵢ² + Σ HMA)

Neither adds across counterparties, but each is a function of a few sums over them. A `pool` names one set of such sums.
"""

import math
from typing import Any

import numpy as np

from livexva_engine.capital.rules import Rules
from livexva_engine.capital.sums import Charge, Sums, Terms


def effective_maturity(rules: Rules, notional: float, notional_years: float) -> float:
    """The notional-weighted mean of remaining maturities, at least one year and with no cap."""
    floor: float = rules["cva"]["maturity_floor"]
    return max(notional_years / notional, floor) if notional > 0 else floor


def discounted_maturity(rules: Rules, maturity: Any) -> Any:
    """M·DF(M) = (1 - exp(-0.05·M)) / 0.05."""
    rate: float = rules["cva"]["discount_rate"]
    return -np.expm1(-rate * maturity) / rate


def ba_cva_weight(rules: Rules, sector: str, investment_grade: bool) -> float:
    return float(rules["ba_cva"]["weights"][sector][0 if investment_grade else 1])


def default_risk_weight(rules: Rules, sector: str, grade: str, is_qccp: bool) -> float:
    """By the standardised approach to credit risk."""
    table = rules["default_risk"]
    return float(table["qccp"] if is_qccp else table.get(sector, table["corporate"])[grade or "NR"])


def exposure_terms(pool: str, counterparty: str, amount: float) -> Terms:
    """`amount` is w·Σ M·D·EAD in the 2011 charge, and that over α in BA-CVA."""
    return {((pool, "unhedged"), counterparty): amount, ((pool, "net"), counterparty): amount}


def single_name_terms(pool: str, counterparty: str, hedge: str, amount: float, correlation: float = 1.0) -> Terms:
    """`amount` is the hedge's w·M·DF(M)·notional."""
    misaligned = math.sqrt(1 - correlation**2) * amount
    return {((pool, "net"), counterparty): -correlation * amount, ((pool, "misaligned"), hedge): misaligned}


def index_terms(pool: str, amount: float) -> Terms:
    return {((pool, "index"), None): amount}


def one_factor(sums: Sums, pool: str, correlation: float, hedged: bool) -> Charge:
    names = (pool, "net" if hedged else "unhedged")
    index = (pool, "index")
    misaligned = (pool, "misaligned")
    common = correlation * sums.total(names) - hedged * sums.total(index)
    own = 1 - correlation**2
    if not (k := math.sqrt(common**2 + own * sums.squares(names) + hedged * sums.squares(misaligned))):
        return Charge(0.0, {})
    of_hedges = {index: (-common / k, 0.0), misaligned: (0.0, 0.5 / k)} if hedged else {}
    return Charge(k, {names: (correlation * common / k, own / 2 / k), **of_hedges})


def standardised_2011(rules: Rules, sums: Sums, pool: str) -> Charge:
    table = rules["standardised_2011"]
    return one_factor(sums, pool, table["correlation"], hedged=True).times(table["quantile"])


def ba_cva(rules: Rules, sums: Sums, pool: str) -> tuple[Charge, Charge]:
    """The reduced version, DS·K_reduced, and the full one, DS·(β·K_reduced + (1 - β)·K_hedged)."""
    table = rules["ba_cva"]
    reduced, hedged = (
        one_factor(sums, pool, table["correlation"], with_hedges).times(table["discount_scalar"])
        for with_hedges in (False, True)
    )
    return reduced, reduced.times(table["beta"]).plus(hedged.times(1 - table["beta"]))
