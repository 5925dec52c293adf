"""The basic and standardised approaches as Basel proposed them in 2015 (BCBS 325).

Its tables are only partly known. A parameter that basel.toml lacks is an input, and has no default.
"""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from livexva_engine.arrays import Floats
from livexva_engine.capital import charges
from livexva_engine.capital.calculator.charges import POOL, basic_sums, is_investment_grade, sensitivity, with_rwa
from livexva_engine.capital.calculator.fields import Fields, Outputs
from livexva_engine.capital.rules import Rules, parse_sector
from livexva_engine.capital.sa_cva import RiskFactor, weighted
from livexva_engine.errors import Invalid, about

_SECTORS, _RESIDUAL = 6, "13"
_Bucket = dict[RiskFactor, Floats]  # each factor's sensitivity of CVA, and of the hedges


def basic_2015(rules: Rules, inputs: Fields) -> Outputs:
    """K = K_spread + K_EE, where K_spread has the final rule's hedged form, and K_EE is half of it without hedges."""
    table = rules["basic_2015"]
    given = inputs.table("risk_weights", required=False)

    def weight(name: Fields) -> float:
        sector = name.text("sector")
        column = 0 if is_investment_grade(name) else 1
        sector = sector if sector in table["weights"] else parse_sector(name.name("sector"), sector)
        if "risk_weight" in name:
            return name.number("risk_weight", None, 0, 1)
        if sector in given:
            return float(given.series(sector, 2)[column])
        if sector not in table["weights"]:
            raise Invalid(
                f"{name.path}: the 2015 weights of the sector {sector} are not known: give {given.name(sector)}"
            )
        return table["weights"][sector][column]

    sums, outputs = basic_sums(rules, inputs, weight, weight, table["alpha"])
    given.skip(*table["weights"], "other")
    unhedged, spread = (charges.one_factor(sums, POOL, table["correlation"], hedged).k for hedged in (False, True))
    exposure = table["beta"] * unhedged
    return outputs | {"k_spread": spread, "k_ee": exposure} | with_rwa(rules, spread + exposure)


def _risk_factor(rules: Rules, factor: RiskFactor, currency: str) -> RiskFactor:
    """The consultation's, for one of the final rule's."""
    table = rules["sa_cva_2015"]
    if factor.risk_class == "ir" and factor.factor in table["segments"].values():
        segment = factor.factor
    else:
        factor, _ = weighted(rules, factor, currency)
        segment = table["segments"].get(factor.factor)
    if factor[:2] == ("ir", "delta") and segment:
        return factor._replace(factor=segment if factor.bucket in (currency, *table["segmented"]) else "parallel")
    if factor.risk_class == "counterparty_spread":
        sector = int(factor.bucket)
        bucket = str(sector + _SECTORS * (not factor.investment_grade)) if sector <= _SECTORS else _RESIDUAL
        return RiskFactor(*factor[:2], bucket, factor.factor, factor.name)
    return factor


class _Parameters:
    """Those of one risk class and measure, which are asked for only when they are needed."""

    def __init__(self, rules: Rules, given: Fields, is_spread: bool) -> None:
        self._given, self._final_gamma = given, rules["sa_cva"]["counterparty_spread"]["gamma"]
        self._spreads = rules["sa_cva_2015"]["counterparty_spread"] if is_spread else None
        given.skip("risk_weight", "correlation", "gamma")

    def _look_up(self, field: str, keys: list[str], low: float, high: float) -> float:
        """One number for all, or a table under one of `keys`."""
        if field not in self._given or not self._given.is_table(field):
            return self._given.number(field, None, low, high)
        table = self._given.table(field)
        table.skip(*table)
        return table.number(next((key for key in keys if key in table), keys[0]), None, low, high)

    def weight(self, factor: RiskFactor) -> float:
        if self._spreads:
            return self._spreads[f"weights_{self._given.choice('option', ('1', '2'))}"][int(factor.bucket) - 1]
        return self._look_up("risk_weight", [key for key in (factor.factor, factor.bucket) if key], 0, 100)

    def variance(self, net: dict[RiskFactor, float]) -> float:
        """Σ ρₖₗ·WSₖ·WSₗ."""
        if not self._spreads:
            return sum(
                x * y * self._between("correlation", k.factor, j.factor) for k, x in net.items() for j, y in net.items()
            )
        by_name: dict[str, float] = defaultdict(float)
        for factor, amount in net.items():
            by_name[factor.name] += amount
        names, tenors = self._spreads["name_correlation"], self._spreads["tenor_correlation"]
        own, same_name = (sum(amount**2 for amount in parts.values()) for parts in (net, by_name))
        return names * sum(net.values()) ** 2 + (tenors - names) * same_name + (1 - tenors) * own

    def _between(self, field: str, first: str, second: str) -> float:
        return 1.0 if first == second else self._look_up(field, [f"{first}:{second}", f"{second}:{first}"], -1, 1)

    def gamma(self, first: str, second: str) -> float:
        if not self._spreads or _RESIDUAL in (first, second):
            return self._between("gamma", first, second)
        (quality, sector), (other_quality, other) = (divmod(int(name) - 1, _SECTORS) for name in (first, second))
        return self._final_gamma[sector][other] * (1 if quality == other_quality else self._spreads["across_qualities"])


def _bucket_charge(parameters: _Parameters, disallowed: float, bucket: _Bucket) -> float:
    """K_b = √((1 - R)·Σ ρₖₗ·WSₖ·WSₗ + R·Σ (WS_cva² + WS_hedge²))"""
    amounts = {factor: parameters.weight(factor) * both for factor, both in bucket.items()}
    variance = parameters.variance({factor: float(cva - hedge) for factor, (cva, hedge) in amounts.items()})
    return math.sqrt((1 - disallowed) * max(variance, 0.0) + disallowed * sum(ws @ ws for ws in amounts.values()))


def sa_cva_2015(rules: Rules, inputs: Fields) -> Outputs:
    """For each risk class and measure, K = m·√(Σ γ_bc·K_b·K_c)."""
    table = rules["sa_cva_2015"]
    currency = inputs.text("reporting_currency")
    given = inputs.table("parameters")
    multiplier = inputs.positive("m_cva", table["multiplier"])
    outputs = {"delta": 0.0, "vega": 0.0}
    classes: dict[tuple[str, str], dict[str, _Bucket]] = defaultdict(lambda: defaultdict(dict))
    for row in inputs.rows("sensitivities"):
        factor, *amounts = sensitivity(row)
        with about(row.path):
            factor = _risk_factor(rules, factor, currency)
        bucket = classes[factor[:2]][factor.bucket]
        bucket[factor] = bucket.get(factor, 0.0) + np.array(amounts)
    given.skip(*(name for name in given if name.endswith(("/delta", "/vega"))))  # a book may lack some classes
    for (risk_class, measure), buckets in sorted(classes.items()):
        name = f"{risk_class}/{measure}"
        parameters = _Parameters(rules, given.table(name, required=False), risk_class == "counterparty_spread")
        ks = {key: _bucket_charge(parameters, table["hedging_disallowance"], held) for key, held in buckets.items()}
        square = sum(parameters.gamma(b, c) * ks[b] * ks[c] for b in ks for c in ks)
        if square < 0:
            raise Invalid(f"{given.name(name)}: with this gamma, the sum under the root is negative")
        outputs |= {f"k_b/{name}/{key}": k for key, k in sorted(ks.items())} | {f"k/{name}": multiplier * square**0.5}
        outputs[measure] += outputs[f"k/{name}"]
    return outputs | with_rwa(rules, outputs["delta"] + outputs["vega"])
