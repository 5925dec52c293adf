"""Exposure at default by Basel II's two simple methods: the Current Exposure Method and the Standardised Method."""

from bisect import bisect_left
from collections.abc import Mapping
from typing import NamedTuple

from livexva_engine.capital.rules import Rules

RiskPositions = Mapping[tuple[str, str], float]  # net, by category and hedging set


class CemEad(NamedTuple):
    rc: float
    ngr: float
    addon_gross: float
    addon: float
    ead: float


def gross_add_on(rules: Rules, category: str, notional: float, maturity: float) -> float:
    return notional * rules["cem"]["factors"][category][bisect_left(rules["cem"]["maturity_edges"], maturity)]


def current_exposure(rules: Rules, value: float, gross_value: float, add_on: float, collateral: float = 0.0) -> CemEad:
    """EAD = RC + (0.4 + 0.6·NGR)·A_gross - C, not below zero. `gross_value` adds up the trades that are in the money;
    with none, NGR is 1."""
    net, share = max(value, 0.0), rules["cem"]["gross_share"]
    ratio = net / gross_value if gross_value else 1.0
    netted = (share + (1 - share) * ratio) * add_on
    # Collateral that we have posted is at risk only beyond what we owe.
    cost = net - collateral if collateral > 0 else max(value - collateral, 0.0)
    return CemEad(net, ratio, add_on, netted, max(cost + netted, 0.0))


def standardised_add_on(rules: Rules, positions: RiskPositions) -> float:
    """Σ |net risk position|·CCF."""
    factors = rules["standardised_method"]["factors"]
    return sum(abs(position) * factors[category] for (category, _), position in positions.items())


def standardised_exposure(rules: Rules, value: float, positions: RiskPositions, collateral: float = 0.0) -> float:
    """EAD = 1.4·max(V - C, the add-on)."""
    return rules["standardised_method"]["scale"] * max(value - collateral, standardised_add_on(rules, positions))
