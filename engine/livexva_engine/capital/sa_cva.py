"""The standardised approach, SA-CVA (MAR50.42-77), from sensitivities."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital.rules import SECTORS, Rules
from livexva_engine.capital.sums import Charge, Series, Sums, Terms
from livexva_engine.errors import Invalid, one_of

RISK_CLASSES = ("ir", "fx", "counterparty_spread", "reference_spread", "equity", "commodity")
_SPREAD = "counterparty_spread"
# A series is ("sa_cva", risk class, measure, bucket, part). Its part is a risk factor, a step of `_spread_steps`, or:
_HEDGES = "hedges"


class RiskFactor(NamedTuple):
    risk_class: str
    measure: str  # "delta" or "vega"
    bucket: str
    factor: str = ""  # a tenor, "parallel", "rates" or "inflation"
    name: str = ""  # the rest are for counterparty spreads
    quality: str = ""  # "IG", "HY" or "NR"
    group: str = ""  # shared by related names

    @property
    def investment_grade(self) -> bool:
        return self.quality == "IG"


class Sensitivity(NamedTuple):
    """Each is a change in value over the shift that caused it. CVA counts as a positive loss."""

    factor: RiskFactor
    cva: float
    hedge: float = 0.0


class BucketCharge(NamedTuple):
    k: float
    s: float


class ClassCharge(NamedTuple):
    charge: Charge
    buckets: dict[str, BucketCharge]
    is_floored: bool  # the rule's correlations are not all positive semi-definite, and K² came out negative


def weighted(rules: Rules, factor: RiskFactor, reporting_currency: str) -> tuple[RiskFactor, float]:
    """The risk factor that a sensitivity belongs to, and its risk weight. Refuses one that the rule does not have."""
    table = rules["sa_cva"][one_of("risk_class", factor.risk_class, RISK_CLASSES)]
    is_vega = factor.measure == "vega"
    one_of("measure", factor.measure, ("delta",) if factor.risk_class == _SPREAD else ("delta", "vega"))
    if factor.risk_class == "ir":
        if is_vega:
            one_of("factor", factor.factor, ("rates", "inflation"))
            return factor, table["vega_weight"]
        if factor.bucket == reporting_currency or factor.bucket in table["specified"]:
            return factor, table["weights"][one_of("factor", factor.factor, table["weights"])]
        is_inflation = one_of("factor", factor.factor, [*table["weights"], "parallel"]) == "inflation"
        return factor if is_inflation else factor._replace(factor="parallel"), table["other_weight"]
    if factor.risk_class == "fx":
        if factor.bucket == reporting_currency:
            raise Invalid(f"{reporting_currency} is the reporting currency, and has no FX bucket")
        return factor, table["vega_weight" if is_vega else "weight"]
    if factor.risk_class == _SPREAD:
        one_of("tenor", factor.factor, table["tenors"])
        weights = table["weights"][one_of("bucket", factor.bucket, table["weights"])]
        return factor._replace(bucket=factor.bucket[0]), weights[not factor.investment_grade]
    weights = table["vega_weights" if is_vega else "weights"]
    return factor, weights[int(one_of("bucket", factor.bucket, [str(n + 1) for n in range(len(weights))])) - 1]


def spread_bucket(sector: str) -> str:
    """Of a single name, in the counterparty class."""
    return ("1a", "1b", "2", "3", "4", "5", "6", "7")[SECTORS.index(sector)]


def reference_bucket(sector: str | None, quality: str) -> str:
    """In the reference class; an index has no sector."""
    if sector is None:
        return "16" if quality == "IG" else "17"
    return "15" if sector == "other" else str(SECTORS.index(sector) + (1 if quality == "IG" else 8))


def bucket_correlations(rules: Rules, risk_class: str, buckets: list[str]) -> Floats:
    """γ, of shape [bucket, bucket]."""
    table = rules["sa_cva"][risk_class]
    if risk_class in ("ir", "fx"):
        return np.where(np.eye(len(buckets), dtype=bool), 1.0, table["gamma"])
    if risk_class == _SPREAD:
        gamma = np.array(table["gamma"])
    else:
        gamma = np.zeros((len(table["weights"]),) * 2)
        other = table["other_bucket"] - 1
        across = table.get("across_qualities")
        gamma[:other, :other] = (
            table["gamma"] if across is None else np.kron([[1, across], [across, 1]], table["sector_gamma"])
        )
        gamma[:other, other + 1 :] = gamma[other + 1 :, :other] = table.get("index_gamma", 0.0)
        gamma[other + 1 :, other + 1 :] = table.get("between_indices", 0.0)
        np.fill_diagonal(gamma, 1.0)
    rows = [int(bucket) - 1 for bucket in buckets]
    return gamma[rows][:, rows]


def _spread_steps(table: Rules, bucket: str) -> list[float]:
    """ρ = ρ_tenor·ρ_name·ρ_quality, and each of the three is a constant plus steps for sharing a tenor, a group, a name
    or a quality. So Σ ρₖₗ·WSₖ·WSₗ is these weights times sums of squared subtotals, whatever the number of names."""
    unrelated = table["index_correlation" if bucket == table["index_bucket"] else "name_correlation"]
    related, tenor, quality = (table[f"{name}_correlation"] for name in ("related", "tenor", "quality"))
    steps = (tenor, 1 - tenor), (unrelated, related - unrelated, 1 - related), (quality, 1 - quality)
    return [first * second * third for first, second, third in itertools.product(*steps)]


def _subtotals(factor: RiskFactor) -> Iterable[tuple[Any, ...]]:
    """The one that it belongs to in each of `_spread_steps`."""
    names = None, factor.group or factor.name, factor.name
    return itertools.product((None, factor.factor), names, (None, factor.investment_grade))


def terms_of(rules: Rules, sensitivities: Iterable[Sensitivity], reporting_currency: str) -> Terms:
    """WS = RW·(s_cva - s_hedge), and RW·s_hedge."""
    terms: Terms = defaultdict(float)
    for given, cva, hedge in sensitivities:
        factor, weight = weighted(rules, given, reporting_currency)
        bucket, net = ("sa_cva", *factor[:3]), weight * (cva - hedge)
        if hedge:
            terms[(*bucket, _HEDGES), factor[3:5]] += weight * hedge
        for part, member in enumerate(_subtotals(factor)) if factor.risk_class == _SPREAD else [(factor.factor, None)]:
            terms[(*bucket, part), member] += net
    return terms


def _bucket(rules: Rules, sums: Sums, series: list[Series]) -> tuple[Charge, list[Series]]:
    """K_b² with its slopes, and the series whose totals add up to Σ WS."""
    table = rules["sa_cva"]
    _, risk_class, _, name, _ = series[0]
    disallowed = table["hedging_disallowance"]
    net = [key for key in series if key[4] != _HEDGES]
    slopes = {key: (0.0, disallowed) for key in series if key[4] == _HEDGES}
    if risk_class == _SPREAD:
        steps = _spread_steps(table[_SPREAD], name)
        slopes |= {key: (0.0, steps[key[4]]) for key in net}
        return Charge(sum(step * sums.squares(key) for key, (_, step) in slopes.items()), slopes), [(*series[0][:4], 0)]

    def correlation(first: str, second: str) -> float:  # only rates have several factors
        if first in tenors and second in tenors:
            return table["ir"]["correlation"][tenors.index(first)][tenors.index(second)]
        return 1.0 if first == second else table["ir"]["inflation_correlation"]

    amounts = {key[4]: sums.total(key) for key in net}
    tenors = list(table["ir"]["weights"])
    square = sum(disallowed * sums.squares(key) for key in slopes)
    for key in net:
        correlated = sum(correlation(key[4], other) * amount for other, amount in amounts.items())
        square += amounts[key[4]] * correlated
        slopes[key] = (2 * correlated, 0.0)
    return Charge(square, slopes), net


def _class_charge(rules: Rules, sums: Sums, risk_class: str, buckets: dict[str, list[Series]]) -> ClassCharge:
    parts = [_bucket(rules, sums, series) for series in buckets.values()]
    ks = [math.sqrt(max(square.k, 0.0)) for square, _ in parts]
    ss = [max(-k, min(sum(map(sums.total, net)), k)) for k, (_, net) in zip(ks, parts, strict=True)]
    others = (bucket_correlations(rules, risk_class, list(buckets)) @ ss - ss).tolist()  # Σ γ·S_c over c ≠ b
    square = sum(k * k + s * rest for k, s, rest in zip(ks, ss, others, strict=True))
    total = math.sqrt(max(square, 0.0))
    slopes = dict[Series, tuple[float, float]]()
    for (bucket, net), k, s, rest in zip(parts, ks, ss, others, strict=True):
        if total and k:
            is_held = abs(s) == k
            slopes |= bucket.times((1 + is_held * rest * s / k**2) / (2 * total)).slopes
            for key in () if is_held else net:
                on_total, on_squares = slopes.get(key, (0.0, 0.0))
                slopes[key] = on_total + rest / total, on_squares
    return ClassCharge(
        Charge(total, slopes).times(rules["sa_cva"]["multiplier"]),
        dict(zip(buckets, map(BucketCharge, ks, ss), strict=True)),
        square < 0,
    )


def class_charges(rules: Rules, sums: Sums) -> dict[tuple[str, str], ClassCharge]:
    """By risk class and measure; the capital is the sum of their K.

    K_b = √(Σ ρₖₗ·WSₖ·WSₗ + R·Σ (RW·s_hedge)²),    S_b = Σ WS, held within ±K_b
    K   = m·√(Σ K_b² + Σ_{b≠c} γ_bc·S_b·S_c)
    """
    classes: dict[tuple[str, str], dict[str, list[Series]]] = defaultdict(lambda: defaultdict(list))
    for series in sums.series():
        if series[0] == "sa_cva":
            classes[series[1:3]][series[3]].append(series)
    return {key: _class_charge(rules, sums, key[0], buckets) for key, buckets in sorted(classes.items())}


def breakdown(charges: dict[tuple[str, str], ClassCharge]) -> dict[str, float]:
    outputs = {"delta": 0.0, "vega": 0.0}
    for (risk_class, measure), (charge, buckets, _) in charges.items():
        for name, (k, s) in sorted(buckets.items()):
            outputs |= {f"k_b/{risk_class}/{measure}/{name}": k, f"s_b/{risk_class}/{measure}/{name}": s}
        outputs[f"k/{risk_class}/{measure}"] = charge.k
        outputs[measure] += charge.k
    return outputs


def warnings_of(charges: dict[tuple[str, str], ClassCharge]) -> list[str]:
    floored = ("/".join(key) for key, charge in charges.items() if charge.is_floored)
    return [f"the sum under the root of k/{name} is negative, and is taken as 0" for name in floored]
