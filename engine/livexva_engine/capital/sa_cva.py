"""The standardised approach, SA-CVA (MAR50.42-77), from sensitivities."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital.rules import BASEL
from livexva_engine.errors import Invalid, one_of

RULES = BASEL["sa_cva"]
RISK_CLASSES = ("ir", "fx", "counterparty_spread", "reference_spread", "equity", "commodity")
_RATES, _SPREADS = RULES["ir"], RULES["counterparty_spread"]


class RiskFactor(NamedTuple):
    risk_class: str
    measure: str  # "delta" or "vega"
    bucket: str
    factor: str = ""  # a tenor, "parallel", "rates" or "inflation"
    name: str = ""  # the rest are for counterparty spreads
    investment_grade: bool = False
    group: str = ""  # shared by related names


class Sensitivity(NamedTuple):
    """Each is a change in value over the shift that caused it. CVA counts as a positive loss."""

    factor: RiskFactor
    cva: float
    hedge: float = 0.0


class BucketCharge(NamedTuple):
    k: float
    s: float


class ClassCharge(NamedTuple):
    k: float
    buckets: dict[str, BucketCharge]
    is_floored: bool  # the rule's correlations are not all positive semi-definite, and K² came out negative


def weighted(factor: RiskFactor, reporting_currency: str) -> tuple[RiskFactor, float]:
    """The risk factor that a sensitivity belongs to, and its risk weight. Refuses one that the rule does not have."""
    rules, is_vega = RULES[one_of("risk_class", factor.risk_class, RISK_CLASSES)], factor.measure == "vega"
    one_of("measure", factor.measure, ("delta",) if factor.risk_class == "counterparty_spread" else ("delta", "vega"))
    if factor.risk_class == "ir":
        if is_vega:
            one_of("factor", factor.factor, ("rates", "inflation"))
            return factor, rules["vega_weight"]
        if factor.bucket in (reporting_currency, *rules["specified"]):
            return factor, rules["weights"][one_of("factor", factor.factor, rules["weights"])]
        is_inflation = one_of("factor", factor.factor, [*rules["weights"], "parallel"]) == "inflation"
        return factor if is_inflation else factor._replace(factor="parallel"), rules["other_weight"]
    if factor.risk_class == "fx":
        if factor.bucket == reporting_currency:
            raise Invalid(f"{reporting_currency} is the reporting currency, and has no FX bucket")
        return factor, rules["vega_weight" if is_vega else "weight"]
    if factor.risk_class == "counterparty_spread":
        one_of("tenor", factor.factor, rules["tenors"])
        weights = rules["weights"][one_of("bucket", factor.bucket, rules["weights"])]
        return factor._replace(bucket=factor.bucket[0]), weights[not factor.investment_grade]
    weights = rules["vega_weights" if is_vega else "weights"]
    return factor, weights[int(one_of("bucket", factor.bucket, [str(n + 1) for n in range(len(weights))])) - 1]


def bucket_correlations(risk_class: str, buckets: list[str]) -> Floats:
    """γ, of shape [bucket, bucket]."""
    rules = RULES[risk_class]
    if risk_class in ("ir", "fx"):
        return np.where(np.eye(len(buckets), dtype=bool), 1.0, rules["gamma"])
    if risk_class == "counterparty_spread":
        gamma = np.array(rules["gamma"])
    else:
        gamma, other = np.zeros((len(rules["weights"]),) * 2), rules["other_bucket"] - 1
        if "sector_gamma" in rules:
            gamma[:other, :other] = np.kron(
                [[1, rules["across_qualities"]], [rules["across_qualities"], 1]], rules["sector_gamma"]
            )
        else:
            gamma[:other, :other] = rules["gamma"]
        gamma[:other, other + 1 :] = gamma[other + 1 :, :other] = rules.get("index_gamma", 0.0)
        gamma[other + 1 :, other + 1 :] = rules.get("between_indices", 0.0)
        np.fill_diagonal(gamma, 1.0)
    rows = [int(bucket) - 1 for bucket in buckets]
    return gamma[np.ix_(rows, rows)]


def _spread_variance(net: dict[RiskFactor, float], is_index: bool) -> float:
    """Σ ρₖₗ·WSₖ·WSₗ, where ρ = ρ_tenor·ρ_name·ρ_quality.

    Each of the three is a constant plus steps for sharing a tenor, a group, a name or a quality. So the double sum is
    a weighted total of squared subtotals, and its cost grows with the names rather than with their pairs.
    """
    unrelated, related = (
        _SPREADS["index_correlation" if is_index else "name_correlation"],
        _SPREADS["related_correlation"],
    )
    tenor, quality = _SPREADS["tenor_correlation"], _SPREADS["quality_correlation"]
    total = 0.0
    for steps in itertools.product(
        (("", tenor), ("factor", 1 - tenor)),
        (("", unrelated), ("group", related - unrelated), ("name", 1 - related)),
        (("", quality), ("investment_grade", 1 - quality)),
    ):
        subtotals: dict[tuple[object, ...], float] = defaultdict(float)
        for factor, amount in net.items():
            own = factor._replace(group=f"group {factor.group}" if factor.group else f"name {factor.name}")
            subtotals[tuple(getattr(own, field) for field, _ in steps if field)] += amount
        total += math.prod(step for _, step in steps) * sum(subtotal**2 for subtotal in subtotals.values())
    return total


def _variance(net: dict[RiskFactor, float]) -> float:
    """Σ ρₖₗ·WSₖ·WSₗ over one bucket's risk factors."""
    first, amounts = next(iter(net)), np.array(list(net.values()))
    if first.risk_class == "counterparty_spread":
        return _spread_variance(net, first.bucket == _SPREADS["index_bucket"])
    rho = np.where(np.eye(len(net), dtype=bool), 1.0, _RATES["inflation_correlation"])  # only rates have several
    if all(factor.factor in _RATES["weights"] for factor in net):
        rows = [list(_RATES["weights"]).index(factor.factor) for factor in net]
        rho = np.array(_RATES["correlation"])[np.ix_(rows, rows)]
    return float(amounts @ rho @ amounts)


def sa_cva(
    sensitivities: Iterable[Sensitivity], reporting_currency: str, multiplier: float = RULES["multiplier"]
) -> dict[tuple[str, str], ClassCharge]:
    """By risk class and measure; the capital is the sum of their K.

    WS  = RW·(s_cva - s_hedge)
    K_b = √(Σ ρₖₗ·WSₖ·WSₗ + R·Σ (RW·s_hedge)²),    S_b = Σ WS, held within ±K_b
    K   = m·√(Σ K_b² + Σ_{b≠c} γ_bc·S_b·S_c)
    """
    totals: dict[tuple[str, str], dict[str, dict[RiskFactor, Floats]]] = defaultdict(lambda: defaultdict(dict))
    for given, cva, hedge in sensitivities:
        factor, weight = weighted(given, reporting_currency)
        bucket = totals[factor[:2]][factor.bucket]
        bucket[factor] = bucket.get(factor, 0.0) + weight * np.array([cva - hedge, hedge])
    charges = {}
    for key, buckets in totals.items():
        parts = {}
        for name, factors in buckets.items():
            net = {factor: float(amounts[0]) for factor, amounts in factors.items()}
            disallowed = RULES["hedging_disallowance"] * sum(amounts[1] ** 2 for amounts in factors.values())
            k = math.sqrt(max(_variance(net), 0.0) + disallowed)
            parts[name] = BucketCharge(k, max(-k, min(sum(net.values()), k)))
        ks, ss = np.array(list(parts.values())).T
        square = float(ks @ ks - ss @ ss + ss @ bucket_correlations(key[0], list(parts)) @ ss)
        charges[key] = ClassCharge(multiplier * math.sqrt(max(square, 0.0)), parts, square < 0)
    return charges
