"""Exposure at default by the standardised approach, SA-CCR (CRE52)."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from livexva_engine.capital.rules import BASEL

RULES = BASEL["sa_ccr"]
_SHORTEST: float = RULES["shortest_days"] / RULES["business_days"]


class Bucket(NamedTuple):
    """Where effective notionals offset fully."""

    asset_class: str  # "ir", "fx", "credit", "equity" or "commodity"
    hedging_set: str  # a currency, a pair, a commodity group or "all", then any ":basis:<label>" or ":volatility"
    component: int | str = 0  # a maturity bucket, an entity or a commodity type
    subclass: str = ""


class Position(NamedTuple):
    bucket: Bucket
    delta: float
    adjusted_notional: float
    maturity: float


class Margin(NamedTuple):
    """The terms under which the counterparty posts variation margin."""

    threshold: float = 0.0
    mta: float = 0.0
    mpor_days: float = RULES["mpor_days"]


class Ead(NamedTuple):
    ead: float  # when margined, capped at the unmargined figure; the other fields are not capped
    replacement_cost: float
    multiplier: float
    add_ons: dict[tuple[str, str], float]  # by asset class and hedging set
    uncapped: float

    @property
    def add_on(self) -> float:
        return sum(self.add_ons.values())


def parameters(bucket: Bucket) -> dict[str, float]:
    key = f"{bucket.asset_class}/{bucket.subclass}" if bucket.subclass else bucket.asset_class
    return RULES["classes"][key]


def supervisory_duration(start: float, end: float) -> float:
    """(exp(-0.05·S) - exp(-0.05·E)) / 0.05, with S no earlier than today."""
    rate: float = RULES["duration_rate"]
    return max((math.exp(-rate * max(start, 0.0)) - math.exp(-rate * end)) / rate, _SHORTEST)


def maturity_bucket(end: float) -> int:
    short, long = RULES["bucket_edges"]
    return 0 if end < short else 1 if end <= long else 2


def commodity_group(subclass: str) -> str:
    return "energy" if subclass == "electricity" else subclass


def option_delta(bucket: Bucket, is_call: bool, price: float, strike: float, expiry: float) -> float:
    """Of a bought option: Φ(z) or -Φ(-z), with z = (ln(P/K) + σ²T/2) / (σ√T). Any shift is already in P and K."""
    deviation = parameters(bucket)["volatility"] * math.sqrt(expiry)
    z = math.log(price / strike) / deviation + deviation / 2
    return 0.5 * math.erfc(-z / math.sqrt(2)) - (not is_call)


def tranche_delta(attach: float, detach: float) -> float:
    """Of bought protection."""
    return 15 / ((1 + 14 * attach) * (1 + 14 * detach))


def mpor_floor(remargin_days: int = 1, large_or_illiquid: bool = False, disputes: bool = False) -> int:
    """In business days."""
    days: int = RULES["large_mpor_days" if large_or_illiquid else "mpor_days"] + remargin_days - 1
    return 2 * days if disputes else days


@dataclass(frozen=True)
class EffectiveNotionals:
    """Σ δ·d by bucket, with and without the unmargined maturity factor √min(M, 1). It adds up over trades."""

    sums: dict[Bucket, tuple[float, float]] = field(default_factory=dict)

    @classmethod
    def of(cls, positions: Iterable[Position]) -> EffectiveNotionals:
        sums: dict[Bucket, tuple[float, float]] = {}
        for bucket, delta, notional, maturity in positions:
            unmargined, unscaled = sums.get(bucket, (0.0, 0.0))
            factor = 1.0 if maturity >= 1 else math.sqrt(max(maturity, _SHORTEST))
            sums[bucket] = unmargined + delta * notional * factor, unscaled + delta * notional
        return cls(sums)

    def __add__(self, other: EffectiveNotionals) -> EffectiveNotionals:
        sums = dict(self.sums)
        for bucket, (unmargined, unscaled) in other.sums.items():
            before = sums.get(bucket, (0.0, 0.0))
            sums[bucket] = before[0] + unmargined, before[1] + unscaled
        return EffectiveNotionals(sums)

    def add_ons(self, margin: Margin | None) -> dict[tuple[str, str], float]:
        scale = RULES["margined_scale"] * math.sqrt(margin.mpor_days / RULES["business_days"]) if margin else 0.0
        hedging_sets: dict[tuple[str, str], dict[Bucket, float]] = defaultdict(dict)
        for bucket, (unmargined, unscaled) in self.sums.items():
            notional = scale * unscaled if margin else unmargined
            hedging_sets[bucket[:2]][bucket] = parameters(bucket)["factor"] * notional
        return {key: _scale(key[1]) * _aggregate(key[0], parts) for key, parts in hedging_sets.items()}


def _scale(hedging_set: str) -> float:
    kind = "basis" if ":basis:" in hedging_set else "volatility" if hedging_set.endswith(":volatility") else ""
    return float(RULES[f"{kind}_scale"]) if kind else 1.0


def _aggregate(asset_class: str, parts: dict[Bucket, float]) -> float:
    if asset_class == "fx":
        return abs(sum(parts.values()))
    if asset_class == "ir":
        rho = RULES["bucket_correlation"]
        return math.sqrt(sum(rho[i.component][j.component] * x * y for i, x in parts.items() for j, y in parts.items()))
    loaded = [(parameters(bucket)["correlation"], part) for bucket, part in parts.items()]
    return math.sqrt(sum(rho * x for rho, x in loaded) ** 2 + sum((1 - rho**2) * x**2 for rho, x in loaded))


def exposure_at_default(
    notionals: EffectiveNotionals,
    value: float,
    variation_margin: float = 0.0,
    nica: float = 0.0,
    margin: Margin | None = None,
) -> Ead:
    """EAD = α·(RC + multiplier·AddOn). Collateral is positive when held; NICA is its independent part."""
    uncovered = value - variation_margin - nica
    cost = max(uncovered, margin.threshold + margin.mta - nica if margin else 0.0, 0.0)
    add_ons = notionals.add_ons(margin)
    add_on, floor = sum(add_ons.values()), RULES["multiplier_floor"]
    multiplier = 1.0
    if add_on > 0 and uncovered < 0:
        multiplier = floor + (1 - floor) * math.exp(uncovered / (2 * (1 - floor) * add_on))
    ead = RULES["alpha"] * (cost + multiplier * add_on)
    cap = exposure_at_default(notionals, value, variation_margin, nica).ead if margin else ead
    return Ead(min(ead, cap), cost, multiplier, add_ons, ead)
