"""Exposure at default by the standardised approach, SA-CCR (CRE52). From the effective notionals on, an amount may be
an array, to project it over many dates at once."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from livexva_engine.capital.rules import Rules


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

    threshold: float
    mta: float
    mpor_days: float


class Ead(NamedTuple):
    ead: float  # when margined, capped at the unmargined figure; the other fields are not capped
    replacement_cost: float
    multiplier: float
    add_ons: dict[tuple[str, str], float]  # by asset class and hedging set
    uncapped: float

    @property
    def add_on(self) -> float:
        return sum(self.add_ons.values())


def _parameters(rules: Rules, bucket: Bucket) -> dict[str, float]:
    key = f"{bucket.asset_class}/{bucket.subclass}" if bucket.subclass else bucket.asset_class
    return rules["sa_ccr"]["classes"][key]


def supervisory_duration(rules: Rules, start: float, end: float) -> float:
    """(exp(-0.05·S) - exp(-0.05·E)) / 0.05, with S no earlier than today."""
    table = rules["sa_ccr"]
    rate = table["duration_rate"]
    shortest = table["shortest_days"] / table["business_days"]
    return max((math.exp(-rate * max(start, 0.0)) - math.exp(-rate * end)) / rate, shortest)


def maturity_bucket(rules: Rules, end: float) -> int:
    short, long = rules["sa_ccr"]["bucket_edges"]
    return 0 if end < short else 1 if end <= long else 2


def commodity_group(subclass: str) -> str:
    return "energy" if subclass == "electricity" else subclass


def option_delta(rules: Rules, bucket: Bucket, is_call: bool, price: float, strike: float, expiry: float) -> float:
    """Of a bought option: Φ(z) or -Φ(-z), with z = (ln(P/K) + σ²T/2) / (σ√T). Any shift is already in P and K."""
    deviation = _parameters(rules, bucket)["volatility"] * math.sqrt(expiry)
    z = math.log(price / strike) / deviation + deviation / 2
    return 0.5 * math.erfc(-z / math.sqrt(2)) - (not is_call)


def tranche_delta(attach: float, detach: float) -> float:
    """Of bought protection."""
    return 15 / ((1 + 14 * attach) * (1 + 14 * detach))


def mpor_floor(rules: Rules, remargin_days: int = 1, large_or_illiquid: bool = False, disputes: bool = False) -> int:
    """In business days."""
    days: int = rules["sa_ccr"]["large_mpor_days" if large_or_illiquid else "mpor_days"] + remargin_days - 1
    return 2 * days if disputes else days


@dataclass(frozen=True)
class EffectiveNotionals:
    """Σ δ·d by bucket, with and without the unmargined maturity factor √min(M, 1). It adds up over trades."""

    sums: dict[Bucket, tuple[Any, Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, rules: Rules, positions: Iterable[Position]) -> EffectiveNotionals:
        sums: dict[Bucket, tuple[float, float]] = {}
        shortest = rules["sa_ccr"]["shortest_days"] / rules["sa_ccr"]["business_days"]
        for bucket, delta, notional, maturity in positions:
            unmargined, unscaled = sums.get(bucket, (0.0, 0.0))
            factor = 1.0 if maturity >= 1 else math.sqrt(max(maturity, shortest))
            sums[bucket] = unmargined + delta * notional * factor, unscaled + delta * notional
        return cls(sums)

    def __add__(self, other: EffectiveNotionals) -> EffectiveNotionals:
        sums = dict(self.sums)
        for bucket, (unmargined, unscaled) in other.sums.items():
            before = sums.get(bucket, (0.0, 0.0))
            sums[bucket] = before[0] + unmargined, before[1] + unscaled
        return EffectiveNotionals(sums)

    def add_ons(self, rules: Rules, margin: Margin | None) -> dict[tuple[str, str], float]:
        table = rules["sa_ccr"]
        scale = table["margined_scale"] * math.sqrt(margin.mpor_days / table["business_days"]) if margin else 0.0
        hedging_sets: dict[tuple[str, str], dict[Bucket, float]] = defaultdict(dict)
        for bucket, (unmargined, unscaled) in self.sums.items():
            notional = scale * unscaled if margin else unmargined
            hedging_sets[bucket[:2]][bucket] = _parameters(rules, bucket)["factor"] * notional
        return {key: _scale(rules, key[1]) * _aggregate(rules, key[0], parts) for key, parts in hedging_sets.items()}


def _scale(rules: Rules, hedging_set: str) -> float:
    kind = "basis" if ":basis:" in hedging_set else "volatility" if hedging_set.endswith(":volatility") else ""
    return float(rules["sa_ccr"][f"{kind}_scale"]) if kind else 1.0


def _aggregate(rules: Rules, asset_class: str, parts: dict[Bucket, float]) -> float:
    if asset_class == "fx":
        return abs(sum(parts.values()))
    if asset_class == "ir":
        rho = rules["sa_ccr"]["bucket_correlation"]
        return sum(rho[i.component][j.component] * x * y for i, x in parts.items() for j, y in parts.items()) ** 0.5
    loaded = [(_parameters(rules, bucket)["correlation"], part) for bucket, part in parts.items()]
    return (sum(rho * x for rho, x in loaded) ** 2 + sum((1 - rho**2) * x**2 for rho, x in loaded)) ** 0.5


def exposure_at_default(
    rules: Rules,
    notionals: EffectiveNotionals,
    value: Any,
    variation_margin: float = 0.0,
    nica: Any = 0.0,
    margin: Margin | None = None,
    exposure: Any = 0.0,
) -> Ead:
    """EAD = α·(RC + multiplier·AddOn). Collateral is positive when held; NICA is its independent part. In a
    projection, `value` is expected, and `exposure` is the expected RC without margin."""
    uncovered = value - variation_margin - nica
    cost = np.maximum(uncovered, np.maximum(margin.threshold + margin.mta - nica, 0.0) if margin else exposure)
    add_ons = notionals.add_ons(rules, margin)
    add_on, floor = sum(add_ons.values()), rules["sa_ccr"]["multiplier_floor"]
    shortfall = np.minimum(uncovered, 0.0) * (add_on > 0) / (add_on + (add_on == 0))
    multiplier = floor + (1 - floor) * np.exp(shortfall / (2 * (1 - floor))) if floor < 1 else 1.0
    ead = rules["sa_ccr"]["alpha"] * (cost + multiplier * add_on)
    cap = exposure_at_default(rules, notionals, value, variation_margin, nica, None, exposure).ead if margin else ead
    return Ead(np.minimum(ead, cap), cost, multiplier, add_ons, ead)
